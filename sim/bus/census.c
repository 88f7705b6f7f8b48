/* Counting transfers by kind, and by how each part would take them. */
#include "sim/bus/census.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A short transfer a byte out is another thing altogether. */
enum { SHORTEST_NEAR_MISS = 48, KEY_READ_BITS = 32 };

/* So that a busy tuner leaves room for the display, and twins agree however far each was read. */
enum { TRAILERS_OF_A_KIND = 192, TRANSFERS_DIGESTED = 3 };

static void add_part(struct catalogue *catalogue, struct known_part known)
{
    catalogue->parts[catalogue->count++] = known;
    catalogue->has_address[known.address] = true;
    if (known.part->key_address)
        catalogue->has_address[known.part->key_address] = true;
}

void catalogue_open(struct catalogue *catalogue, const struct model *own)
{
    *catalogue = (struct catalogue){0};
    if (own) {
        struct model *copy = NEW(struct model);
        *copy = *own;
        add_part(catalogue, (struct known_part){own->part, own->layout.address, copy});
    }
    for (int i = 0; part_at(i) && catalogue->count < MAX_MODELS; i++)
        if (!own || part_at(i)->address != own->layout.address)
            add_part(catalogue, (struct known_part){part_at(i), part_at(i)->address, NULL});
}

void catalogue_close(struct catalogue *catalogue)
{
    for (int i = 0; i < catalogue->count; i++)
        free(catalogue->parts[i].model);
}

static const struct layout *layout_of(struct known_part *known)
{
    if (!known->model) {
        known->model = NEW(struct model);
        model_build(known->model, known->part);
    }
    return &known->model->layout;
}

static bool ends_as(const struct layout *layout, const struct transfer *transfer, const bit *end)
{
    int first = 0;
    return layout_block(layout, end) == transfer->block &&
           !layout_fixed_ones(layout, transfer, end, &first);
}

static enum fit fit_to_transfer(struct known_part *known, const struct transfer *transfer,
                                const struct sighting *sighting)
{
    const struct layout *layout = layout_of(known);
    const bit *end = sighting->bits + MAX_TRANSFER_BITS;
    int excess = sighting->length - transfer->length;
    if (excess == 0 && layout_block(layout, end) == transfer->block)
        return ends_as(layout, transfer, end) ? FITS : FITS_BUT_FOR_ZEROS;
    if (excess == 0)
        return layout->is_provisional ? NEARLY_FITS : HAS_FOREIGN_DD;
    if (abs(excess) > 8 || transfer->length < SHORTEST_NEAR_MISS)
        return excess < 0 && known->part->takes_short_transfers ? IS_A_TAIL : FITS_NOT;
    if (abs(excess) < 8)
        return NEARLY_FITS;
    bool is_padded =
        excess > 0 && sighting->length <= MAX_TRANSFER_BITS && ends_as(layout, transfer, end - 8);
    return is_padded || ends_as(layout, transfer, end) ? FITS_BUT_FOR_A_BYTE : IS_A_BYTE_OUT;
}

static enum fit count_fit(struct tally_of_fits *tally, struct known_part *known,
                          const struct sighting *sighting)
{
    enum fit fit = FITS_NOT;
    const struct transfer *best = NULL;
    if (sighting->address == known->address) {
        const struct layout *layout = layout_of(known);
        for (int i = 0; i < layout->transfer_count; i++) {
            enum fit other = fit_to_transfer(known, &layout->transfers[i], sighting);
            /* A byte of padding would pass for the first DD, so a later block is the likelier. */
            best = other < fit || (other == fit && fit == FITS_BUT_FOR_A_BYTE)
                       ? &layout->transfers[i]
                       : best;
            fit = MIN(fit, other);
        }
    } else if (known->part->key_address && sighting->address == known->part->key_address &&
               abs(sighting->length - KEY_READ_BITS) <= 1) {
        fit = READS_KEYS;
    } else {
        return FITS_NOT;
    }
    tally->of[fit]++;
    tally->by_approach[fit][sighting->approach]++;
    if (!best)
        return fit;
    if (fit == FITS)
        tally->fitting[best->block][sighting->approach]++;
    if (fit <= FITS_BUT_FOR_ZEROS)
        tally->blocks_sent |= 1U << best->block;
    if (fit == FITS_BUT_FOR_A_BYTE)
        tally->blocks_slipped |= 1U << best->block;
    if (fit == FITS_BUT_FOR_A_BYTE || fit == IS_A_BYTE_OUT)
        tally->excess = sighting->length - best->length;
    return fit;
}

/* Returns how many of the kind there are now. */
static int count_kind(struct census *census, const struct sighting *sighting)
{
    struct kind *kind = census->kinds;
    while (kind < census->kinds + census->kind_count &&
           (kind->address != sighting->address || kind->length != sighting->length))
        kind++;
    if (kind == census->kinds + MAX_KINDS)
        return ++census->unlisted;
    if (kind == census->kinds + census->kind_count)
        census->kinds[census->kind_count++] =
            (struct kind){sighting->address, sighting->length, .first_start = sighting->start};
    kind->clean += sighting->approach == CLEAN;
    return ++kind->count;
}

