/*
 * Evidence is counted in bits: roughly log2 of how much likelier the traffic is on a CCB bus than
 * by chance. What a part explains counts for it, and what is left unexplained counts against.
 *
 * Hardware runs in loops, and a loop repeats a coincidence as faithfully as it repeats a transfer.
 * So each new block counts in full, but its repeats only by their logarithm, and the same goes for
 * what does not fit.
 */
#include "sim/bus/weigh.h"

#include <math.h>

/* One clean transfer is enough, if there is next to nothing against it. */
enum { ENOUGH = 11, BEYOND_DOUBT = 40, CLOSE = 2 };

// clang-format off
static const int FOR_A_TRANSFER[READS_KEYS + 1][APPROACH_COUNT] = {
    /*                    CLEAN  SET_OFF  RUN_ON */
    [FITS]               = {16,    12,      7},
    [FITS_BUT_FOR_ZEROS] = {13,     9,      4},
    [FITS_BUT_FOR_A_BYTE] = {13,    7,      0},
    [IS_A_BYTE_OUT]      = {12,     6,      0},
    [NEARLY_FITS]        = {12,     6,      0},
    [IS_A_TAIL]          = {11,     4,      0},
    [READS_KEYS]         = {11,     6,      0},
};
// clang-format on

enum {
    FOR_NAMED_WIRES = 8,
    FOR_A_SLIPPED_BLOCK = 8, /* a further one: its DD and zeros are there, if a byte away */
    FOR_AN_UNKNOWN_PART = 7, /* a clean transfer whose address and length come again */
    AGAINST_A_NEIGHBOUR = 1, /* the same, beside a part that we know */
    AGAINST_AN_ODDITY = 3,   /* any other kind of pulse that is unexplained */
    AGAINST_AN_ADDRESS = 8,  /* each, past as many as a radio has */
    AGAINST_RESTLESS_DI = 2,
    AGAINST_A_MISTAKE = 4,
    AGAINST_A_DESIGN = 4,
    AGAINST_AN_SPI_SELECT = 2, /* for each transfer that it frames */
    MOST_SELECTED = 20         /* since firmware may mark its transfers on a spare pin too */
};

/* More addresses are likelier a display's commands. Without a driver among them, fewer are. */
enum { MOST_ADDRESSES = 8, MOST_UNKNOWN_ADDRESSES = 4, SURE_OF_BLOCKS = 12, REPEATED = 4 };

/* The LC7582 and LC75821 take 56 bits. */
enum { BITS_WITHOUT_ADDRESS = 56 };

static double with_repeats(double count)
{
    return log2(1 + count);
}

static double bits_for_block(const int (*counts)[APPROACH_COUNT], enum fit first, enum fit last)
{
    int sum = 0;
    int count = 0;
    for (int fit = (int)first; fit <= (int)last; fit++) {
        for (int approach = 0; approach < APPROACH_COUNT; approach++) {
            sum += counts[fit][approach] * FOR_A_TRANSFER[fit][approach];
            count += counts[fit][approach];
        }
    }
    return count > 0 ? (double)sum / count * with_repeats(count) : 0;
}

static int count_blocks(unsigned mask)
{
    int blocks = 0;
    for (int block = 0; block < MAX_BLOCKS; block++)
        blocks += (mask >> block & 1) != 0;
    return blocks;
}

/* Any last bits are some DD, so only a transfer that is right throughout shows a further block. */
static double bits_for_part(const struct tally_of_fits *tally, enum fit loosest)
{
    double bits = bits_for_block(tally->by_approach, FITS_BUT_FOR_ZEROS, loosest);
    for (int block = 0; block < MAX_BLOCKS; block++)
        bits += bits_for_block(&tally->fitting[block], FITS, FITS);
    if (!tally->blocks_sent && loosest >= FITS_BUT_FOR_A_BYTE)
        bits += FOR_A_SLIPPED_BLOCK * MAX(count_blocks(tally->blocks_slipped) - 1, 0);
    return bits;
}

/* Two codes that differ only before the last bit could be an LC75823 going to sleep and back. */
static bool has_changing_dd(const struct census *census, int address)
{
    struct blocks blocks = census_blocks(census, address);
    return blocks.are_display_data &&
           (blocks.count > 2 || (blocks.count == 2 && !blocks.list[0].dd[1]));
}

/*
 * To find a mistake, transfers must be right without it, but for a byte: mistakes come together.
 * Not so where no CE gives their length, since one of several lengths is then found in anything.
 */
static enum fit loosest_fit(struct reading reading)
{
    if (reading.framing == CE_AT_REST)
        return FITS_BUT_FOR_ZEROS;
    return count_mistakes(reading) > 0 ? IS_A_BYTE_OUT : READS_KEYS;
}

