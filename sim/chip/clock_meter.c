/* Measuring the external clock's rate. */
#include "sim/chip/clock_meter.h"

#include <math.h>

#define TOLERANCE 0.02

enum { WINDOW_PERIODS = 32 };

static bool agree(double a, double b)
{
    return fabs(a - b) <= TOLERANCE * a;
}

/* Times in a file are rounded, so any further digits are noise. */
static double to_five_digits(double hz)
{
    double unit = pow(10, floor(log10(hz)) - 4);
    return round(hz / unit) * unit;
}

enum meter_reading clock_meter_rise(struct clock_meter *meter, picoseconds time)
{
    if (meter->rises++ == 0)
        meter->window_start = time;
    if (meter->rises <= WINDOW_PERIODS)
        return NO_READING;

    double hz = WINDOW_PERIODS / to_seconds(MAX(time - meter->window_start, 1));
    bool is_steady = agree(hz, meter->last_reading);
    meter->last_reading = hz;
    meter->window_start = time;
    meter->rises = 1;
    if (!is_steady)
        return NO_READING;
    if (agree(hz, meter->hz))
        return SAME_RATE;
    meter->hz = to_five_digits(hz);
    return NEW_RATE;
}
