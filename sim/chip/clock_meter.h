/*
 * The rate of a captured clock, taken over enough periods that sampling and hiccups do not count.
 */
#ifndef SIM_CHIP_CLOCK_METER_H
#define SIM_CHIP_CLOCK_METER_H

#include "models/logic.h"

/* Start from zero. */
struct clock_meter {
    double hz; /* the last steady rate; zero until there has been one */
    double last_reading;
    picoseconds window_start;
    int rises;
};

enum meter_reading { NO_READING, SAME_RATE, NEW_RATE };

enum meter_reading clock_meter_rise(struct clock_meter *meter, picoseconds time);

#endif