static void keep_trailer(struct census *census, const struct sighting *sighting)
{
    unsigned last_bits = 0;
    for (int i = MAX_TRANSFER_BITS - 8; i < MAX_TRANSFER_BITS; i++)
        last_bits = last_bits << 1 | (sighting->bits[i] & 1U);
    census->trailers[census->trailer_count++] = (struct trailer){
        (uint16_t)sighting->length, (uint8_t)sighting->address, (uint8_t)last_bits};
}

void census_start(struct census *census, struct catalogue *catalogue)
{
    memset(census, 0,
           offsetof(struct census, fits) + (size_t)catalogue->count * sizeof *census->fits);
    census->catalogue = catalogue;
    census->noise.reach = LONG_AGO;
    census->best_fit = FITS_NOT;
    census->shortest_period = census->shortest_bit = census->first_glitch = NEVER;
}

/* Noise is held against the transfers next to it, and a run of it counts as a whole. */
static void count_noise(struct census *census, const struct sighting *sighting)
{
    struct noise_run *run = &census->noise;
    if (run->count == 0 && sighting->end <= run->reach) {
        run->reach = NEVER;
    } else {
        run->count++;
        census->set_apart++;
    }
    run->end = sighting->end;
}

static void end_noise(struct census *census, const struct sighting *sighting)
{
    picoseconds reach = MIN(sighting->period, SECOND) * CLOCKS_OF_SURROUNDINGS;
    if (sighting->start - census->noise.end < reach)
        census->set_apart -= census->noise.count;
    census->noise = (struct noise_run){.reach = MIN(sighting->end, TIME_LIMIT) + reach};
}

static void measure(struct census *census, const struct sighting *sighting)
{
    if (sighting->period == 0 || sighting->length < 16 || sighting->approach == RUN_ON)
        return;
    census->shortest_period = MIN(census->shortest_period, sighting->period);
    census->widest_clock = MAX(census->widest_clock, sighting->clock_width);
    census->shortest_bit = MIN(census->shortest_bit, sighting->shortest_bit);
    census->has_lost_a_byte |= sighting->has_lost_a_byte;
    /* A key read may have one clock more. */
    if (sighting->address == NO_ADDRESS || sighting->length % 8 > 1)
        return;
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        census->glitches[wire] += sighting->glitches[wire];
        if (sighting->glitches[wire] > 0)
            census->first_glitch = MIN(census->first_glitch, sighting->start);
    }
}

void census_add(struct census *census, const struct sighting *sighting)
{
    /* A wire that never moves spells 00H and FFH. */
    bool has_address = sighting->address > 0 && sighting->address != UINT8_MAX;
    bool is_scrap = sighting->length < 16 && sighting->length != 8 && sighting->approach != CLEAN;
    census->unaddressed += !has_address;
    census->scraps += has_address && is_scrap;
    if (sighting->address == NO_ADDRESS || is_scrap)
        count_noise(census, sighting);
    measure(census, sighting);
    if (!has_address || is_scrap)
        return;
    end_noise(census, sighting);
    if (census->transfers++ == 0) {
        census->first_start = sighting->start;
        census->first_end = sighting->end;
    }
    for (int i = 0; census->transfers <= TRANSFERS_DIGESTED && i < MAX_TRANSFER_BITS; i++)
        census->digest = (census->digest ^ sighting->bits[i]) * UINT64_C(0x100000001B3);
    census->digest += census->transfers <= TRANSFERS_DIGESTED ? (unsigned)sighting->address : 0;
    census->restless += sighting->restless;
    if (count_kind(census, sighting) <= TRAILERS_OF_A_KIND && census->trailer_count < MAX_TRAILERS)
        keep_trailer(census, sighting);
    enum fit best = FITS_NOT;
    for (int i = 0; i < census->catalogue->count; i++) {
        enum fit fit = count_fit(&census->fits[i], &census->catalogue->parts[i], sighting);
        best = MIN(best, fit);
    }
    if (census->transfers == 1 ||
        (best < census->best_fit && census->best_fit > FITS_BUT_FOR_ZEROS)) {
        census->fit_start = sighting->start;
        census->fit_end = sighting->last_clock;
    }
    census->sizable += sighting->length >= 16;
    census->whole += sighting->length >= 16 && sighting->length % 8 == 0;
    census->exact += best <= FITS_BUT_FOR_ZEROS;
    census->fitting += best <= FITS_BUT_FOR_A_BYTE || best == READS_KEYS;
    census->best_fit = MIN(census->best_fit, best);
}

void census_add_frame(struct census *census, const struct frame *frame)
{
    struct sighting sighting = {frame->address,
                                (int)MIN(frame->length, FRAME_CAPACITY),
                                CLEAN,
                                .start = frame->start,
                                .last_clock = frame->end,
                                .end = frame->end};
    frame_tail(frame, sighting.bits + MAX_TRANSFER_BITS, MAX_TRANSFER_BITS);
    if (frame->length > 0)
        census_add(census, &sighting);
}

int census_count_at(const struct census *census, int address)
{
    int count = 0;
    for (int i = 0; i < census->kind_count; i++)
        count += census->kinds[i].address == address ? census->kinds[i].count : 0;
    return count;
}

bool census_has_kind(const struct census *census, int address, int64_t length)
{
    for (int i = 0; i < census->kind_count; i++)
        if (census->kinds[i].address == address && census->kinds[i].length == length)
            return true;
    return false;
}
