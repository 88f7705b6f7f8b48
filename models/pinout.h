/* A part's output pins, and which D bit belongs to which crossing of them. */
#ifndef MODELS_PINOUT_H
#define MODELS_PINOUT_H

#include "models/control.h"

enum { MAX_PINS = 136, MAX_SEGMENT_PINS = 129, MAX_DUTY = 10, MAX_DISPLAY_BITS = 1024 };
enum { NO_PIN = -1 };

/* Each number is zero if the pin cannot take that role. */
struct pin {
    char name[NAME_SIZE]; /* with '_' for the datasheet's '/' */
    int common, segment, port, key_line;
    bool clock_in, data_out;
};

struct pinout {
    int count;
    struct pin pins[MAX_PINS];
    int plain_from, plain_to; /* the pins between, the bulk of them, only ever drive segments */
    bool commons_descend, has_clock_in;
    int display_bits[MAX_DUTY + 1];
    int16_t first_d[MAX_DUTY + 1][MAX_PINS]; /* zero: no segment pin in that duty */
};

/* Where a segment of the glass lies. */
struct crossing {
    int pin;    /* the segment pin's index, or NO_PIN */
    int common; /* from 1 */
};

/* `pins` is in the notation; `control` says which duties there are. */
void pinout_build(struct pinout *pinout, const char *pins, const struct control_map *control);

/* By whole name or by any one role: "S1_P1", "S1/P1", "S1" or "P1". */
int pinout_find(const struct pinout *pinout, const char *name);
int pinout_find_numbered(const struct pinout *pinout, const char *role, int number);

struct crossing pinout_locate(const struct pinout *pinout, int duty, int d);

/* The D number at a crossing, or 0 if that duty has none there. */
static inline int pinout_d_number(const struct pinout *pinout, int duty, struct crossing at)
{
    if (duty <= 0 || at.pin == NO_PIN || at.common > duty || !pinout->first_d[duty][at.pin])
        return 0;
    int row = pinout->commons_descend ? duty - at.common : at.common - 1;
    return pinout->first_d[duty][at.pin] + row;
}

#endif
