/*
 * A bench for one chip. It knows only the public interface, and its transfers are copied from the
 * datasheets, so nothing that it expects comes from the models' own tables.
 */
#ifndef TESTBENCH_UNIT_RIG_H
#define TESTBENCH_UNIT_RIG_H

#include "ccbsim.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include <cmocka.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

enum { RIG_MAX_BITS = 256, RIG_MAX_NAMES = 128 };

/* One part in one duty. */
struct sheet {
    const char *name;
    int address, duty, fosc;
    const char *selects_duty; /* the control bit to set for it, or NULL */
    int frame;                /* ticks, with every control bit zero */
    int display_bits;
    const char *transfers[7];
};

/* "lc75809-simple" is that part's simple mode. */
const struct sheet *sheet_of(const char *name, int duty);
const struct sheet *sheet_at(int index);

struct rig {
    ccbsim *chip;
    const struct sheet *sheet;
    ccbsim_time half; /* of a CL period */
    bool idles_high;
    bool display[737];
    char ones[RIG_MAX_NAMES][8]; /* the control bits that are 1 */
    ccbsim_time tick_zero;
};

/* One rig is live at a time; opening the next closes it. */
struct rig *rig_open(const struct sheet *sheet);
int rig_close(void **state);

bool rig_is(const struct rig *rig, const char *part);

/* rig_set(rig, "CT0 CT1 CT2", "110") */
void rig_set(struct rig *rig, const char *names, const char *digits);

void rig_input(const struct rig *rig, ccbsim_time after, ccbsim_input input, int level);
void rig_clock(const struct rig *rig, const char *digits);
void rig_address(const struct rig *rig, int address);
void rig_send(const struct rig *rig, int address, const char *digits);
ccbsim_time rig_send_time(const struct rig *rig, const char *digits);

/* The digits of the nth transfer; false if there is none. */
bool rig_block(const struct rig *rig, int index, char digits[RIG_MAX_BITS]);
void rig_refresh(const struct rig *rig);

/* Sends everything with INH low, then raises it: that is tick zero. */
void rig_start(struct rig *rig);

/* To the middle of a tick. */
void rig_go_to(const struct rig *rig, long tick);

double rig_volts(const struct rig *rig, const char *pin);
double rig_numbered(const struct rig *rig, const char *role, int number);

/* Steps tick by tick, and measures a pin from one rise to its peak to the next. */
struct pulse {
    int period, high;
};
struct pulse rig_measure(const struct rig *rig, const char *pin, double peak);

/* NULL if there is none. */
const ccbsim_diagnostic *rig_diagnostic(const struct rig *rig, const char *code);
int rig_warnings(const struct rig *rig);

#define assert_volts(actual, expected) check_volts(actual, expected, __FILE__, __LINE__)
void check_volts(double actual, double expected, const char *file, int line);

/* This needs no rig. cmocka's own comparison lets NaN pass for anything. */
#define assert_near(actual, expected) check_near(actual, expected, __FILE__, __LINE__)
void check_near(double actual, double expected, const char *file, int line);

#endif