static int count_writes(const struct tally_of_fits *tally)
{
    int writes = 0;
    for (int fit = 0; fit < FIT_COUNT; fit++)
        writes += fit != READS_KEYS ? tally->of[fit] : 0;
    return writes;
}

/* A slip tells parts apart only if it explains every write, with a DD that is seen to change. */
static bool has_slipped(const struct census *census, int index)
{
    const struct tally_of_fits *tally = &census->fits[index];
    return tally->of[FITS_BUT_FOR_A_BYTE] == count_writes(tally) &&
           count_blocks(tally->blocks_slipped) >= 2;
}

/* Zeros and then a DD, in the order of the wire, show that the bytes are whole and unreversed. */
static bool ends_in_dd_as_sent(const struct census *census, int address)
{
    enum { HIGHEST_DD = 7 };
    int count = 0;
    int with_dd = 0;
    for (int i = 0; i < census->trailer_count; i++) {
        unsigned as_sent = reverse_bits(census->trailers[i].last_bits);
        count += census->trailers[i].address == address;
        with_dd += census->trailers[i].address == address && as_sent > 0 && as_sent <= HIGHEST_DD;
    }
    return 5 * with_dd >= 2 * count;
}

/* A sibling with no model may well have a reversed address, and blocks that are a byte shorter. */
static bool may_be_reversed_and_slipped(const struct census *census, int address,
                                        struct reading reading)
{
    return reading.address_reversed && reading.data_reversed &&
           !ends_in_dd_as_sent(census, address);
}

enum { RULED_OUT = INT32_MAX };

/* How badly a part suits the writes to its address; only the order matters. */
static int misfit(const struct census *census, int index, struct reading reading)
{
    enum fit loosest = loosest_fit(reading);
    const struct known_part *known = &census->catalogue->parts[index];
    const struct tally_of_fits *tally = &census->fits[index];
    const int *of = tally->of;
    int writes = count_writes(tally);
    int near = 0;
    for (int fit = FITS_BUT_FOR_A_BYTE; fit <= (int)MIN(loosest, NEARLY_FITS); fit++)
        near += of[fit];
    int explained = of[FITS] + of[FITS_BUT_FOR_ZEROS] + near;
    if (loosest >= IS_A_TAIL && of[IS_A_TAIL] > 0 && !has_changing_dd(census, known->address))
        explained += of[IS_A_TAIL];
    /* A further block in every refresh is a larger sibling's, not a slip. */
    if (explained == 0 || 2 * explained < writes || 5 * of[HAS_FOREIGN_DD] > writes)
        return RULED_OUT;
    /* Reversing the bytes of almost any transfers gives DD 00; it must bring out other blocks. */
    bool address_tells =
        reading.address_reversed && reverse_bits((uint8_t)known->address) != known->address;
    int blocks =
        count_blocks(has_slipped(census, index) ? tally->blocks_slipped : tally->blocks_sent);
    if (reading.data_reversed && !address_tells && blocks < 2)
        return RULED_OUT;

    if ((reading.address_reversed || reading.data_reversed) && !tally->blocks_sent &&
        !may_be_reversed_and_slipped(census, known->address, reading))
        return RULED_OUT;

    /* Zeros that no datasheet fixes are a guess of ours, and cannot choose between two parts. */
    int with_ones = known->part->evidence.guesses ? 0 : of[FITS_BUT_FOR_ZEROS];
    bool stays_in_reset = known->part->resets_itself && blocks < known->model->layout.block_count;
    return 8 * (writes - explained) + (has_slipped(census, index) ? 3 : 4) * near + 2 * with_ones +
           stays_in_reset;
}

/* The best of the parts at the address of part `first`; or none, if that is not the first. */
static struct driver best_at_address(const struct census *census, int first, struct reading reading)
{
    const struct catalogue *catalogue = census->catalogue;
    struct driver driver = {.address = catalogue->parts[first].address};
    int least = RULED_OUT;
    for (int i = 0; i < catalogue->count; i++) {
        if (catalogue->parts[i].address != driver.address)
            continue;
        if (i < first)
            return driver;
        int badness = misfit(census, i, reading);
        if (badness == RULED_OUT || badness > least)
            continue;
        if (badness < least)
            driver = (struct driver){driver.address, 0, census_count_at(census, driver.address)};
        least = badness;
        const struct tally_of_fits *tally = &census->fits[i];
        double bits = bits_for_part(tally, loosest_fit(reading));
        driver.parts |= 1U << i;
        driver.has_exact_fit |= tally->blocks_sent || tally->of[IS_A_TAIL] > 0;
        driver.bits = MAX(driver.bits, bits);
    }
    return driver;
}

static void add_driver(struct weighing *weighing, struct driver driver)
{
    int at = weighing->driver_count++;
    for (; at > 0 && weighing->drivers[at - 1].transfers < driver.transfers; at--)
        weighing->drivers[at] = weighing->drivers[at - 1];
    weighing->drivers[at] = driver;
}

