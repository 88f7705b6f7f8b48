/* The stages of a survey, and the rule by which it stops. */
#include "sim/bus/survey.h"

#include "sim/base/memory.h"

#include <stdlib.h>

/* By then every block has come round several times, on any firmware that refreshes. */
enum { ENOUGH_TRANSFERS = 48, PULSES_AT_ONCE = 256 };

static void adopt(struct wiring *wiring, const struct capture *capture, const struct choice *choice)
{
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        int channel = choice->channels[wire];
        if (wiring->basis[wire] != UNSETTLED)
            continue;
        wiring->channels[wire] = channel;
        wiring->basis[wire] = name_fit(&capture->channels[channel], wire) ? BY_NAME : FROM_TRAFFIC;
    }
}

static bool is_any_wire_given(const struct wiring *wiring)
{
    for (int wire = 0; wire <= WIRE_DI; wire++)
        if (wiring->basis[wire] == AS_GIVEN)
            return true;
    return false;
}

/* Labels can be wrong, and so can --map. The one is corrected, and the other only commented on. */
static void search_elsewhere(struct survey *survey, enum extent extent)
{
    struct wiring open = survey->wiring;
    for (int wire = 0; wire <= WIRE_DI; wire++)
        open.basis[wire] = BY_NAME;
    wiring_doubt_names(&open);
    struct search_result found = search_wires(survey->capture, &open, survey->catalogue, extent);
    survey->search.anything_moved |= found.anything_moved;
    if (found.best.weighing.answer != MODELLED)
        return;
    if (is_any_wire_given(&survey->wiring)) {
        survey->elsewhere = found.best;
    } else {
        survey->search = found;
        survey->wiring = open;
    }
}

void survey_find_wires(struct survey *survey, enum extent extent)
{
    struct capture *capture = survey->capture;
    struct wiring *wiring = &survey->wiring;
    const struct weighing *best = &survey->search.best.weighing;
    /* With a wire in doubt, the names of the others are only hints. */
    if (!wiring_has_bus(wiring))
        wiring_doubt_names(wiring);
    bool knows_all = survey->question->knows_part && wiring_has_bus(wiring);
    survey->search =
        search_wires(capture, wiring, survey->catalogue, knows_all ? ITS_START : extent);
    /* The labels of our own dumps are right. */
    bool may_be_wrong = is_any_wire_given(wiring) || (wiring_has_bus(wiring) && !capture->part);
    if (best->answer == NO_TRAFFIC && may_be_wrong && !capture->is_live)
        search_elsewhere(survey, extent);
    if (best->answer != NO_TRAFFIC)
        adopt(wiring, capture, &survey->search.best);
    survey->shortest = survey->search.shortest;
}

static bool has_seen_enough(struct survey *survey, const struct traces *traces)
{
    const struct question *question = survey->question;
    const struct capture *capture = survey->capture;
    const struct driver *busiest = survey->weighing.drivers;
    picoseconds elapsed = traces->time_of_look - survey->census.first_end;
    /* The census then serves only to say what is there instead. */
    if (survey->search.best.weighing.answer == NO_TRAFFIC)
        return true;
    if (capture->is_live)
        return question->knows_part || traces->is_waiting ||
               survey->census.transfers >= ENOUGH_TRANSFERS || elapsed > SECOND / 2;

    bool has_settled = capture->is_costly && busiest->has_exact_fit && elapsed > SECOND / 4;
    bool is_clear =
        survey->weighing.answer == MODELLED
            ? question->knows_part || ((busiest->transfers >= ENOUGH_TRANSFERS || has_settled) &&
                                       driver_part(survey->catalogue, busiest))
            : question->knows_part && survey->search.best.weighing.answer != MODELLED;
    bool covers_run = traces->is_over || traces->time_of_look >= question->until;
    survey->is_guess = is_clear && !covers_run && !question->is_final;
    return is_clear && (covers_run || !question->is_final || capture->is_endless);
}

/* Those that end after a time and by another. Returns the end of the last. */
static picoseconds count_pulses(struct census *census, const struct bus *bus, picoseconds after,
                                picoseconds until)
{
    struct pulse *pulses = allocate(PULSES_AT_ONCE, sizeof *pulses);
    for (int count = 0; (count = find_pulses(bus, after, pulses, PULSES_AT_ONCE));) {
        after = pulses[count - 1].end;
        while (count > 0 && pulses[count - 1].end > until && after != NEVER)
            count--;
        census_add_pulses(census, bus, pulses, count);
    }
    free(pulses);
    return after;
}

/* The search saw a part of the capture at a time; this adds it all up, for the wires that won. */
void survey_take_census(struct survey *survey, picoseconds until)
{
    struct capture *capture = survey->capture;
    struct circumstances circumstances = survey->search.best.circumstances;
    bool has_traffic = survey->search.best.weighing.answer != NO_TRAFFIC;
    census_start(&survey->census, survey->catalogue);
    survey->weighing = (struct weighing){NO_TRAFFIC};
    if (!wiring_has_bus(&survey->wiring) || (!has_traffic && capture->is_live))
        return;

    struct traces traces;
    want_likely_channels(capture, &survey->wiring);
    traces_open(&traces, capture, &survey->wiring);
    struct bus bus = {.reading = circumstances.reading, .traces = &traces};
    for (int wire = 0; wire <= WIRE_DI; wire++)
        bus.wires[wire] = &traces.of[capture->channels[survey->wiring.channels[wire]].same_as];

    for (picoseconds counted = LONG_AGO; traces_extend(&traces);) {
        counted = count_pulses(&survey->census, &bus, counted, until);
        /* Over hours, noise garbles every address there is. That cannot undo what was proved. */
        struct weighing weighing = weigh(&survey->census, circumstances);
        if (has_traffic && (is_beyond_doubt(&weighing) || !is_beyond_doubt(&survey->weighing)))
            survey->weighing = weighing;
        if (has_seen_enough(survey, &traces) || traces.time_of_look >= until)
            break;
    }
    survey->end = MIN(traces.time_of_look, until);
    survey->shortest = MIN(bus.wires[WIRE_CE]->shortest, bus.wires[WIRE_CL]->shortest);
    for (int wire = 0; wire <= WIRE_DI; wire++)
        survey->glitches[wire] =
            bus.wires[wire]->dropped ? bus.wires[wire]->dropped->all : (struct glitches){0};
    traces_close(&traces);
}

/* Lost clocks make any length, a part's own too, so a good share of the transfers must be right. */
bool is_rate_to_blame(const struct survey *survey)
{
    const struct capture *capture = survey->capture;
    const struct census *census = &survey->census;
    if (capture->rate <= 0 || capture->rate_is_guess ||
        census->shortest_period > capture->sample_period * 7 / 2)
        return false;
    const struct driver *driver = survey->weighing.drivers;
    for (int i = 0; i < survey->catalogue->count; i++) {
        int exact = census->fits[i].of[FITS] + census->fits[i].of[FITS_BUT_FOR_ZEROS];
        if (driver->parts >> i & 1 && 3 * exact >= driver->transfers + census->unaddressed)
            return false;
    }
    for (int i = 0; i < census->kind_count; i++)
        if (census->kinds[i].length % 8 != 0)
            return true;
    return survey->weighing.answer == NO_TRAFFIC ||
           (survey->weighing.answer == MODELLED &&
            survey->shortest < capture->sample_period * 3 / 2);
}
