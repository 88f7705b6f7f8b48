#include "sim/capture/analog.h"

#include <math.h>

#define TTL_THRESHOLD 1.4
#define SMALLEST_SWING 0.25
#define HYSTERESIS_SHARE 0.2

void histogram_add(struct histogram *histogram, double volts)
{
    double bin = (volts + HISTOGRAM_VOLTS) * BINS_PER_VOLT + 0.5;
    if (isnan(bin))
        return;
    uint32_t *count = &histogram->bins[(int)fmin(fmax(bin, 0), HISTOGRAM_BINS - 1)];
    *count += *count < UINT32_MAX;
}

static double bin_volts(int bin)
{
    return (double)bin / BINS_PER_VOLT - HISTOGRAM_VOLTS;
}

static int median_bin(const struct histogram *histogram, int first, int last)
{
    uint64_t total = 0;
    for (int bin = first; bin <= last; bin++)
        total += histogram->bins[bin];
    for (uint64_t below = histogram->bins[first]; 2 * below < total;)
        below += histogram->bins[++first];
    return first;
}

/* Otsu's method: the cut that best separates two groups. A lone spike has too little weight. */
static int best_cut(const struct histogram *histogram)
{
    double total = 0;
    double total_sum = 0;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        total += histogram->bins[bin];
        total_sum += (double)bin * histogram->bins[bin];
    }
    int cut = -1;
    double best = 0;
    double below = 0;
    double below_sum = 0;
    for (int bin = 0; bin < HISTOGRAM_BINS - 1; bin++) {
        below += histogram->bins[bin];
        below_sum += (double)bin * histogram->bins[bin];
        if (below == 0 || below == total)
            continue;
        double gap = (total_sum - below_sum) / (total - below) - below_sum / below;
        /* The square root keeps a brief pulse from losing to the noise of a long idle. */
        double score = sqrt(below * (total - below)) * gap * gap;
        if (score > best) {
            best = score;
            cut = bin;
        }
    }
    return cut;
}

/* Noise alone fills the middle between its two halves; a logic signal only passes through. */
static bool has_two_levels(const struct histogram *histogram, int low, int high)
{
    uint64_t total = 0;
    uint64_t between = 0;
    int margin = (high - low) / 4;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        total += histogram->bins[bin];
        between += bin > low + margin && bin < high - margin ? histogram->bins[bin] : 0;
    }
    double swing = bin_volts(high) - bin_volts(low);
    return swing >= 1 || (swing >= SMALLEST_SWING && between * 20 < total);
}

void analog_set_trigger(struct channel *channel, const struct histogram *histogram,
                        const struct capture_options *options)
{
    double threshold = TTL_THRESHOLD;
    double hysteresis = histogram ? 2 * TTL_THRESHOLD * HYSTERESIS_SHARE : 0;
    int cut = histogram ? best_cut(histogram) : -1;
    if (cut >= 0) {
        int low = median_bin(histogram, 0, cut);
        int high = median_bin(histogram, cut + 1, HISTOGRAM_BINS - 1);
        channel->has_levels = has_two_levels(histogram, low, high);
        channel->low_volts = bin_volts(low);
        channel->high_volts = bin_volts(high);
    }
    if (channel->has_levels) {
        threshold = (channel->low_volts + channel->high_volts) / 2;
        hysteresis = (channel->high_volts - channel->low_volts) * HYSTERESIS_SHARE;
    }
    threshold = options->has_threshold ? options->threshold : threshold;
    hysteresis = options->has_hysteresis ? options->hysteresis : hysteresis;
    channel->analog = true;
    channel->low = threshold - hysteresis / 2;
    channel->high = threshold + hysteresis / 2;
}

bit analog_level(const struct channel *channel, double volts, bit before)
{
    if (isnan(volts))
        return BIT_UNDEFINED;
    if (before > 1)
        return volts > (channel->low + channel->high) / 2;
    return before ? volts >= channel->low : volts > channel->high;
}
