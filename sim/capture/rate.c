/* Sample rates: stated, given or guessed, and the times that they put on samples. */
#include "sim/capture/format.h"

#include <math.h>

bool capture_set_rate(struct capture *capture, double stated)
{
    capture->rate = capture->options.rate > 0 ? capture->options.rate : stated;
    if (!(capture->rate >= 1 && capture->rate <= 1e15))
        return capture_fail(capture, 0,
                            "it gives no usable sample rate, so its samples have no times; supply "
                            "the rate, as in --rate 24MHz");
    capture->sample_period = (picoseconds)ceil((double)SECOND / capture->rate);
    return true;
}

bool capture_too_long(struct capture *capture, int64_t line)
{
    return capture_fail(
        capture, line,
        "a time is past the limit of 46 days from zero; check the time unit or the sample rate");
}

/* Whole seconds are split off first, so that a double is asked only for what it holds exactly. */
bool capture_sample_time(struct capture *capture, int64_t sample, picoseconds *time)
{
    double exact = (double)sample / capture->rate;
    if (fabs(exact) >= to_seconds(TIME_LIMIT) - 1)
        return capture_too_long(capture, 0);
    int64_t seconds = (int64_t)exact;
    double rest = (double)sample - (double)seconds * capture->rate;
    *time = seconds * SECOND + llrint(rest * ((double)SECOND / capture->rate));
    return true;
}

enum { RATES_PER_DECADE = 15, USUAL_RATES = 5 * RATES_PER_DECADE };

/* From 10 kHz up to 800 MHz. */
static double usual_rate(int index)
{
    static const double steps[RATES_PER_DECADE] = {1, 1.2, 1.25, 1.5, 1.6, 2,    2.4, 2.5,
                                                   3, 3.2, 4,    5,   6,   6.25, 8};
    static const double decades[] = {1e4, 1e5, 1e6, 1e7, 1e8};
    return steps[index % RATES_PER_DECADE] * decades[index / RATES_PER_DECADE];
}

/* Files print times to the nanosecond, so an interval may be that far off its sample. */
void rate_guess_add(struct rate_guess *guess, picoseconds interval)
{
    if (interval <= 0)
        return;
    guess->intervals++;
    for (int i = 0; i < USUAL_RATES; i++) {
        double period = (double)SECOND / usual_rate(i);
        double samples = MAX(round((double)interval / period), 1);
        if (fabs((double)interval - samples * period) > MIN(1.01 * NANOSECOND, period / 4))
            guess->ruled_out[i / 64] |= UINT64_C(1) << i % 64;
    }
}

void rate_guess_apply(const struct rate_guess *guess, struct capture *capture)
{
    int slowest = 0;
    while (slowest < USUAL_RATES && guess->ruled_out[slowest / 64] >> slowest % 64 & 1)
        slowest++;
    bool found = slowest < USUAL_RATES && guess->intervals > 0;
    if (found || capture->options.rate > 0)
        capture_set_rate(capture, found ? usual_rate(slowest) : 0);
    capture->rate_is_guess = found && capture->options.rate <= 0;
}
