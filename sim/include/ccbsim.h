/*
 * libccbsim: models of the Sanyo/onsemi LCD drivers on the CCB bus.
 *
 * Create a chip, feed it timestamped input changes, and read its pins and latches or have their
 * changes called back. Chips share nothing, so any number can sit on one bus or in separate
 * threads. The library never prints and never exits.
 */
#ifndef CCBSIM_H
#define CCBSIM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct ccbsim ccbsim;

/* Picoseconds since power-on, up to 46 days. */
typedef int64_t ccbsim_time;

#define CCBSIM_NS INT64_C(1000)
#define CCBSIM_US INT64_C(1000000)
#define CCBSIM_MS INT64_C(1000000000)
#define CCBSIM_S INT64_C(1000000000000)
#define CCBSIM_NEVER INT64_MAX

/* A call that fails changes nothing. */
typedef enum {
    CCBSIM_OK,
    CCBSIM_BAD_ARGUMENT,
    CCBSIM_BAD_TIME,   /* before the chip's present time, or past 46 days */
    CCBSIM_WRONG_STATE /* configuring a chip that has started, or driving one from its callback */
} ccbsim_status;

typedef enum { CCBSIM_LOW, CCBSIM_HIGH, CCBSIM_UNDEFINED } ccbsim_level;
typedef enum { CCBSIM_CE, CCBSIM_CL, CCBSIM_DI, CCBSIM_INH, CCBSIM_OSC } ccbsim_input;

typedef enum {
    CCBSIM_FOSC,         /* hertz; the part's typical figure by default */
    CCBSIM_VDD,          /* volts; 5 by default */
    CCBSIM_VLCD,         /* volts; 5 by default, 8 on the LC75878 */
    CCBSIM_VLCD4,        /* volts; 0 by default */
    CCBSIM_SAMPLE_PERIOD /* seconds by which a measured time may fall short; 0 by default */
} ccbsim_parameter;

/* The library owns these, and may add fields at the end. */
typedef struct {
    const char *code; /* "tds", "length", ... */
    const char *message;
    int is_warning; /* else a note */
    int64_t count;
    ccbsim_time first;
} ccbsim_diagnostic;

/* Callbacks may read the chip but not drive it. `volts` is NaN while the pin is undefined. */
typedef void ccbsim_pin_callback(void *user, ccbsim_time time, int pin, double volts);
typedef void ccbsim_diagnostic_callback(void *user, const ccbsim_diagnostic *diagnostic);

const char *ccbsim_version(void);

/* The parts' names, from index 0; NULL past the last. */
const char *ccbsim_part_name(int index);

/* A chip at power-on. NULL if there is no such part, or no memory. */
ccbsim *ccbsim_create(const char *part);
void ccbsim_destroy(ccbsim *chip);

/* Before the chip is first driven. */
ccbsim_status ccbsim_configure(ccbsim *chip, ccbsim_parameter parameter, double value);

/*
 * Advances to `time` and changes an input. Changes at one time apply in the order of the calls.
 * INH starts high and the rest low. Until OSC is first set, fosc stands in for an external clock.
 */
ccbsim_status ccbsim_set_input(ccbsim *chip, ccbsim_time time, ccbsim_input input,
                               ccbsim_level level);

/* Presses or releases key 1 to 30 (KD1 to KD30) of a part that scans keys. */
ccbsim_status ccbsim_set_key(ccbsim *chip, ccbsim_time time, int key, int pressed);

/* With no pin callback, any span costs the same. */
ccbsim_status ccbsim_advance(ccbsim *chip, ccbsim_time time);

/* Advances to the next tick of fosc, whether or not the chip is counting them. */
ccbsim_status ccbsim_tick(ccbsim *chip);

/* Ends the run, reporting the faults that only its end can show. */
ccbsim_status ccbsim_finish(ccbsim *chip);

ccbsim_time ccbsim_now(const ccbsim *chip);

/* No output changes before this unless an input does. */
ccbsim_time ccbsim_next_change(ccbsim *chip);

/* Output pins count from 0 and are named as in a dump: COM1, S1_P1, DO. NULL past the last. */
const char *ccbsim_pin_name(const ccbsim *chip, int pin);

/* By whole name or by one role ("S1", "P1"); -1 if there is none. */
int ccbsim_pin_find(const ccbsim *chip, const char *name);

/* NaN while undefined, or if there is no such pin. */
double ccbsim_pin_volts(ccbsim *chip, int pin);

/* A latched bit by its datasheet name: "D17", "CT0". Undefined if unwritten or unknown. */
ccbsim_level ccbsim_latch(const ccbsim *chip, const char *name);

/* 1 if the part has a bit of that name, in any duty; else 0. */
int ccbsim_has_latch(const ccbsim *chip, const char *name);

/* How many transfers the chip has latched, or has answered with its keys. */
int64_t ccbsim_transfers(const ccbsim *chip);

/* Called for each change from now on. NULL stops the calls. */
void ccbsim_on_pin_change(ccbsim *chip, ccbsim_pin_callback *callback, void *user);

/* Called the first time that each problem is found; repeats are only counted. */
void ccbsim_on_diagnostic(ccbsim *chip, ccbsim_diagnostic_callback *callback, void *user);

/* The problems so far, from index 0; NULL past the last. Valid until the next call on the chip. */
const ccbsim_diagnostic *ccbsim_diagnostic_at(ccbsim *chip, int index);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
