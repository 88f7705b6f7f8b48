/* The board on which firmware is run. Zero or NULL leaves each to the file, or as usual. */
#ifndef SIM_SOURCE_FIRMWARE_OPTIONS_H
#define SIM_SOURCE_FIRMWARE_OPTIONS_H

#include "models/logic.h"

/*
 * Between the values of an option that is given more than once, and whose values may hold commas.
 */
#define TEXT_SEPARATOR "\x1f"

struct firmware_options {
    const char *mcu;
    double clock;
    const char *inputs; /* "D2=1,D3=0@1s..1.2s" */
    const char *analog; /* "A0=2.5V@1s" */
    const char *serial; /* "hello\n@1s", with TEXT_SEPARATOR between them */
    const char *i2c;    /* "ds3231" or "ds1307=2025-06-01T12:00:00" */
};

#endif
