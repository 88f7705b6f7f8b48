/* Checks on the times of a transfer's edges, and on key reads. */
#include "sim/base/format.h"
#include "sim/chip/chip.h"

#include <inttypes.h>

enum subject { ON_ITS_OWN, FROM_THE_CLOCK };

static const struct {
    const char *code, *what, *remedy;
} LIMITS[LIMIT_COUNT] = {
    [TDS] = {"tds", "DI setup time", "set DI earlier before CL rises"},
    [TDH] = {"tdh", "DI hold time", "keep DI still for longer after CL rises"},
    [TCP] = {"tcp", "CE wait time", "wait after the address's last CL edge before raising CE"},
    [TCS] = {"tcs", "CE setup time", "wait after raising CE before the next CL edge"},
    [TCH] = {"tch", "CE hold time", "wait after the last CL rise before dropping CE"},
    [TPHI_HIGH] = {"tphiH", "CL high time", "slow the clock"},
    [TPHI_LOW] = {"tphiL", "CL low time", "slow the clock"},
};

static struct finding finding_of(const struct frame *frame, int limit, enum subject subject)
{
    const struct violation *violation = &frame->violations[limit];
    return (struct finding){LIMITS[limit].code, subject, WARNING, violation->first,
                            violation->count};
}

static struct words measurement(const struct chip *chip, const struct frame *frame, int limit)
{
    const struct violation *violation = &frame->violations[limit];
    return words_of("%s is %s ns at %s, under the limit of %s", LIMITS[limit].what,
                    short_words((double)violation->measured / NANOSECOND, 3).text,
                    time_words(violation->first).text,
                    time_words(chip->model.part->bus_limit).text);
}

/* The shorter of the CL pulses that broke their limits, or NEVER. */
static picoseconds short_pulse(const struct frame *frame)
{
    picoseconds shortest = NEVER;
    for (int limit = TPHI_HIGH; limit <= TPHI_LOW; limit++)
        if (frame->violations[limit].count > 0)
            shortest = MIN(shortest, frame->violations[limit].measured);
    return shortest;
}

/*
 * A time that is no shorter than the pulses is mended with them; a shorter one has its own cause.
 */
static bool comes_from_clock(const struct chip *chip, const struct frame *frame, int limit)
{
    const struct violation *violation = &frame->violations[limit];
    picoseconds slack = chip->setup.sample_period + NANOSECOND;
    return violation->count > 0 && violation->measured + slack >= short_pulse(frame);
}

static void report_fast_clock(struct chip *chip, const struct frame *frame, int lead)
{
    picoseconds limit = chip->model.part->bus_limit;
    picoseconds high = frame->violations[TPHI_HIGH].measured;
    picoseconds low = frame->violations[TPHI_LOW].measured;
    picoseconds pulse = short_pulse(frame);
    double even_hz = 1 / to_seconds(2 * limit);
    struct line advice = {0};
    if (!frame->violations[TPHI_HIGH].count || !frame->violations[TPHI_LOW].count || pulse == 0) {
        line_add(&advice, "lengthen that pulse, or use an even clock of %s or less",
                 hertz_words(even_hz).text);
    } else {
        bool is_even = high + low - 2 * pulse <= chip->setup.sample_period + NANOSECOND;
        double hz = 1 / to_seconds(high + low);
        line_add(&advice,
                 "at %s the clock is too fast, and %s is the highest speed that would pass",
                 hertz_words(hz).text,
                 hertz_words(is_even ? even_hz : hz * (double)pulse / (double)limit).text);
    }
    struct line others = {0};
    for (int other = 0; other < LIMIT_COUNT; other++)
        if (other != lead && comes_from_clock(chip, frame, other))
            line_item(&others, "%s", LIMITS[other].code);
    if (others.length > 0)
        line_add(&advice, " (that mends %s too)", others.text);
    report(&chip->diagnostics, finding_of(frame, lead, FROM_THE_CLOCK), "%s; %s",
           measurement(chip, frame, lead).text, advice.text);
}

void check_timing(struct chip *chip, const struct frame *frame)
{
    static const int order[LIMIT_COUNT] = {TPHI_HIGH, TPHI_LOW, TDS, TDH, TCP, TCS, TCH};
    struct diagnostics *diagnostics = &chip->diagnostics;
    const char *told = NULL;
    for (const int *limit = order; limit < order + LIMIT_COUNT; limit++) {
        if (frame->violations[*limit].count == 0 || is_muted(diagnostics, LIMITS[*limit].code))
            continue;
        bool is_clocks = comes_from_clock(chip, frame, *limit);
        struct finding finding = finding_of(frame, *limit, is_clocks ? FROM_THE_CLOCK : ON_ITS_OWN);
        finding.told_under = is_clocks ? told : NULL;
        told = is_clocks && !told ? finding.code : told;
        if (report_repeat(diagnostics, finding))
            continue;
        if (is_clocks && !finding.told_under)
            report_fast_clock(chip, frame, *limit);
        else
            report(diagnostics, finding, "%s; %s", measurement(chip, frame, *limit).text,
                   is_clocks ? "slow the clock" : LIMITS[*limit].remedy);
    }
}

void check_key_shift(struct chip *chip)
{
    struct checks *checks = &chip->checks;
    checks->shortest_shift = chip->keys.bits_out > 1
                                 ? MIN(checks->shortest_shift, chip->now - checks->last_shift)
                                 : NEVER;
    checks->last_shift = chip->now;
}

void check_key_read(struct chip *chip, const struct transfer_event *event)
{
    const struct frame *frame = event->frame;
    struct diagnostics *diagnostics = &chip->diagnostics;
    if (!event->keys_are_known && chip->setup.wired & WIRE(DO))
        report(diagnostics, warning_of("key-read", 0, frame->start),
               "keys are read while DO is high, which gives invalid data; wait for DO to go low");
    else if (!event->keys_are_known)
        report(diagnostics, note_of("key-read", 0, frame->start),
               "keys are read with no request from the model, so DO is undefined; no simulated key "
               "was held down for a whole scan");

    int reached = key_bits_in_frame(frame);
    if (reached < KEY_COUNT)
        report(diagnostics, note_of("short-read", reached, frame->start),
               "a key read of %" PRId64 " clock%s reaches %s, and the later keys are lost; give 32 "
               "clocks for them all",
               frame->length, plural(frame->length),
               reached ? words_of("only as far as KD%d", reached).text : "no key");

    /* When the controller samples is not known, so only a bit that is over too soon is sure. */
    picoseconds period = chip->keys.bits_out > 1 ? chip->checks.shortest_shift : NEVER;
    if (period + chip->setup.sample_period < DATA_OUT_DELAY)
        report(diagnostics, note_of("fast-read", 0, frame->start),
               "keys are read at %s a bit, but DO may take 1.5 us to change after CL falls (tdc, "
               "tdr); wait that long before sampling it",
               time_words(period).text);
}
