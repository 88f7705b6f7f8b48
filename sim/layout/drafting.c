/* A layout file from the blocks that were seen. */
#include "sim/layout/drafting.h"

#include "models/draft.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/layout/model_file.h"

#include <stdlib.h>
#include <string.h>

static int by_dd(const void *a, const void *b)
{
    return strcmp(((const struct seen_block *)a)->dd, ((const struct seen_block *)b)->dd);
}

/* Every known part counts its blocks up with DD, whatever order the firmware sends them in. */
static cJSON *new_draft(uint8_t address, const struct seen_block *blocks, int count,
                        struct error *error)
{
    struct seen_block sorted[MAX_BLOCKS];
    memcpy(sorted, blocks, (size_t)count * sizeof *blocks);
    qsort(sorted, (size_t)count, sizeof *sorted, by_dd);

    cJSON *root = layout_new_json(
        NULL, address,
        "Drafted from traffic: every bit before DD is taken for a display bit. Give the duty, and "
        "write 0 for fixed zeros and names such as SC and BU for control bits.");
    cJSON *transfers = cJSON_GetObjectItem(root, "transfers");
    int last_d = 0;
    for (const struct seen_block *block = sorted; block < sorted + count; block++) {
        int first_d = last_d + 1;
        last_d += block->length - (int)strlen(block->dd);
        struct words bits =
            words_of("D%d-D%d%s%s", first_d, last_d, *block->dd ? " | " : "", block->dd);
        layout_add_json(transfers, &(struct transfer_spec){ANY_DUTY, bits.text, MODE_ANY});
    }
    if (last_d <= MAX_DISPLAY_BITS)
        return root;
    cJSON_Delete(root);
    error_set(error,
              "the blocks at %02XH hold %d bits, past the limit of %d in a layout; `ccbsim decode` "
              "shows them raw",
              address, last_d, MAX_DISPLAY_BITS);
    return NULL;
}

/* The codes that a provisional layout's blocks turn out to have; empty if they were not seen. */
struct correction {
    const struct layout *guess;
    char dd[MAX_BLOCKS][MAX_DD_BITS + 1];
};

static int block_length(const struct layout *layout, int block)
{
    const struct transfer *transfer = layout->transfers;
    while (transfer->block != block)
        transfer++;
    return transfer->length;
}

static bool is_taken(const struct correction *correction, const char *dd)
{
    for (int block = 0; block < correction->guess->block_count; block++) {
        const char *taken = correction->dd[block];
        if (*taken && (has_suffix(taken, dd) || has_suffix(dd, taken)))
            return true;
    }
    return false;
}

/* To the first block of its length that has no code yet. False if there is none. */
static bool assign(struct correction *correction, const struct seen_block *seen)
{
    const struct layout *guess = correction->guess;
    for (int block = 0; block < guess->block_count; block++) {
        char *known = correction->dd[block];
        if (block_length(guess, block) != seen->length)
            continue;
        /* Where DD is short, the control bits before it made one block look like several. */
        if (*known && has_suffix(seen->dd, known))
            return true;
        size_t width = MIN(strlen(guess->dd[block]), strlen(seen->dd));
        const char *dd = seen->dd + strlen(seen->dd) - width;
        if (*known || !*dd || is_taken(correction, dd))
            continue;
        memcpy(known, dd, width + 1);
        return true;
    }
    return false;
}

/* A capture that starts in mid-refresh ends its first round with the length that it began with. */
static int start_of_refresh(const struct seen_block *blocks, int count)
{
    int start = count;
    while (start > 0 && blocks[start - 1].length == blocks[0].length)
        start--;
    return start % count;
}

static cJSON *corrected_layout(const struct part *part, const struct correction *correction)
{
    const struct layout *guess = correction->guess;
    cJSON *root = layout_new_json(
        part, guess->address,
        "DD codes inferred from traffic: blocks of one length are taken to come in the order of "
        "their D numbers. The positions of the other bits are still guesses. A block that was not "
        "seen is left out if its guessed code belongs to another.");
    cJSON_AddTrueToObject(root, "provisional");
    cJSON *transfers = cJSON_GetObjectItem(root, "transfers");
    for (int i = 0; i < guess->transfer_count; i++) {
        struct transfer_spec spec = part->transfers[i];
        const char *guessed = guess->dd[guess->transfers[i].block];
        const char *seen = correction->dd[guess->transfers[i].block];
        if (!*seen && is_taken(correction, guessed))
            continue;
        const char *dd = *seen ? seen : guessed;
        size_t spare = strlen(guessed) - strlen(dd);
        char *bits = new_text("%.*s%s| %s", (int)strcspn(spec.bits, "|"), spec.bits,
                              spare ? words_of("x*%zu ", spare).text : "", dd);
        spec.bits = bits;
        struct words comment =
            *seen ? words_of("DD inferred from the order and lengths; the guess was %s", guessed)
                  : words_of("not in the traffic, so DD is still a guess");
        cJSON_AddStringToObject(layout_add_json(transfers, &spec), "comment", comment.text);
        free(bits);
    }
    return root;
}

/* NULL if the blocks are not this part's. */
static cJSON *correct(const struct part *part, const struct seen_block *blocks, int count)
{
    struct model *model = NEW(struct model);
    struct correction correction = {&model->layout};
    bool fits = model_build(model, part);
    int start = start_of_refresh(blocks, count);
    for (int i = 0; fits && i < count; i++)
        fits = assign(&correction, &blocks[(start + i) % count]);
    cJSON *root = fits ? corrected_layout(part, &correction) : NULL;
    free(model);
    return root;
}

cJSON *layout_from_traffic(uint8_t address, const struct seen_block *blocks, int count,
                           struct error *error)
{
    cJSON *root = NULL;
    for (int i = 0; !root && part_at(i); i++)
        if (part_at(i)->layout_is_provisional && part_at(i)->address == address)
            root = correct(part_at(i), blocks, count);
    return root ? root : new_draft(address, blocks, count, error);
}
