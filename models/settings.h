/* What a part's control bits mean, in terms that are common to the whole family. */
#ifndef MODELS_SETTINGS_H
#define MODELS_SETTINGS_H

#include "models/logic.h"

enum { MAX_PORTS = 12, MAX_PWM_CHANNELS = 6, PWM_STEPS = 64, KEY_LINES = 6 };

enum setting {
    SET_DUTY,           /* commons scanned: 4 for 1/4 duty */
    SET_BIAS,           /* steps of the voltage ladder: 3 for 1/3 bias */
    SET_CONTRAST,       /* the top of the ladder, in percent of the supply */
    SET_FRAME,          /* ticks in one scan */
    SET_BLANK,          /* every segment gets the off waveform */
    SET_POWER_SAVE,     /* the oscillator stops and the glass is grounded */
    SET_EXTERNAL_CLOCK, /* ticks come from the OSC pin */
    SET_SLOW_CLOCK,     /* and are expected at 38 kHz */
    SET_OPTIONAL_PINS,  /* the segment pins that DN switches are in use */
    SET_KEY_SEGMENTS,   /* how many key scan pins, from KS1 up, drive segments instead */
    SET_WAKE_LINES,     /* how many key scan pins, from KS6 down, stand high */
    SET_PORT_COUNT,     /* how many pins, from P1 up, may be ports */
    SET_PWM_PERIOD,     /* ticks */
    SET_LOW_CURRENT,    /* a weaker bias ladder, with the same ideal levels */
    SET_KEY_LINE,       /* for each key scan pin: it may go high */
    SET_PORT = SET_KEY_LINE + KEY_LINES,   /* an enum port_function for each port */
    SET_LEVEL = SET_PORT + MAX_PORTS,      /* 0, 1 or LEVEL_FROM_DISPLAY for each port */
    SET_PWM_WIDTH = SET_LEVEL + MAX_PORTS, /* 1 to PWM_STEPS for each channel */
    SETTING_COUNT = SET_PWM_WIDTH + MAX_PWM_CHANNELS
};

/* Numbered from 1, as in the datasheets. */
#define KEY_LINE(n) (SET_KEY_LINE + (n)-1)
#define PORT(n) (SET_PORT + (n)-1)
#define LEVEL(n) (SET_LEVEL + (n)-1)
#define PWM_WIDTH(n) (SET_PWM_WIDTH + (n)-1)
#define AS_PWM(n) (AS_FIRST_PWM + (n)-1)

enum port_function { AS_SEGMENT, AS_LEVEL, AS_CLOCK_BY_2, AS_CLOCK_BY_8, AS_FIRST_PWM };
enum { LEVEL_FROM_DISPLAY = 2 };

/* A setting with no value is negative, and says why. */
enum { UNWRITTEN = -1, RESERVED = -2 };

/* A part with two sets of transfers follows the set that last carried control data. */
enum mode { MODE_ANY, MODE_NORMAL, MODE_SIMPLE };

struct settings {
    int16_t of[SETTING_COUNT];
    int16_t mode;
};

/* One row of a datasheet's table. 'x' matches either bit; the first row that matches counts. */
struct code {
    const char *bits;
    int value;
};

struct table {
    int setting;
    const char *bits; /* the column heads, in the notation */
    const struct code *codes;
    enum mode mode;
};

#define CODES(...) ((const struct code[]){__VA_ARGS__, {NULL, 0}})
#define ALWAYS(value) "", CODES({"", value})

/* In place of 64 rows: the bits, least significant first, plus one. */
#define PULSE_WIDTHS NULL

static inline int pwm_channel(int function)
{
    return function >= AS_FIRST_PWM ? function - AS_FIRST_PWM + 1 : 0;
}

/* 0 while the settings do not give one. */
static inline int half_slot_ticks(const struct settings *settings)
{
    int frame = settings->of[SET_FRAME];
    int duty = settings->of[SET_DUTY];
    return frame > 0 && duty > 0 ? frame / (2 * duty) : 0;
}

#endif
