/* Checks on the state that a chip is in: its codes, supplies and input levels. */
#include "sim/base/format.h"
#include "sim/chip/chip.h"
#include "sim/chip/describe.h"

#include <string.h>

#define VOLT_ROUNDING 1e-9
#define LEVEL_ROUNDING 0.04 /* levels are measured in steps of 1/32 V */
#define LOWEST_INPUT (-0.3)

enum subject { VDD, VLCD, VLCD4, HEADROOM, DRIVE };

static void check_supply(struct chip *chip, enum subject subject, const char *name, double volts,
                         struct range range)
{
    if (volts < range.min || volts > range.max)
        report(&chip->diagnostics, limit_finding(chip, "supply", subject),
               "%s is %s, outside the %s's %s to %s", name, volt_words(volts).text,
               limit_source(chip), volt_words(range.min).text, volt_words(range.max).text);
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
        report(&chip->diagnostics, limit_finding(chip, "supply", HEADROOM),
               "the contrast circuit needs a VLCD of %s or more, not %s; raise it or set full "
               "contrast",
               volt_words(supplies->vlcd_min_for_contrast).text, volt_words(vlcd).text);
    if (contrast > 0 && drive + VOLT_ROUNDING < supplies->drive_min)
        report(&chip->diagnostics, limit_finding(chip, "supply", DRIVE),
               "at %d%% contrast the glass is driven with %s, under the limit of %s; raise VLCD or "
               "the contrast",
               contrast, volt_words(drive).text, volt_words(supplies->drive_min).text);
}

/* Some wires, and the limits that the datasheet gives them. */
struct level_limits {
    int first_wire, last_wire;
    double high, low, max;
    bool max_is_vdd;
};

/* Adds the wires whose level is past a limit, and gives the worst of those levels. */
static double list_beyond(struct line *names, const struct measured_levels *wires,
                          const struct level_limits *limits, bool high, double limit,
                          double direction)
{
    double worst = limit;
    for (int wire = limits->first_wire; wire <= limits->last_wire; wire++) {
        double volts = high ? wires[wire].high : wires[wire].low;
        if (!wires[wire].is_known || (volts - limit) * direction <= LEVEL_ROUNDING)
            continue;
        line_item(names, "%s", wire_name(wire));
        worst = (volts - worst) * direction > 0 ? volts : worst;
    }
    return worst;
}

static void check_levels(struct chip *chip, const struct measured_levels wires[WIRE_COUNT],
                         const struct level_limits *limits, bool vdd_was_given)
{
    double absolute_max = chip->model.part->inputs.absolute_max;
    const struct {
        bool high, rests_on_vdd;
        double limit, direction;
        const char *name, *outcome;
    } rules[] = {
        {true, true, limits->high, -1, "under VIH", "the chip may not see it; shift the level up"},
        {false, true, limits->low, 1, "over VIL",
         "the chip may not see it; check the ground and the pull-ups"},
        {true, limits->max_is_vdd, limits->max, 1, "over the highest VIH",
         "lower it, or check the probe's scale"},
        {false, false, LOWEST_INPUT, -1, "under the absolute minimum",
         "check the ground and the probe's offset"},
    };
    for (int i = 0; i < COUNT_OF(rules); i++) {
        struct line names = {0};
        struct line basis = {0};
        double volts =
            list_beyond(&names, wires, limits, rules[i].high, rules[i].limit, rules[i].direction);
        struct finding finding =
            limit_finding(chip, "input-level", limits->first_wire * COUNT_OF(rules) + i);
        finding.time = chip->setup.start;
        if (rules[i].rests_on_vdd) {
            line_add(&basis, " at a VDD of %s%s", volt_words(chip->setup.conditions.vdd).text,
                     vdd_was_given ? "" : " (assumed; give --vdd)");
            finding.severity = vdd_was_given ? finding.severity : NOTE;
        } else if (volts > absolute_max) {
            line_add(&basis, " and the absolute maximum of %s", volt_words(absolute_max).text);
        }
        if (names.length > 0)
            report(&chip->diagnostics, finding, "the %s level of %s is %s V, %s of %s%s; %s",
                   rules[i].high ? "high" : "low", names.text, short_words(volts, 1).text,
                   rules[i].name, volt_words(rules[i].limit).text, basis.text, rules[i].outcome);
    }
}

/* Without OC, what a probe sees on OSC is the chip's own doing. */
void check_input_levels(struct chip *chip, const struct measured_levels wires[WIRE_COUNT],
                        bool vdd_was_given)
{
    const struct input_levels *inputs = &chip->model.part->inputs;
    double vdd = chip->setup.conditions.vdd;
    struct level_limits bus = {WIRE_CE,
                               WIRE_INH,
                               inputs->high_volts + inputs->high_share * vdd,
                               inputs->low_volts + inputs->low_share * vdd,
                               inputs->max,
                               false};
    struct level_limits clock = {
        WIRE_OSC, WIRE_OSC, inputs->clock_high_share * vdd, inputs->clock_low_share * vdd,
        vdd,      true};
    if (inputs->max > 0)
        check_levels(chip, wires, &bus, vdd_was_given);
    if (inputs->clock_high_share > 0 && chip->checks.used_external_clock)
        check_levels(chip, wires, &clock, vdd_was_given);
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
            &chip->diagnostics, limit_finding(chip, "reserved-code", table),
            "%s %s, so the pins that depend on it are undefined; `ccbsim chips %s` lists the codes",
            code_words(map, table, chip->latches.control).text,
            needs_fast_clock ? "asks for PWM, which the 38 kHz clock of EXF=1 cannot give"
                             : words_of("is not in the %s's table", limit_source(chip)).text,
            chip->model.part->name);
    }
}

void check_settings(struct chip *chip)
{
    struct checks *checks = &chip->checks;
    const struct settings *settings = &chip->drive.settings;
    if (memcmp(&checks->judged, settings, sizeof *settings) == 0)
        return;
    if (checks->judged.of[SET_DUTY] != settings->of[SET_DUTY] && checks->judged.of[SET_DUTY] > 0) {
        settle_refresh(chip);
        note_duty_change(chip);
    } else if (checks->judged.mode != settings->mode && checks->judged.mode != MODE_ANY) {
        settle_refresh(chip);
    }
    checks->judged = *settings;
    check_codes(chip);
    check_contrast(chip);
    check_clock_source(chip);
}
