/* From volts to bits: a Schmitt trigger, midway between the two levels of a signal. */
#ifndef SIM_CAPTURE_ANALOG_H
#define SIM_CAPTURE_ANALOG_H

#include "sim/capture/capture.h"

enum {
    BINS_PER_VOLT = 32,
    HISTOGRAM_VOLTS = 64,
    HISTOGRAM_BINS = 2 * HISTOGRAM_VOLTS * BINS_PER_VOLT
};

struct histogram {
    uint32_t bins[HISTOGRAM_BINS];
    uint32_t coarse[HISTOGRAM_BINS]; /* for what proves to be millivolts or a converter's codes */
};

void histogram_add(struct histogram *histogram, double volts);
void histogram_add_zeros(struct histogram *histogram, int64_t count);

/* The options win over the histogram. With none, or a flat one, the threshold is TTL's. */
void analog_set_trigger(struct channel *channel, const struct histogram *histogram,
                        const struct capture_options *options);

bit analog_level(const struct channel *channel, double volts, bit before);

#endif
