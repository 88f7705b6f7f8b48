/* Sample rates: stated, given or guessed, and the times that they put on samples. */
#include "sim/base/memory.h"
#include "sim/capture/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool capture_set_rate(struct capture *capture, double stated)
{
    capture->rate = capture->options.rate > 0 ? capture->options.rate : stated;
    if (!(capture->rate >= 1 && capture->rate <= 1e15))
        return capture_fail(capture, 0,
                            "it gives no usable sample rate, so its samples have no times; supply "
                            "the rate, as in --rate 24MHz");
    capture->clock.samples = 0;
    capture->sample_period = (picoseconds)ceil((double)SECOND / capture->rate);
    return true;
}

bool capture_too_long(struct capture *capture, int64_t line)
{
    return capture_fail(
        capture, line,
        "a time is past the limit of 46 days from zero; check the time unit or the sample rate");
}

bool capture_set_clock(struct capture *capture, int64_t sample)
{
    double rate = capture->rate;
    double seconds = trunc((double)sample / rate);
    if (fabs(seconds) >= to_seconds(TIME_LIMIT) - 1)
        return capture_too_long(capture, 0);
    capture->clock = (struct sample_clock){seconds * rate, sample < 0 ? 0 : rate,
                                           (double)SECOND / rate, (int64_t)seconds * SECOND};
    return true;
}

enum { RATES_PER_DECADE = 15, USUAL_RATES = 5 * RATES_PER_DECADE, ENOUGH_INTERVALS = 4096 };

/* From 10 kHz up to 800 MHz. */
static double usual_rate(int index)
{
    static const double steps[RATES_PER_DECADE] = {1, 1.2, 1.25, 1.5, 1.6, 2,    2.4, 2.5,
                                                   3, 3.2, 4,    5,   6,   6.25, 8};
    static const double decades[] = {1e4, 1e5, 1e6, 1e7, 1e8};
    return steps[index % RATES_PER_DECADE] * decades[index / RATES_PER_DECADE];
}

/* Files print times to the nanosecond, so an interval may be that far off its sample. */
static bool fits_rate(const picoseconds *intervals, int count, double rate)
{
    double period = (double)SECOND / rate;
    for (int i = 0; i < count; i++) {
        double samples = MAX(round((double)intervals[i] / period), 1);
        if (fabs((double)intervals[i] - samples * period) > MIN(1.01 * NANOSECOND, period / 4))
            return false;
    }
    return true;
}

/* Between changes of level only: the ends of a capture, or of a gap, need not fall on a sample. */
static int read_intervals(struct capture *capture, picoseconds intervals[ENOUGH_INTERVALS])
{
    struct edge *edges = allocate(EDGE_BATCH + (size_t)capture->channel_count, sizeof *edges);
    bit *levels = allocate((size_t)capture->channel_count + 1, sizeof *levels);
    memset(levels, BIT_UNDEFINED, (size_t)capture->channel_count);
    picoseconds last = NEVER;
    int count = 0;
    for (size_t read = 0; count < ENOUGH_INTERVALS && !failed(capture->error) &&
                          (read = capture->format->read(capture, edges));) {
        for (const struct edge *edge = edges; edge < edges + read; edge++) {
            bool toggles = levels[edge->channel] + edge->level == 1;
            levels[edge->channel] = edge->level;
            if (toggles && edge->time > last && count < ENOUGH_INTERVALS)
                intervals[count++] = edge->time - last;
            last = toggles ? edge->time : last;
        }
    }
    free(levels);
    free(edges);
    return count;
}

bool capture_guess_rate(struct capture *capture)
{
    if (capture->options.rate > 0)
        return capture_set_rate(capture, 0);
    picoseconds intervals[ENOUGH_INTERVALS];
    int count = capture_restart(capture, false) ? read_intervals(capture, intervals) : 0;
    for (int i = 0; i < USUAL_RATES && count > 0 && !capture->rate_is_guess; i++)
        if (fits_rate(intervals, count, usual_rate(i)))
            capture->rate_is_guess = capture_set_rate(capture, usual_rate(i));
    return !failed(capture->error);
}