/* The first driver may lean on all else that is known; a second must stand by itself. */
static void find_drivers(struct weighing *weighing, const struct census *census,
                         struct reading reading)
{
    struct driver weak = {0};
    for (int i = 0; i < census->catalogue->count && weighing->driver_count < MAX_DRIVERS; i++) {
        struct driver driver = best_at_address(census, i, reading);
        if (driver.parts && driver.bits >= ENOUGH && driver.has_exact_fit)
            add_driver(weighing, driver);
        else if (driver.parts && driver.bits > weak.bits)
            weak = driver;
    }
    if (weighing->driver_count == 0 && weak.parts)
        add_driver(weighing, weak);
}

static bool is_for_a_driver(const struct weighing *weighing, const struct census *census,
                            int address)
{
    for (const struct driver *driver = weighing->drivers;
         driver < weighing->drivers + weighing->driver_count; driver++)
        for (int i = 0; i < census->catalogue->count; i++)
            if (driver->parts >> i & 1 &&
                (address == driver->address ||
                 address == census->catalogue->parts[i].part->key_address))
                return true;
    return false;
}

static bool is_regular(const struct kind *kind)
{
    return kind->count > 1 && 4 * kind->clean >= 3 * kind->count;
}

static int count_addresses(const struct census *census)
{
    int count = 0;
    bool is_seen[UINT8_MAX + 1] = {false};
    for (int i = 0; i < census->kind_count; i++) {
        count += !is_seen[census->kinds[i].address];
        is_seen[census->kinds[i].address] = true;
    }
    return count;
}

/*
 * A pulse of CE at start-up is usual, and counts for nothing. Noise does not make a transfer that
 * is right throughout, nor repeat one, so those answer only for their own surroundings.
 */
static double bits_against_noise(const struct census *census)
{
    if (census->best_fit == FITS || census->fitting >= REPEATED)
        return with_repeats(MAX(census->unaddressed + census->scraps - census->set_apart - 1, 0));
    return with_repeats(MAX(census->unaddressed - 1, 0)) + MIN(census->scraps, MAX_KINDS);
}

static double bits_against_wires(const struct census *census, struct circumstances circumstances)
{
    return AGAINST_AN_ODDITY * (bits_against_noise(census) + census->unlisted) +
           AGAINST_AN_ADDRESS * MAX(count_addresses(census) - MOST_ADDRESSES, 0) +
           AGAINST_RESTLESS_DI * with_repeats((double)census->restless / census->transfers) +
           AGAINST_A_MISTAKE * count_mistakes(circumstances.reading) +
           AGAINST_A_DESIGN * circumstances.are_in_a_design +
           AGAINST_AN_SPI_SELECT * MIN(circumstances.selected, MOST_SELECTED) -
           FOR_NAMED_WIRES * circumstances.are_named;
}

static double bits_for_drivers(const struct weighing *weighing, const struct census *census,
                               bool allows_neighbours)
{
    double bits = 0;
    int explained = 0;
    for (int i = 0; i < weighing->driver_count; i++) {
        bits += weighing->drivers[i].bits;
        explained += weighing->drivers[i].transfers;
    }
    int others = 0;
    for (const struct kind *kind = census->kinds; kind < census->kinds + census->kind_count;
         kind++) {
        if (is_for_a_driver(weighing, census, kind->address))
            continue;
        bool is_neighbour = is_regular(kind) ||
                            (kind->clean == kind->count && census->kind_count <= MOST_ADDRESSES);
        bits -= is_neighbour && allows_neighbours ? AGAINST_A_NEIGHBOUR
                                                  : AGAINST_AN_ODDITY * with_repeats(kind->count);
        others += is_regular(kind) && allows_neighbours ? 0 : kind->count;
    }
    /* Each is a try for chance to hit on a fit, but for another device's, which are all alike. */
    return bits - with_repeats(others / (4.0 * MAX(explained, 1)));
}

/* With no part to go by there is only the shape, and an SPI display's D/C wire has that too. */
static double bits_for_shape(const struct census *census, bool are_named)
{
    double bits = 0;
    int clean = 0;
    bool has_blocks = false;
    for (const struct kind *kind = census->kinds; kind < census->kinds + census->kind_count;
         kind++) {
        bool is_usual = kind->length >= 16 && kind->length <= MAX_TRANSFER_BITS;
        if (is_usual && (is_regular(kind) || (are_named && kind->clean > 0)))
            bits += FOR_AN_UNKNOWN_PART * with_repeats(kind->count);
        else
            bits -= AGAINST_AN_ODDITY * with_repeats(kind->count);
        has_blocks |= kind->count >= SURE_OF_BLOCKS && has_changing_dd(census, kind->address);
        clean += kind->clean;
    }
    bool is_orderly =
        10 * clean >= 9 * (census->transfers + census->scraps + MAX(census->unaddressed - 1, 0)) &&
        count_addresses(census) <= (has_blocks ? MOST_ADDRESSES : MOST_UNKNOWN_ADDRESSES);
    return is_orderly || are_named ? bits : 0;
}

