/*
 * Width alone does not make a glitch: firmware may give a clock of 125 ns every 4 us. But a pulse
 * inside a transfer that reads as well without it is none of its clocks. So ever wider filters are
 * tried, and one is kept if it drops such a pulse.
 */
#include "sim/bus/glitches.h"

#include "sim/base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FAR_SHORTER = 3, MOST_TRIALS = 8 };

/* With no clock to go by: ringing dies away within a microsecond, or shows as a sample or two. */
static picoseconds widest_filter(const struct survey *survey)
{
    if (survey->weighing.answer == MODELLED && survey->census.widest_clock > 0)
        return survey->census.widest_clock / FAR_SHORTER;
    return survey->search.is_design && !wiring_has_bus(&survey->wiring)
               ? 0
               : MAX(MICROSECOND, 3 * survey->capture->sample_period);
}

static bool is_sure_of_wires(const struct survey *survey)
{
    return survey->capture->is_live ||
           (is_beyond_doubt(&survey->weighing) &&
            count_mistakes(survey->search.best.circumstances.reading) == 0);
}

static picoseconds shortest_pulse(const struct survey *survey)
{
    picoseconds shortest = MIN(survey->shortest, survey->census.shortest_bit);
    /* Glitches on the true CE may have let another channel win. */
    if (!is_sure_of_wires(survey) && !survey->search.is_design)
        shortest = MIN(shortest, survey->search.shortest);
    return MIN(shortest, TIME_LIMIT);
}

/* Over the same stretch of the capture, so that the two can be compared. */
static void try_filter(struct survey *trial, const struct survey *survey,
                       const struct wiring *wiring, picoseconds filter)
{
    *trial = *survey;
    if (!is_sure_of_wires(survey))
        trial->wiring = *wiring;
    trial->wiring.glitch = filter;
    if (!is_sure_of_wires(survey))
        survey_find_wires(trial, A_GOOD_WAY);
    survey_take_census(trial, survey->weighing.answer == MODELLED ? survey->end : NEVER);
}

/* One bus may have two clocks, as when key reads are quicker than writes. */
static bool spoils_transfers(const struct survey *trial, const struct survey *survey)
{
    const struct choice *ours = &trial->search.best;
    const struct choice *theirs = &survey->search.best;
    return memcmp(ours->channels, theirs->channels, sizeof ours->channels) == 0 &&
           ours->circumstances.reading.framing == theirs->circumstances.reading.framing &&
           (trial->census.sizable < survey->census.sizable ||
            trial->census.exact < survey->census.exact ||
            trial->census.whole < survey->census.whole);
}

static bool reads_as_well(const struct survey *trial, const struct survey *survey)
{
    const struct weighing *ours = &trial->weighing;
    const struct weighing *theirs = &survey->weighing;
    if (trial->census.has_lost_a_byte)
        return false;
    if (ours->answer != theirs->answer)
        return ours->answer > theirs->answer;
    if (spoils_transfers(trial, survey))
        return false;
    if (ours->answer != MODELLED)
        return ours->bits > theirs->bits || are_close(ours, theirs);
    /* Not bits of evidence: those grow with the kinds of transfer, which glitches add to. */
    return trial->census.fitting != survey->census.fitting
               ? trial->census.fitting > survey->census.fitting
               : ours->drivers[0].transfers >= theirs->drivers[0].transfers;
}

static int64_t count_glitches(const struct survey *survey)
{
    const int64_t *on = survey->census.glitches;
    return on[WIRE_CE] + on[WIRE_CL] + on[WIRE_DI];
}

static bool drops_glitches(const struct survey *trial, const struct survey *survey)
{
    return trial->weighing.answer != NO_TRAFFIC && count_glitches(trial) > count_glitches(survey) &&
           trial->census.first_glitch <= trial->question->until &&
           trial->census.widest_clock >= FAR_SHORTER * trial->wiring.glitch;
}

