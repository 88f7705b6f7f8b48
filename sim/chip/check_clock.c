/* Checks on the clock behind the scan: fosc, or the edges on OSC. */
#include "sim/base/format.h"
#include "sim/chip/chip.h"

#include <math.h>

enum subject { INTERNAL, EXTERNAL, DUTY_CYCLE, STALLED, SPEED_BIT };

static void report_rate(struct chip *chip, enum subject subject, double hz, struct range range)
{
    struct finding finding = limit_finding(chip, "clock-range", subject);
    if (!report_repeat(&chip->diagnostics, finding))
        report(&chip->diagnostics, finding, "%s is %s, outside the %s's %s to %s",
               subject == INTERNAL ? "fosc" : "the external clock", hertz_words(hz).text,
               limit_source(chip), hertz_words(range.min).text, hertz_words(range.max).text);
}

/* EXF is right if the clock is nearer to the rate that it names than to the other. */
static void check_speed_bit(struct chip *chip)
{
    const struct part *part = chip->model.part;
    int slow = chip->drive.settings.of[SET_SLOW_CLOCK];
    double hz = chip->meter.hz;
    if (!chip_counts_edges(chip) || hz == 0 || slow < 0 ||
        control_table(&chip->model.control, SET_SLOW_CLOCK, chip->latches.mode) < 0)
        return;
    if (slow != (hz < sqrt(part->slow_clock_typical * part->external_clock.typical)))
        report(&chip->diagnostics, note_of("clock-range", SPEED_BIT, chip->now),
               "EXF=%d is for a clock of %s, but OSC runs at %s, so the frame rate is not the one "
               "that FC0-FC2 names; %s EXF",
               slow,
               hertz_words(slow ? part->slow_clock_typical : part->external_clock.typical).text,
               hertz_words(hz).text, slow ? "clear" : "set");
}

static void check_rate(struct chip *chip, enum subject subject, struct range range)
{
    double hz = chip_clock_hz(chip);
    if (hz < range.min || hz > range.max)
        report_rate(chip, subject, hz, range);
}

void check_fosc(struct chip *chip)
{
    check_rate(chip, INTERNAL, chip->model.part->fosc);
}

void check_clock_source(struct chip *chip)
{
    int external = chip->drive.settings.of[SET_EXTERNAL_CLOCK];
    chip->checks.used_external_clock |= external == 1;
    check_speed_bit(chip);
    if (external == 0)
        check_fosc(chip);
    if (external != 1 || chip_counts_edges(chip))
        return;
    report(&chip->diagnostics, note_of("external-clock", 0, chip->now),
           "OC selects the external clock, but there is no OSC signal, so %s stands in for it",
           hertz_words(chip_clock_hz(chip)).text);
    check_rate(chip, EXTERNAL, chip->model.part->external_clock);
}

/* A segment's own waveform is far slower than any clock, so a probe on that pin draws nothing. */
static void check_clock_pin(struct chip *chip)
{
    struct finding finding = note_of("osci-driven", 0, chip->now);
    if (chip->drive.settings.of[SET_EXTERNAL_CLOCK] != 0 ||
        chip->meter.hz < chip->model.part->external_clock.min / 2)
        return;
    finding.count = 0; /* one fault, however long it lasts */
    if (report_repeat(&chip->diagnostics, finding))
        return;
    finding.count = 1;
    int pin = pinout_find(&chip->model.pinout, "OSCI");
    if (pin != NO_PIN)
        report(&chip->diagnostics, finding,
               "a clock of %s is driven into S%d/OSCI, which OC=0 makes a segment output, so two "
               "outputs fight; set OC, or stop the clock",
               hertz_words(chip->meter.hz).text, chip->model.pinout.pins[pin].segment);
}

void check_clock_rate(struct chip *chip, bool is_new)
{
    if (is_new)
        check_speed_bit(chip);
    if (chip->model.pinout.has_clock_in)
        check_clock_pin(chip);
}

void check_stalled_clock(struct chip *chip)
{
    picoseconds since = MAX(chip->last_external_tick, chip->checks.gap_end);
    struct range range = chip->model.part->external_clock;
    if (chip->now - since > STALL_TIME)
        report(&chip->diagnostics, warning_of("clock-range", STALLED, since),
               "OC selects the external clock, but OSC stands still for %s, which puts DC on the "
               "glass; run it at %s to %s whenever the display is on, or clear OC",
               time_words(chip->now - since).text, hertz_words(range.min).text,
               hertz_words(range.max).text);
}

static void check_period(struct chip *chip)
{
    const struct checks *checks = &chip->checks;
    struct range range = chip->model.part->external_clock;
    /* A nanosecond more, because 600 kHz has no exact period in any file. */
    double slack = to_seconds(chip->setup.sample_period + 2 * NANOSECOND);
    double period = to_seconds(chip->now - checks->osc_rise);
    double high = to_seconds(checks->osc_fall - checks->osc_rise);
    if (period + slack < 1 / range.max || period - slack > 1 / range.min)
        report_rate(chip, EXTERNAL, 1 / MAX(period, 1e-12), range);
    else if (high + slack < LEAST_CLOCK_DUTY * period || high - slack > MOST_CLOCK_DUTY * period)
        report(&chip->diagnostics, limit_finding(chip, "clock-range", DUTY_CYCLE),
               "the external clock is high for %d%% of its period, outside 30%% to 70%%",
               (int)(100 * high / period + 0.5));
}

void check_clock_edge(struct chip *chip, bool rising)
{
    struct checks *checks = &chip->checks;
    if (!rising) {
        checks->osc_fall = chip->now;
        return;
    }
    if (chip->now - chip->last_external_tick > STALL_TIME)
        check_stalled_clock(chip);
    else if (checks->osc_rise == chip->last_external_tick && checks->osc_rise >= checks->gap_end)
        check_period(chip);
    checks->osc_rise = chip->now;
}
