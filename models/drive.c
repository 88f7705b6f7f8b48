/* The role and the level of each output pin. */
#include "models/drive.h"

#include "models/keyscan.h"

#include <math.h>
#include <string.h>

/* Ladder steps in the first and the second half of a slot, for each bias. */
struct scheme {
    pin_level selected[2], unselected[2], on[2], off[2];
};

static const struct scheme SCHEMES[] = {
    [2] = {.selected = {2, 0}, .unselected = {1, 1}, .on = {0, 2}, .off = {2, 0}},
    [3] = {.selected = {3, 0}, .unselected = {1, 2}, .on = {0, 3}, .off = {2, 1}},
    [4] = {.selected = {0, 4}, .unselected = {3, 1}, .on = {4, 0}, .off = {2, 2}},
};

/* The levels that the glass pins choose among in one half-slot. */
struct slot {
    int common; /* the selected one; zero if the glass is not being scanned */
    pin_level selected, unselected;
    pin_level segment[BIT_UNDEFINED + 1]; /* by display bit */
};

struct conditions typical_conditions(const struct part *part)
{
    return (struct conditions){.vdd = part->supplies.vdd.typical,
                               .vlcd = part->supplies.vlcd.typical};
}

bool drives_are_equal(const struct drive *a, const struct drive *b)
{
    return a->enabled == b->enabled && memcmp(a->display, b->display, sizeof a->display) == 0 &&
           memcmp(&a->settings, &b->settings, sizeof a->settings) == 0;
}

static enum role choose(int setting, enum role if_zero, enum role otherwise)
{
    if (setting < 0)
        return ROLE_UNDEFINED;
    return setting == 0 ? if_zero : otherwise;
}

static inline enum role role_of(const struct part *part, const int16_t *of, const struct pin *pin)
{
    if (pin->common)
        return pin->segment && of[SET_DUTY] > 0 && pin->common > of[SET_DUTY] ? ROLE_SEGMENT
                                                                              : ROLE_COMMON;
    if (pin->port)
        return pin->segment ? choose(of[PORT(pin->port)], ROLE_SEGMENT, ROLE_PORT) : ROLE_PORT;
    if (pin->key_line) {
        if (pin->segment && of[SET_KEY_SEGMENTS] < 0)
            return ROLE_UNDEFINED;
        return pin->key_line <= of[SET_KEY_SEGMENTS] ? ROLE_SEGMENT : ROLE_KEY_SCAN;
    }
    if (pin->data_out)
        return ROLE_DATA_OUT;
    if (pin->clock_in && of[SET_EXTERNAL_CLOCK] != 0)
        return choose(of[SET_EXTERNAL_CLOCK], ROLE_SEGMENT, ROLE_CLOCK_IN);
    if (pin->segment >= part->first_optional_pin)
        return choose(of[SET_OPTIONAL_PINS], ROLE_UNUSED, ROLE_SEGMENT);
    return ROLE_SEGMENT;
}

enum role pin_role(const struct model *model, const struct settings *settings, int pin)
{
    return role_of(model->part, settings->of, &model->pinout.pins[pin]);
}

bool drive_is_running(const struct drive *drive)
{
    const int16_t *of = drive->settings.of;
    return drive->enabled == 1 && of[SET_POWER_SAVE] == 0 && of[SET_EXTERNAL_CLOCK] >= 0 &&
           of[SET_FRAME] != UNWRITTEN;
}

static struct slot steady_slot(pin_level all)
{
    return (struct slot){0, all, all, {all, all, all}};
}

static struct slot current_slot(const struct drive *drive, int half_slot)
{
    const int16_t *of = drive->settings.of;
    if (of[SET_POWER_SAVE] == 1)
        return steady_slot(0);
    if (!drive_is_running(drive) || !half_slot_ticks(&drive->settings) || of[SET_BIAS] < 0 ||
        of[SET_CONTRAST] < 0)
        return steady_slot(LEVEL_UNDEFINED);

    const struct scheme *scheme = &SCHEMES[of[SET_BIAS]];
    int half = half_slot % 2;
    struct slot slot = {half_slot / 2 + 1,
                        scheme->selected[half],
                        scheme->unselected[half],
                        {scheme->off[half], scheme->on[half], LEVEL_UNDEFINED}};
    if (of[SET_BLANK] != 0)
        slot.segment[1] = slot.segment[BIT_UNDEFINED] =
            of[SET_BLANK] == 1 ? slot.segment[0] : LEVEL_UNDEFINED;
    return slot;
}

