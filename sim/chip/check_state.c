/* Checks on the state that a chip is in: its codes, supplies and clock, and what it shows. */
#include "sim/base/format.h"
#include "sim/chip/chip.h"
#include "sim/chip/describe.h"

#include <string.h>

/* Without INH, a first refresh cannot help showing undefined data for as long as it takes. */
#define FIRST_REFRESH_ALLOWANCE (30 * MILLISECOND)
#define VOLT_ROUNDING 1e-9

enum subject { VDD, VLCD, VLCD4, HEADROOM, DRIVE, INTERNAL, EXTERNAL, DUTY_CYCLE, STALLED };

static void check_supply(struct chip *chip, enum subject subject, const char *name, double volts,
                         struct range range)
{
    if (volts < range.min || volts > range.max)
        report(&chip->diagnostics, warning_of("supply", subject, chip->now),
               "%s is %s, outside the datasheet's %s to %s", name, volt_words(volts).text,
               volt_words(range.min).text, volt_words(range.max).text);
}

void check_conditions(struct chip *chip)
{
    const struct supplies *supplies = &chip->model.part->supplies;
    const struct conditions *conditions = &chip->setup.conditions;
    check_supply(chip, VDD, "VDD", conditions->vdd, supplies->vdd);
    if (supplies->vlcd.max > 0)
        check_supply(chip, VLCD, "VLCD", conditions->vlcd, supplies->vlcd);
    else if (conditions->vlcd > 0 && conditions->vlcd != conditions->vdd)
        report(&chip->diagnostics, note_of("supply", VLCD, chip->now),
               "the %s has no VLCD pin and drives the glass from VDD; set that instead",
               chip->model.part->name);
    if (supplies->vlcd4_max > 0)
        check_supply(chip, VLCD4, "VLCD4", conditions->vlcd4,
                     (struct range){.max = supplies->vlcd4_max});
    else if (conditions->vlcd4 != 0)
        report(&chip->diagnostics, note_of("supply", VLCD4, chip->now),
               "the %s has no VLCD4 pin, so that voltage is ignored", chip->model.part->name);
}

static void check_contrast(struct chip *chip)
{
    const struct supplies *supplies = &chip->model.part->supplies;
    int contrast = chip->drive.settings.of[SET_CONTRAST];
    double vlcd = chip->setup.conditions.vlcd;
    double drive = chip->outputs.volts[LEVEL_LOW - 1] - chip->outputs.volts[0];
    if (contrast > 0 && contrast < 100 && vlcd < supplies->vlcd_min_for_contrast)
        report(&chip->diagnostics, warning_of("supply", HEADROOM, chip->now),
               "the contrast circuit needs a VLCD of %s or more, not %s; raise it or set full "
               "contrast",
               volt_words(supplies->vlcd_min_for_contrast).text, volt_words(vlcd).text);
    if (contrast > 0 && drive + VOLT_ROUNDING < supplies->drive_min)
        report(&chip->diagnostics, warning_of("supply", DRIVE, chip->now),
               "at %d%% contrast the glass is driven with %s, under the limit of %s; raise VLCD or "
               "the contrast",
               contrast, volt_words(drive).text, volt_words(supplies->drive_min).text);
}

static void report_clock(struct chip *chip, enum subject subject, double hz, struct range range)
{
    struct finding finding = warning_of("clock-range", subject, chip->now);
    if (!report_repeat(&chip->diagnostics, finding))
        report(&chip->diagnostics, finding, "%s is %s, outside the datasheet's %s to %s",
               subject == INTERNAL ? "fosc" : "the external clock", hertz_words(hz).text,
               hertz_words(range.min).text, hertz_words(range.max).text);
}

static void check_clock_source(struct chip *chip)
{
    const struct part *part = chip->model.part;
    int external = chip->drive.settings.of[SET_EXTERNAL_CLOCK];
    if (external < 0 || chip_counts_edges(chip))
        return;
    double hz = chip_clock_hz(chip);
    struct range range = external ? part->external_clock : part->fosc;
    if (external)
        report(&chip->diagnostics, note_of("external-clock", 0, chip->now),
               "OC selects the external clock, but there is no OSC signal, so %s stands in for it",
               hertz_words(hz).text);
    if (hz < range.min || hz > range.max)
        report_clock(chip, external ? EXTERNAL : INTERNAL, hz, range);
}

void check_clock_edge(struct chip *chip, bool rising)
{
    struct clock_watch *clock = &chip->checks.clock;
    if (!rising) {
        clock->fall = chip->now;
        return;
    }
    if (clock->rise == LONG_AGO) {
        clock->first_rise = clock->rise = chip->now;
        return;
    }
    struct range range = chip->model.part->external_clock;
    /* A nanosecond more, because 600 kHz has no exact period in any file. */
    double slack = to_seconds(chip->setup.sample_period + 2 * NANOSECOND);
    double period = to_seconds(chip->now - clock->rise);
    double high = to_seconds(clock->fall - clock->rise);
    if (period + slack < 1 / range.max || period - slack > 1 / range.min)
        report_clock(chip, EXTERNAL, 1 / MAX(period, 1e-12), range);
    else if (high + slack < 0.3 * period || high - slack > 0.7 * period)
        report(&chip->diagnostics, warning_of("clock-range", DUTY_CYCLE, chip->now),
               "the external clock is high for %d%% of its period, outside 30%% to 70%%",
               (int)(100 * high / period + 0.5));
    clock->rise = chip->now;
    clock->periods++;
}

