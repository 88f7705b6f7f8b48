/* The counter and the compare units of a timer, which know nothing of registers or of time. */
#ifndef FRONTENDS_AVR_COUNTER_H
#define FRONTENDS_AVR_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

enum { COMPARE_UNITS = 3 };

/* A TOP that is not fixed. */
enum { TOP_IS_OCRA, TOP_IS_OCRC = 2, TOP_IS_ICR };

struct waveform {
    enum { RESERVED_MODE, NON_PWM, FAST_PWM, PHASE_CORRECT, FREQUENCY_CORRECT } kind;
    uint16_t top;
};

enum compare_output { DISCONNECTED, TOGGLE, CLEAR, SET };

struct counter {
    struct waveform mode;
    uint16_t max, count, capture;
    bool is_falling;
    bool skips_match; /* for one tick after the count was written */
    int unit_count;
    struct compare_unit {
        uint16_t value, buffer;
        enum compare_output output;
        bool level;
    } units[COMPARE_UNITS];
};

/* The flags that a tick raises. Bit N is the match of unit N. */
enum { COUNTER_OVERFLOW = 1 << COMPARE_UNITS, COUNTER_CAPTURE = 2 << COMPARE_UNITS };

/* By the WGM bits. */
struct waveform waveform_of(bool is_wide, unsigned number);

void counter_set_mode(struct counter *counter, struct waveform mode);
void counter_set_compare(struct counter *counter, int unit, uint16_t value);
/* By the COM bits. */
void counter_set_output(struct counter *counter, int unit, unsigned bits);
void counter_force_match(struct counter *counter, int unit);

/* How many of the next ticks will do nothing but count; counter_skip() makes some of those. */
unsigned counter_quiet_ticks(const struct counter *counter);
void counter_skip(struct counter *counter, unsigned ticks);

unsigned counter_tick(struct counter *counter);

#endif
