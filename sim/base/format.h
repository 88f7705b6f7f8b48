/* Numbers for people to read. No locale has a say, and nothing is allocated. */
#ifndef SIM_BASE_FORMAT_H
#define SIM_BASE_FORMAT_H

#include "models/logic.h"

/* Returned by value, so that `time_words(t).text` can stand in an argument list. */
struct words {
    char text[96];
};

PRINTF_LIKE(1) struct words words_of(const char *format, ...);

struct words fixed_words(double value, int decimals); /* 99.0 */
struct words short_words(double value, int decimals); /* 99, with trailing zeros dropped */
struct words time_words(picoseconds time);            /* 1.204 s, 160 ns */
struct words hertz_words(double hz);                  /* 38 kHz */
struct words volt_words(double volts);                /* 3.333 V, or "undefined" */
struct words millivolt_words(double volts);           /* 51.2 mV */
struct words ohm_words(double ohms);                  /* 2.2 kohm */
struct words farad_words(double farads);              /* 47 nF */

static inline const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

/* A line that is built piece by piece. Whatever does not fit is cut, and "..." says so. */
struct line {
    size_t length;
    char text[512];
};

PRINTF_LIKE(2) void line_add(struct line *line, const char *format, ...);

/* The same, after a comma unless it comes first. */
PRINTF_LIKE(2) void line_item(struct line *line, const char *format, ...);

/* Adds the numbers, from 1, of the bits equal to `wanted`: "D1 D5-D9". Returns how many. */
int line_ranges(struct line *line, const char *prefix, const bit *bits, int count, bit wanted);

#endif
