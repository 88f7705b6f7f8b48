/* Numbers and quantities from text. Decimal digits become integer time with no double between. */
#ifndef SIM_BASE_UNITS_H
#define SIM_BASE_UNITS_H

#include "models/logic.h"

/* digits * 10^exponent */
struct decimal {
    int64_t digits;
    int exponent;
};

/* Reads a number whose decimal mark is '.' or ','. Returns what follows it, or NULL. */
const char *scan_decimal(const char *text, struct decimal *number);

/* The same for a text that is nothing but the number. */
bool parse_decimal(const char *text, struct decimal *number);

double decimal_value(struct decimal number);

/* number * 10^shift, rounded. False if that is past TIME_LIMIT. */
bool decimal_scaled(struct decimal number, int shift, int64_t *result);

/* The power of ten that turns a unit (s, ms, ..., fs) into picoseconds. */
bool time_unit_shift(const char *unit, int *shift);

bool parse_time(const char *text, picoseconds *time); /* 250ms, 1.5 s, 2min; bare: seconds */
bool parse_hertz(const char *text, double *hz);       /* 38kHz, 2.4 MHz, 24MS/s; bare: hertz */
bool parse_volts(const char *text, double *volts);    /* 3.3, 3.3V, 50mV */
bool parse_ohms(const char *text, double *ohms);      /* 470, 2.2k, 1 Mohm */
bool parse_farads(const char *text, double *farads);  /* 75pF, 47n, 0.1 uF; bare: farads */
bool parse_integer(const char *text, int64_t *integer);

/* 2022-06-24T18:51:08.852112100+00:00, as whole seconds since 1970 and the picoseconds after. */
bool parse_iso_time(const char *text, int64_t *seconds, picoseconds *fraction);

#endif
