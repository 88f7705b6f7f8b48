/* Tick n falls n/hz after the origin, rounded down to the picosecond: no error accumulates. */
#ifndef MODELS_OSCILLATOR_H
#define MODELS_OSCILLATOR_H

#include "models/logic.h"

/* Above this, a second's worth of ticks times 10^12 would overflow. */
enum { MAX_FOSC = 9000000 };

struct oscillator {
    picoseconds origin;
    int64_t hz;
};

static inline picoseconds tick_time(struct oscillator oscillator, int64_t tick)
{
    return oscillator.origin + tick / oscillator.hz * SECOND +
           tick % oscillator.hz * SECOND / oscillator.hz;
}

/* The last tick at or before a time. */
static inline int64_t tick_at(struct oscillator oscillator, picoseconds time)
{
    picoseconds elapsed = time - oscillator.origin;
    return elapsed / SECOND * oscillator.hz + ((elapsed % SECOND + 1) * oscillator.hz - 1) / SECOND;
}

#endif