bit drive_port_bit(const struct model *model, const struct drive *drive, int pin)
{
    const int16_t *of = drive->settings.of;
    int state = of[LEVEL(model->pinout.pins[pin].port)];
    if (state != LEVEL_FROM_DISPLAY)
        return state < 0 ? BIT_UNDEFINED : (bit)state;
    int d = pinout_d_number(&model->pinout, of[SET_DUTY], (struct crossing){pin, 1});
    return d ? drive->display[d - 1] : BIT_UNDEFINED;
}

static bit port_output(const struct model *model, const struct drive *drive,
                       const struct phase *phase, int pin)
{
    int function = drive->settings.of[PORT(model->pinout.pins[pin].port)];
    if (function == AS_LEVEL)
        return drive_port_bit(model, drive, pin);
    if (drive->settings.of[SET_POWER_SAVE] == 1)
        return 0;
    if (!drive_is_running(drive))
        return BIT_UNDEFINED;
    return dividers_port(&phase->dividers, &drive->settings, function);
}

static bit key_line_output(const struct drive *drive, const struct phase *phase, int line)
{
    if (drive->settings.of[SET_WAKE_LINES] < 0)
        return line == KEY_LINES ? 1 : BIT_UNDEFINED;
    return phase->key_lines >> (line - 1) & 1;
}

/* With INH low, or in reset. */
static pin_level held_level(const struct part *part, const struct pin *pin,
                            const struct drive *drive, const struct phase *phase)
{
    if (pin->common || pin->segment)
        return 0;
    if (pin->key_line && !part_has_inh(part))
        return LEVEL_LOW + key_line_output(drive, phase, pin->key_line);
    return pin->data_out ? LEVEL_HIGH : LEVEL_LOW;
}

static inline pin_level driven_level(const struct model *model, const struct drive *drive,
                                     const struct phase *phase, const struct slot *slot, int index)
{
    const struct pin *pin = &model->pinout.pins[index];
    switch (role_of(model->part, drive->settings.of, pin)) {
    case ROLE_COMMON:
        return pin->common == slot->common ? slot->selected : slot->unselected;
    case ROLE_SEGMENT: {
        struct crossing at = {index, slot->common};
        int d =
            slot->common ? pinout_d_number(&model->pinout, drive->settings.of[SET_DUTY], at) : 0;
        return slot->segment[d ? drive->display[d - 1] : BIT_UNDEFINED];
    }
    case ROLE_UNUSED:
        return 0;
    case ROLE_PORT:
        return LEVEL_LOW + port_output(model, drive, phase, index);
    case ROLE_KEY_SCAN:
        return LEVEL_LOW + key_line_output(drive, phase, pin->key_line);
    case ROLE_DATA_OUT:
        return LEVEL_LOW + phase->data_out;
    default:
        return LEVEL_UNDEFINED;
    }
}

static void drive_plain_pins(const struct pinout *pinout, const struct drive *drive,
                             const struct slot *slot, pin_level *restrict levels)
{
    int duty = drive->settings.of[SET_DUTY];
    int index =
        pinout_d_number(pinout, duty, (struct crossing){pinout->plain_from, slot->common}) - 1;
    for (int pin = pinout->plain_from; pin < pinout->plain_to; pin++, index += duty)
        levels[pin] = slot->segment[drive->display[index]];
}

void drive_levels(const struct model *model, const struct drive *drive, const struct phase *phase,
                  pin_level *restrict levels)
{
    const struct pinout *pinout = &model->pinout;
    struct slot slot = current_slot(drive, phase->dividers.half_slot);
    for (int i = 0; i < pinout->count; i++) {
        if (i == pinout->plain_from && slot.common) {
            drive_plain_pins(pinout, drive, &slot, levels);
            i = pinout->plain_to - 1;
        } else if (drive->enabled == BIT_UNDEFINED) {
            levels[i] = LEVEL_UNDEFINED;
        } else {
            levels[i] = drive->enabled ? driven_level(model, drive, phase, &slot, i)
                                       : held_level(model->part, &pinout->pins[i], drive, phase);
        }
    }
}

void drive_volts(const struct part *part, const struct conditions *conditions,
                 const struct settings *settings, double volts[LEVEL_COUNT])
{
    const struct supplies *supplies = &part->supplies;
    double supply = supplies->vlcd.max > 0 ? conditions->vlcd : conditions->vdd;
    double foot = supplies->vlcd4_max > 0 ? conditions->vlcd4 : 0;
    double top = supply * MAX(settings->of[SET_CONTRAST], 0) / 100;
    int bias = MAX(settings->of[SET_BIAS], 1);
    for (int step = 0; step < LEVEL_LOW; step++)
        volts[step] = foot + (top - foot) * MIN(step, bias) / bias;
    volts[LEVEL_LOW] = 0;
    volts[LEVEL_HIGH] = supplies->ports_on_vdd ? conditions->vdd : supply;
    volts[LEVEL_UNDEFINED] = NAN;
}