void check_stalled_clock(struct chip *chip)
{
    if (chip_stalled_at(chip) != NOT_STALLED)
        report(&chip->diagnostics, warning_of("clock-range", STALLED, chip->last_external_tick),
               "OC selects the external clock, but OSC stands still, which puts DC on the glass; "
               "run the clock or clear OC");
}

static void check_codes(struct chip *chip)
{
    const struct control_map *map = &chip->model.control;
    const struct settings *settings = &chip->drive.settings;
    for (int setting = 0; setting < SETTING_COUNT; setting++) {
        int table = control_table(map, setting, (enum mode)settings->mode);
        if (settings->of[setting] != RESERVED || table < 0)
            continue;
        bool needs_fast_clock = settings->of[SET_SLOW_CLOCK] == 1 && setting >= SET_PORT;
        report(
            &chip->diagnostics, warning_of("reserved-code", table, chip->now),
            "%s %s, so the pins that depend on it are undefined; `ccbsim chips %s` lists the codes",
            code_words(map, table, chip->latches.control).text,
            needs_fast_clock ? "asks for PWM, which the 38 kHz clock of EXF=1 cannot give"
                             : "is not in the datasheet's table",
            chip->model.part->name);
    }
}

void check_settings(struct chip *chip)
{
    struct checks *checks = &chip->checks;
    const struct settings *settings = &chip->drive.settings;
    if (memcmp(&checks->judged, settings, sizeof *settings) == 0)
        return;
    if (checks->judged.of[SET_EXTERNAL_CLOCK] != settings->of[SET_EXTERNAL_CLOCK] ||
        checks->judged.of[SET_POWER_SAVE] != settings->of[SET_POWER_SAVE])
        checks->clock = (struct clock_watch){.rise = LONG_AGO};
    if (checks->judged.of[SET_DUTY] != settings->of[SET_DUTY] && checks->judged.of[SET_DUTY] > 0)
        checks->refresh = (struct refresh){.lead = NO_BLOCK};
    checks->judged = *settings;
    check_codes(chip);
    check_contrast(chip);
    check_clock_source(chip);
}

/* Marks the undefined bits that reach a segment pin, and counts them. */
static int undefined_on_show(const struct chip *chip, bit shown[MAX_DISPLAY_BITS])
{
    const struct model *model = &chip->model;
    const struct drive *drive = &chip->drive;
    int duty = drive->settings.of[SET_DUTY];
    int count = 0;
    if (duty <= 0 || drive->settings.of[SET_BLANK] != 0 ||
        !memchr(drive->display, BIT_UNDEFINED, (size_t)model->pinout.display_bits[duty]))
        return 0;
    memset(shown, 0, MAX_DISPLAY_BITS);
    for (int pin = 0; pin < model->pinout.count; pin++) {
        int first = model->pinout.first_d[duty][pin] - 1;
        if (pin_role(model, &drive->settings, pin) == ROLE_SEGMENT)
            for (int i = first; i < first + duty; i++)
                count += shown[i] = drive->display[i] == BIT_UNDEFINED;
    }
    return count;
}

void check_undefined(struct chip *chip, bool at_once)
{
    struct checks *checks = &chip->checks;
    const struct drive *drive = &chip->drive;
    bit shown[MAX_DISPLAY_BITS];
    bool lit = drive->enabled == 1 && drive->settings.of[SET_POWER_SAVE] != 1;
    bool lacks_control = lit && !drive_is_running(drive);
    int count = lit && !lacks_control ? undefined_on_show(chip, shown) : 0;
    bool showing = count > 0 || lacks_control;

    if (showing && checks->undefined_since == NEVER)
        checks->undefined_since = chip->now;
    picoseconds since = checks->undefined_since;
    bool overdue = since != NEVER && chip->now - since > FIRST_REFRESH_ALLOWANCE;
    if (!checks->undefined_reported && !checks->missed_traffic &&
        (overdue || (showing && at_once))) {
        checks->undefined_reported = true;
        struct line what = {0};
        if (count > 0)
            line_ranges(&what, "D", shown, MAX_DISPLAY_BITS, 1);
        else if (lacks_control)
            line_add(&what, "the control data");
        else
            line_add(&what, "data sent only %s later", time_words(chip->now - since).text);
        report(&chip->diagnostics, warning_of("undefined-shown", 0, since),
               "the display is on while %s is undefined, so any glass on those pins shows noise; "
               "send every block before raising INH or clearing SC",
               what.text);
    }
    if (!showing) {
        checks->undefined_since = NEVER;
        checks->undefined_reported = false;
    }
}
