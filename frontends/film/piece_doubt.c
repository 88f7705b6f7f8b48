/* Carries the pieces to the checks in sync/, and their findings back. */
#include "frontends/film/piece_doubt.h"

#include "frontends/film/sync/residuals.h"
#include "frontends/film/sync/telling.h"
#include "sim/base/memory.h"

#include <stdlib.h>

static void add_bits(struct piece *piece, bit_set is_possible)
{
    for (int i = 0; i < piece->bit_count; i++)
        is_possible[piece->bits[i]] = true;
    free(piece->bits);
    piece->bits = NULL;
    piece->bit_count = 0;
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        if (is_possible[i])
            *APPEND(piece->bits, piece->bit_count) = i;
}

/* Only the sure pieces have a bit to be held to. */
static bool add_untold(struct mapping *mapping, const struct ranking *ranking,
                       const struct spot *spots)
{
    struct spot *sure = allocate((size_t)mapping->piece_count, sizeof *sure);
    bit_set *bits = allocate((size_t)mapping->piece_count, sizeof *bits);
    int count = 0;
    for (int k = 0; k < mapping->piece_count; k++)
        if (mapping->pieces[k].bit_count == 1)
            sure[count++] = spots[k];
    bool is_whole = count == 0 || doubt_telling(ranking, sure, count, bits);
    for (int k = 0, i = 0; k < mapping->piece_count; k++)
        if (mapping->pieces[k].bit_count == 1)
            add_bits(&mapping->pieces[k], bits[i++]);
    free(sure);
    free(bits);
    return is_whole;
}

static void add_other_timings(struct mapping *mapping, const struct ranking *ranking,
                              const struct spot *spots)
{
    bit_set *bits = allocate((size_t)mapping->piece_count, sizeof *bits);
    mapping->doubt = doubt_timing(ranking, spots, mapping->piece_count, bits);
    for (int k = 0; mapping->doubt.count > 0 && k < mapping->piece_count; k++)
        add_bits(&mapping->pieces[k], bits[k]);
    free(bits);
}

/* A whole film loses its phase too, if it was given the wrong speed. */
static bool has_other_speed(const struct mapping *mapping)
{
    for (int i = 0; i < mapping->doubt.count; i++)
        if (fabs(mapping->doubt.rivals[i].speed / mapping->speed - 1) > 0.01)
            return true;
    return false;
}

bool doubt_pieces(struct mapping *mapping, const struct stack *stack, const struct ranking *ranking)
{
    struct spot *spots = allocate((size_t)mapping->piece_count, sizeof *spots);
    for (int k = 0; k < mapping->piece_count; k++) {
        const struct piece *piece = &mapping->pieces[k];
        spots[k] = (struct spot){pose_apply(&stack->to_footage, piece->centre), piece->bits[0]};
    }
    bool is_whole = add_untold(mapping, ranking, spots);
    add_other_timings(mapping, ranking, spots);
    free(spots);
    return is_whole || has_other_speed(mapping);
}
