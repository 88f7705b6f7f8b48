/* The calls that drive the bus: a port, a delay, an SPI peripheral, and a whole transfer. */
#include "frontends/library/calls.h"

enum { CLOCK_PHASE = 1, CLOCK_POLARITY = 2, FASTEST_CLOCK = 500000000 };

/* A clock whose whole use has been checked against the end of time, so that no step can fail. */
struct master {
    ccbsim *chip;
    picoseconds half;
    int mode;
};

static void set(ccbsim *chip, ccbsim_input input, bool high)
{
    ccbsim_set_input(chip, ccbsim_now(chip), input, high ? CCBSIM_HIGH : CCBSIM_LOW);
}

static bool has_time_for(const ccbsim *chip, double span)
{
    return (span >= 0 && span < (double)(TIME_LIMIT - ccbsim_now(chip))) ||
           refuse("time cannot go backwards, or past 46 days; spans are in picoseconds");
}

int ccbsim_write(ccbsim *chip, ccbsim_input input, int high)
{
    if (!accept_idle_chip(chip))
        return false;
    if ((unsigned)input > CCBSIM_OSC)
        return refuse("ccbsim_write: %d is no input; give CCBSIM_CE to CCBSIM_OSC", (int)input);
    set(chip, input, high);
    return true;
}

int ccbsim_wait(ccbsim *chip, ccbsim_time span)
{
    return accept_idle_chip(chip) && has_time_for(chip, (double)span) &&
           ccbsim_advance(chip, ccbsim_now(chip) + span) == CCBSIM_OK;
}

static void wait_half(const struct master *master)
{
    ccbsim_advance(master->chip, ccbsim_now(master->chip) + master->half);
}

/* Also brings CL to its idle level, which takes half a period if it was not there. */
static bool start_master(struct master *master, int32_t hz, int bits)
{
    if (!accept_idle_chip(master->chip))
        return false;
    if (hz < 1 || hz > FASTEST_CLOCK)
        return refuse("the clock is %d Hz; give from 1 to %d", (int)hz, FASTEST_CLOCK);
    master->half = (SECOND + hz) / (2 * (picoseconds)hz);
    if (!has_time_for(master->chip, (2.0 * bits + ADDRESS_BITS) * (double)master->half))
        return false;
    bool idles_high = master->mode & CLOCK_POLARITY;
    if (wire_level(master->chip->board.chip.wires, WIRE_CL) != idles_high) {
        set(master->chip, CCBSIM_CL, idles_high);
        wait_half(master);
    }
    return true;
}

/* Returns DO as it was just before the sampling edge; high on a part that has none. */
static bool clock_bit(const struct master *master, bool level)
{
    ccbsim *chip = master->chip;
    bool is_late = master->mode & CLOCK_PHASE;
    bool samples_on_rise = is_late == (bool)(master->mode & CLOCK_POLARITY);
    if (is_late) {
        wait_half(master);
        set(chip, CCBSIM_CL, !samples_on_rise);
    }
    set(chip, CCBSIM_DI, level);
    wait_half(master);
    const struct chip *state = &chip->board.chip;
    bool answer = !state->model.part->key_address || ccbsim_read(chip, "DO");
    set(chip, CCBSIM_CL, samples_on_rise);
    if (!is_late) {
        wait_half(master);
        set(chip, CCBSIM_CL, !samples_on_rise);
    }
    return answer;
}

int ccbsim_spi(ccbsim *chip, int byte, int32_t hz, int mode)
{
    struct master master = {.chip = chip, .mode = mode};
    if (mode & ~(CLOCK_PHASE | CLOCK_POLARITY | CCBSIM_LSB_FIRST)) {
        refuse("ccbsim_spi: the mode is %d; give 0 to 3, with or without CCBSIM_LSB_FIRST", mode);
        return -1;
    }
    if (!start_master(&master, hz, 8))
        return -1;
    /* A negative one is a signed char, or the complement of a byte. */
    if (byte > UINT8_MAX || byte < ~UINT8_MAX)
        report(&chip->board.chip.diagnostics, warning_of("cut-value", 0, ccbsim_now(chip)),
               "ccbsim_spi is given %#x, and sends only its lowest 8 bits; pass one byte to a call",
               (unsigned)byte);
    int answer = 0;
    for (int i = 0; i < 8; i++) {
        int place = mode & CCBSIM_LSB_FIRST ? i : 7 - i;
        answer |= clock_bit(&master, (unsigned)byte >> place & 1) << place;
    }
    wait_half(&master);
    return answer;
}

/* With half a period on each side. */
static void move_ce(const struct master *master, bool high)
{
    wait_half(master);
    set(master->chip, CCBSIM_CE, high);
    wait_half(master);
}

int ccbsim_send(ccbsim *chip, int address, const uint8_t *data, int bits, int32_t hz)
{
    struct master master = {.chip = chip};
    if (address < 0 || address > UINT8_MAX || bits < 0 || bits > INT16_MAX || (bits && !data))
        return refuse("ccbsim_send: give an address of one byte, and data of 0 to %d bits",
                      INT16_MAX);
    if (!start_master(&master, hz, ADDRESS_BITS + bits))
        return false;
    set(chip, CCBSIM_CE, false);
    for (int i = 0; i < ADDRESS_BITS; i++)
        clock_bit(&master, address >> i & 1);
    move_ce(&master, true);
    for (int i = 0; i < bits; i++)
        clock_bit(&master, data[i / 8] >> i % 8 & 1);
    move_ce(&master, false);
    return true;
}
