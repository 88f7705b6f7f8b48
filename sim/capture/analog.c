/* Voltages into levels. */
#include "sim/capture/analog.h"

#include <math.h>

#define TTL_THRESHOLD 1.4
#define SMALLEST_SWING 0.25
#define HYSTERESIS_SHARE 0.2

/* With more samples than this past the histogram's ends, the numbers are not volts. */
enum { MOST_SPIKES = 8, COARSENESS = 128 };

static void count_in(uint32_t *bins, double volts)
{
    double bin = (volts + HISTOGRAM_VOLTS) * BINS_PER_VOLT + 0.5;
    uint32_t *count = &bins[(int)MIN(MAX(bin, 0), HISTOGRAM_BINS - 1)];
    *count += *count < UINT32_MAX;
}

void histogram_add(struct histogram *histogram, double volts)
{
    if (!isfinite(volts))
        return;
    count_in(histogram->bins, volts);
    count_in(histogram->coarse, volts / COARSENESS);
}

void histogram_add_zeros(struct histogram *histogram, int64_t count)
{
    histogram->bins[HISTOGRAM_BINS / 2] = histogram->coarse[HISTOGRAM_BINS / 2] =
        (uint32_t)MIN(count, UINT32_MAX);
}

static double bin_volts(int bin)
{
    return (double)bin / BINS_PER_VOLT - HISTOGRAM_VOLTS;
}

static int median_bin(const uint32_t *bins, int first, int last)
{
    uint64_t total = 0;
    for (int bin = first; bin <= last; bin++)
        total += bins[bin];
    for (uint64_t below = bins[first]; 2 * below < total;)
        below += bins[++first];
    return first;
}

/* Otsu's method: the cut that best separates two groups. A lone spike has too little weight. */
static int best_cut(const uint32_t *bins)
{
    double total = 0;
    double total_sum = 0;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        total += bins[bin];
        total_sum += (double)bin * bins[bin];
    }
    int cut = -1;
    double best = 0;
    double below = 0;
    double below_sum = 0;
    for (int bin = 0; bin < HISTOGRAM_BINS - 1; bin++) {
        below += bins[bin];
        below_sum += (double)bin * bins[bin];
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
static bool has_two_levels(const uint32_t *bins, int low, int high)
{
    uint64_t total = 0;
    uint64_t between = 0;
    int margin = (high - low) / 4;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        total += bins[bin];
        between += bin > low + margin && bin < high - margin ? bins[bin] : 0;
    }
    double swing = bin_volts(high) - bin_volts(low);
    return swing >= 1 || (swing >= SMALLEST_SWING && between * 20 < total);
}

static bool find_levels(const uint32_t *bins, double *low_volts, double *high_volts)
{
    int cut = best_cut(bins);
    if (cut < 0)
        return false;
    int low = median_bin(bins, 0, cut);
    int high = median_bin(bins, cut + 1, HISTOGRAM_BINS - 1);
    *low_volts = bin_volts(low);
    *high_volts = bin_volts(high);
    return has_two_levels(bins, low, high);
}

void analog_set_trigger(struct channel *channel, const struct histogram *histogram,
                        const struct capture_options *options)
{
    double threshold = TTL_THRESHOLD;
    double hysteresis = histogram ? 2 * TTL_THRESHOLD * HYSTERESIS_SHARE : 0;
    double low = 0;
    double high = 0;
    bool is_volts =
        !histogram || MAX(histogram->bins[0], histogram->bins[HISTOGRAM_BINS - 1]) <= MOST_SPIKES;
    bool found =
        histogram && find_levels(is_volts ? histogram->bins : histogram->coarse, &low, &high);
    low *= is_volts ? 1 : COARSENESS;
    high *= is_volts ? 1 : COARSENESS;
    if (found) {
        threshold = (low + high) / 2;
        hysteresis = (high - low) * HYSTERESIS_SHARE;
    }
    channel->has_levels = found && is_volts;
    channel->low_volts = low;
    channel->high_volts = high;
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
