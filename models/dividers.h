/* The counters behind the scan, the PWM and the clock output. Any span costs the same. */
#ifndef MODELS_DIVIDERS_H
#define MODELS_DIVIDERS_H

#include "models/settings.h"

/* All zero while they are held reset. */
struct dividers {
    int half_slot;  /* 0 and 1 are COM1's */
    int ticks_left; /* in that half-slot; zero while there is no valid frame rate */
    int pwm_tick;
    int pwm_period; /* the one in progress, which a new setting does not cut short */
    int clock_tick; /* 0 to 7 */
};

/* Call when the dividers are released, and whenever the settings change while they run. */
void dividers_retune(struct dividers *dividers, const struct settings *settings);
void dividers_advance(struct dividers *dividers, const struct settings *settings, int64_t ticks);

/* What a port with a PWM or clock function puts out now. */
bit dividers_port(const struct dividers *dividers, const struct settings *settings, int function);

/* Ticks until that may change; 0 if it never will. */
int dividers_port_wait(const struct dividers *dividers, const struct settings *settings,
                       int function);

#endif
