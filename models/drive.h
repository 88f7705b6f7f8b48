/* The output stage: from settings, display data and the dividers' phase to a level on each pin. */
#ifndef MODELS_DRIVE_H
#define MODELS_DRIVE_H

#include "models/dividers.h"
#include "models/model.h"
#include "models/parameters.h"

/* Everything that decides the waveforms, apart from the time. */
struct drive {
    struct settings settings;
    bit enabled; /* INH is high, or the power-on reset is over */
    bit display[MAX_DISPLAY_BITS];
};

/* What a part runs on. */
struct conditions {
    int64_t fosc; /* zero: the typical figure */
    double vdd, vlcd, vlcd4;
    struct parameters parameters; /* those that the user gave */
};

enum role {
    ROLE_UNDEFINED,
    ROLE_COMMON,
    ROLE_SEGMENT,
    ROLE_UNUSED, /* switched off by DN */
    ROLE_PORT,
    ROLE_KEY_SCAN,
    ROLE_DATA_OUT,
    ROLE_CLOCK_IN
};

/* 0 to 4 are the steps of the bias ladder; logic outputs follow them in the order of `bit`. */
typedef uint8_t pin_level;
enum { LEVEL_LOW = 5, LEVEL_HIGH, LEVEL_UNDEFINED, LEVEL_COUNT };

struct outputs {
    pin_level levels[MAX_PINS];
    double volts[LEVEL_COUNT]; /* of each level; NaN for LEVEL_UNDEFINED */
};

/* Where the counters stand. */
struct phase {
    struct dividers dividers;
    unsigned key_lines;
    bit data_out;
};

struct conditions typical_conditions(const struct part *part);

bool drives_are_equal(const struct drive *a, const struct drive *b);

enum role pin_role(const struct model *model, const struct settings *settings, int pin);

/* Whether the dividers run: enabled, awake, and with their control data written. */
bool drive_is_running(const struct drive *drive);

/* The level of a port that is set to a steady level. */
bit drive_port_bit(const struct model *model, const struct drive *drive, int pin);

void drive_levels(const struct model *model, const struct drive *drive, const struct phase *phase,
                  pin_level *levels);
void drive_volts(const struct part *part, const struct conditions *conditions,
                 const struct settings *settings, double volts[LEVEL_COUNT]);

#endif