static struct weighing weigh_key_reads(const struct census *census)
{
    struct weighing weighing = {KEY_READS_ALONE, .driver_count = 1};
    struct driver *driver = weighing.drivers;
    for (int i = 0; i < census->catalogue->count; i++) {
        const struct known_part *known = &census->catalogue->parts[i];
        const struct tally_of_fits *tally = &census->fits[i];
        if (tally->of[READS_KEYS] > 0 && census_count_at(census, known->address) == 0)
            *driver =
                (struct driver){known->address, driver->parts | 1U << i, tally->of[READS_KEYS],
                                false, bits_for_part(tally, READS_KEYS)};
    }
    weighing.bits = driver->parts ? bits_for_drivers(&weighing, census, true) : -INFINITY;
    return weighing;
}

/* The first byte is data then, and may well be 00H or FFH. */
static double bits_for_no_address(const struct census *census)
{
    for (const struct kind *kind = census->kinds; kind < census->kinds + census->kind_count; kind++)
        if (ADDRESS_BITS + kind->length != BITS_WITHOUT_ADDRESS || kind->clean < kind->count)
            return -INFINITY;
    if (census->unaddressed > census->transfers || census->scraps > 0)
        return -INFINITY;
    return FOR_AN_UNKNOWN_PART * with_repeats(census->transfers) + AGAINST_A_MISTAKE;
}

struct weighing weigh(const struct census *census, struct circumstances circumstances)
{
    struct reading reading = circumstances.reading;
    bool is_as_specified = count_mistakes(reading) == 0;
    if (census->transfers == 0)
        return (struct weighing){NO_TRAFFIC};
    double against = bits_against_wires(census, circumstances);

    struct weighing weighing = {MODELLED};
    find_drivers(&weighing, census, reading);
    /*
     * Under a mistake any bus has neighbours, so there they are allowed only beside a whole part.
     */
    bool allows_neighbours = is_as_specified || weighing.drivers[0].bits >= BEYOND_DOUBT;
    weighing.bits = weighing.driver_count > 0
                        ? bits_for_drivers(&weighing, census, allows_neighbours)
                        : -INFINITY;
    if (weighing.bits - against < ENOUGH && is_as_specified)
        weighing = weigh_key_reads(census);
    if (weighing.bits - against < ENOUGH && is_as_specified && circumstances.selected == 0)
        weighing = (struct weighing){NO_MODEL, bits_for_shape(census, circumstances.are_named)};
    if (weighing.bits - against < ENOUGH && reading.framing == CE_OVER_ADDRESS &&
        count_mistakes(reading) == 1)
        weighing = (struct weighing){NO_ADDRESS_PHASE, bits_for_no_address(census)};
    weighing.bits -= against;
    return weighing.bits >= ENOUGH ? weighing : (struct weighing){NO_TRAFFIC};
}

const struct part *driver_part(const struct catalogue *catalogue, const struct driver *driver)
{
    for (int i = 0; i < catalogue->count; i++)
        if (driver->parts == 1U << i)
            return catalogue->parts[i].part;
    return NULL;
}

const struct driver *driver_at(const struct weighing *weighing, int address)
{
    for (int i = 0; weighing->answer == MODELLED && i < weighing->driver_count; i++)
        if (weighing->drivers[i].address == address)
            return &weighing->drivers[i];
    return NULL;
}

uint32_t parts_a_byte_away(const struct census *census, const struct driver *driver)
{
    const struct tally_of_fits *own = census->fits;
    while (!(driver->parts >> (own - census->fits) & 1))
        own++;
    uint32_t parts = 0;
    for (int i = 0; i < census->catalogue->count; i++) {
        const struct tally_of_fits *other = &census->fits[i];
        bool explains_more = own->of[FITS] < count_writes(own) ||
                             count_blocks(other->blocks_slipped) > count_blocks(own->blocks_sent);
        if (census->catalogue->parts[i].address == driver->address && explains_more &&
            has_slipped(census, i))
            parts |= 1U << i;
    }
    return parts & ~driver->parts;
}

bool is_beyond_doubt(const struct weighing *weighing)
{
    return weighing->answer == MODELLED && weighing->bits >= BEYOND_DOUBT;
}

bool are_close(const struct weighing *a, const struct weighing *b)
{
    return a->answer == b->answer && fabs(a->bits - b->bits) < CLOSE;
}
