/* A part's pins, their roles, and the D numbers on them. */
#include "models/pinout.h"

#include <stdio.h>
#include <string.h>

static void add_role(struct pin *pin, const char *role)
{
    pin->common += name_number(role, "COM");
    pin->segment += name_number(role, "S");
    pin->port += name_number(role, "P");
    pin->key_line += name_number(role, "KS");
    pin->clock_in |= same_name(role, "OSCI");
    pin->data_out |= same_name(role, "DO");
}

static struct pin parse_pin(const char *name)
{
    struct pin pin = {0};
    char role[NAME_SIZE];
    snprintf(role, sizeof role, "%s", name);
    memcpy(pin.name, role, NAME_SIZE);

    size_t cut = strcspn(role, "/_");
    if (role[cut]) {
        pin.name[cut] = '_';
        role[cut] = '\0';
        add_role(&pin, role + cut + 1);
    }
    add_role(&pin, role);
    return pin;
}

/* D numbers run through the segment pins in order, passing over one that serves as a common. */
static void number_segments(struct pinout *pinout, const int *pin_of_segment, int duty)
{
    int bits = 0;
    for (int segment = 1; segment <= MAX_SEGMENT_PINS; segment++) {
        int index = pin_of_segment[segment];
        if (index == NO_PIN)
            continue;
        int common = pinout->pins[index].common;
        if (common == 0 || common > duty) {
            pinout->first_d[duty][index] = (int16_t)(bits + 1);
            bits += duty;
        }
    }
    pinout->display_bits[duty] = bits;
}

void pinout_build(struct pinout *pinout, const char *pins, const struct control_map *control)
{
    const struct part *part = control->part;
    int pin_of_segment[MAX_SEGMENT_PINS + 1];
    for (int segment = 0; segment <= MAX_SEGMENT_PINS; segment++)
        pin_of_segment[segment] = NO_PIN;

    *pinout = (struct pinout){.commons_descend = part->commons_descend};
    for (struct notation names = notation_start(pins); notation_next(&names);) {
        struct pin pin = parse_pin(names.name);
        pin_of_segment[pin.segment] = pinout->count;
        bool is_plain = name_number(pin.name, "S") &&
                        (!part->first_optional_pin || pin.segment < part->first_optional_pin);
        if (is_plain && pinout->plain_to == 0)
            pinout->plain_from = pinout->plain_to = pinout->count;
        pinout->plain_to += is_plain && pinout->plain_to == pinout->count;
        pinout->has_clock_in |= pin.clock_in;
        pinout->pins[pinout->count++] = pin;
    }
    if (pinout->plain_to == 0)
        pinout->plain_from = pinout->plain_to = pinout->count;
    const struct table *duties = &part->tables[control_table(control, SET_DUTY, MODE_ANY)];
    for (const struct code *code = duties->codes; code->bits; code++)
        number_segments(pinout, pin_of_segment, code->value);
}

static bool shares_a_role(const struct pin *a, const struct pin *b)
{
    return (a->common && a->common == b->common) || (a->segment && a->segment == b->segment) ||
           (a->port && a->port == b->port) || (a->key_line && a->key_line == b->key_line) ||
           (a->clock_in && b->clock_in);
}

int pinout_find(const struct pinout *pinout, const char *name)
{
    struct pin wanted = parse_pin(name);
    bool one_role = !strchr(wanted.name, '_');
    for (int i = 0; i < pinout->count; i++) {
        const struct pin *pin = &pinout->pins[i];
        if ((one_role && shares_a_role(pin, &wanted)) || same_name(pin->name, wanted.name))
            return i;
    }
    return NO_PIN;
}

int pinout_find_numbered(const struct pinout *pinout, const char *role, int number)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%s%d", role, number);
    return pinout_find(pinout, name);
}

struct crossing pinout_locate(const struct pinout *pinout, int duty, int d)
{
    for (int i = 0; duty > 0 && i < pinout->count; i++) {
        int row = d - pinout->first_d[duty][i];
        if (pinout->first_d[duty][i] && row >= 0 && row < duty)
            return (struct crossing){i, pinout->commons_descend ? duty - row : row + 1};
    }
    return (struct crossing){NO_PIN, 0};
}