/* Glitches vary in width, so a filter has a margin, unless that takes real pulses with it. */
bool look_past_glitches(struct survey *survey, const struct wiring *wiring)
{
    struct survey *trial = NEW(struct survey);
    picoseconds shortest = shortest_pulse(survey);
    bool has_margin = true;
    for (int i = 0; i < MOST_TRIALS; i++) {
        picoseconds least_margin = MAX(survey->capture->sample_period / 2, shortest / 32) + 1;
        picoseconds filter = shortest + (has_margin ? shortest / 4 + 1 : least_margin);
        if (shortest >= widest_filter(survey))
            break;
        filter = MIN(filter, widest_filter(survey));
        try_filter(trial, survey, wiring, filter);
        bool is_harmless = reads_as_well(trial, survey);
        if (!is_harmless && is_sure_of_wires(survey)) {
            if (!has_margin || least_margin > shortest / 4)
                break;
            has_margin = false;
            continue;
        }
        if (is_harmless && drops_glitches(trial, survey))
            *survey = *trial;
        shortest =
            MAX(shortest_pulse(trial), survey->weighing.answer == MODELLED ? filter : 2 * filter);
    }
    free(trial);
    return count_glitches(survey) > 0;
}

static picoseconds breach(const struct frame *frame, enum limit limit)
{
    return frame->violations[limit].count > 0 ? frame->violations[limit].measured : NEVER;
}

/* Pulses of DI are not timed, but one that a clock takes ends unusually soon after that clock. */
void glitch_watch_add(struct glitch_watch *watch, const struct survey *survey,
                      const struct receiver *receiver)
{
    const struct frame *frame = &receiver->frame;
    picoseconds brief = widest_filter(survey);
    bool is_on_ce =
        MIN(frame->end - receiver->ce_rise, receiver->ce_rise - watch->last_end) < brief;
    bool is_on_cl = receiver->shortest_pulse < MIN(survey->shortest / 2, brief) ||
                    MIN(breach(frame, TPHI_HIGH), breach(frame, TPHI_LOW)) < brief / 2;
    bool is_on_di = frame->shortest_hold < MIN(watch->usual_hold / 2, brief);
    watch->last_end = frame->end;
    if (frame->end > survey->end)
        watch->has_hint |= is_on_ce || is_on_cl || is_on_di;
    else if (frame->address != NO_ADDRESS)
        watch->usual_hold = MAX(watch->usual_hold, frame->shortest_hold);
}

/* A file's times are rounded, so a sample at 24 MHz may be 41 ns in it. */
static struct words width_words(const struct capture *capture, picoseconds width)
{
    double exact = to_seconds(width);
    if (capture->rate > 0 && !capture->rate_is_guess)
        exact = MAX(round(exact * capture->rate), 1) / capture->rate;
    picoseconds unit = width < 10 * NANOSECOND ? 1 : NANOSECOND;
    return time_words(llround(exact * SECOND / (double)unit) * unit);
}

static struct line describe_glitches(const struct survey *survey)
{
    struct line line = {0};
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        const struct glitches *glitches = &survey->glitches[wire];
        if (survey->census.glitches[wire] == 0)
            continue;
        /* Between transfers, short pulses on CL and DI may be another device's. */
        int64_t count = wire == WIRE_CE ? glitches->count : survey->census.glitches[wire];
        line_item(&line, "%s has %" PRId64 " glitch%s%s of %s", wire_name(wire), count,
                  count == 1 ? "" : "es", survey->capture->is_live ? " so far" : "",
                  width_words(survey->capture, glitches->widest).text);
        if (glitches->widest > glitches->narrowest + glitches->narrowest / 8)
            line_add(&line, " or less");
    }
    return line;
}

void report_glitches(const struct survey *survey, struct diagnostics *diagnostics)
{
    struct finding finding = warning_of("glitches", 0, survey->census.first_glitch);
    struct line found = describe_glitches(survey);
    if (survey->capture->is_simulated) {
        finding.consequences = SPOILED_TRANSFERS " " BROKEN_LIMITS;
        report(diagnostics, finding,
               "%s. In a simulation that is the design's own fault, so the chip was given every "
               "pulse; drive the pin from a register. If this is an analyzer's capture, --glitch "
               "%" PRId64 "ns drops them",
               found.text, survey->wiring.glitch / NANOSECOND + 1);
    } else {
        report(diagnostics, finding,
               "%s. The capture is read without them, but a real chip may have counted them; "
               "check the probe's ground and the wire's length, or damp it with a series resistor "
               "(--glitch 0 reads every pulse)",
               found.text);
    }
}
