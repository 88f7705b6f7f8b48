#include "sim/bus/verdict.h"

#include "sim/base/memory.h"

#include <stdlib.h>

/* By then every block has come round several times, on any firmware that refreshes. */
enum { ENOUGH_TRANSFERS = 48, ENOUGH_FOR_A_DRAFT = 512, PULSES_AT_ONCE = 256 };

const struct part *driver_part(const struct catalogue *catalogue, const struct driver *driver)
{
    for (int i = 0; i < catalogue->count; i++)
        if (driver->parts == 1U << i)
            return catalogue->parts[i].part;
    return NULL;
}

static bool has_seen_enough(const struct verdict *verdict, const struct traces *traces,
                            struct question question)
{
    const struct weighing *weighing = &verdict->weighing;
    const struct census *census = &verdict->census;
    if (is_live(traces->capture))
        return question.knows_part || traces->is_waiting || census->transfers >= ENOUGH_TRANSFERS ||
               traces->time_of_look - census->first_end > SECOND / 2;
    if (question.is_thorough)
        return false;
    bool has_settled = is_costly(traces->capture) && weighing->drivers[0].has_exact_fit &&
                       traces->time_of_look - census->first_end > SECOND / 4;
    if (weighing->answer == MODELLED)
        return question.knows_part ||
               ((weighing->drivers[0].transfers >= ENOUGH_TRANSFERS || has_settled) &&
                driver_part(&verdict->catalogue, weighing->drivers));
    return (question.knows_part && verdict->search.best.weighing.answer != MODELLED) ||
           (census->transfers >= ENOUGH_FOR_A_DRAFT &&
            census_blocks(census, census->kinds[0].address).count > 1);
}

/* The search saw a part of the capture at a time; this adds it all up, for the wires that won. */
static void take_census(struct verdict *verdict, struct capture *capture,
                        const struct wiring *wiring, struct question question)
{
    struct circumstances circumstances = verdict->search.best.circumstances;
    struct pulse *pulses = allocate(PULSES_AT_ONCE, sizeof *pulses);
    struct traces traces;
    want_likely_channels(capture, wiring);
    traces_open(&traces, capture, wiring);
    struct bus bus = {.reading = circumstances.reading, .traces = &traces};
    for (int wire = 0; wire <= WIRE_DI; wire++)
        bus.wires[wire] = &traces.of[capture->channels[wiring->channels[wire]].same_as];

    for (picoseconds counted = LONG_AGO; traces_extend(&traces);) {
        for (int count = 0; (count = find_pulses(&bus, counted, pulses, PULSES_AT_ONCE));) {
            census_add_pulses(&verdict->census, &bus, pulses, count);
            counted = pulses[count - 1].end;
        }
        /* Over hours, noise garbles every address there is. That cannot undo what was proved. */
        struct weighing weighing = weigh(&verdict->census, circumstances);
        if (is_beyond_doubt(&weighing) || !is_beyond_doubt(&verdict->weighing))
            verdict->weighing = weighing;
        if (has_seen_enough(verdict, &traces, question))
            break;
    }
    traces_close(&traces);
    free(pulses);
}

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

/* Labels can be wrong, and so can --map. The one is corrected, and the other only commented on. */
static void search_elsewhere(struct verdict *verdict, struct capture *capture,
                             struct wiring *wiring)
{
    struct wiring open = *wiring;
    bool is_given = false;
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        is_given |= open.basis[wire] == AS_GIVEN;
        open.basis[wire] = BY_NAME;
    }
    wiring_doubt_names(&open);
    struct search_result elsewhere = search_wires(capture, &open, &verdict->catalogue, false);
    verdict->search.anything_moved |= elsewhere.anything_moved;
    if (elsewhere.best.weighing.answer != MODELLED)
        return;
    if (is_given) {
        verdict->elsewhere = elsewhere.best;
    } else {
        verdict->search = elsewhere;
        *wiring = open;
    }
}

struct verdict *verdict_reach(struct capture *capture, struct wiring *wiring,
                              struct question question)
{
    struct verdict *verdict = NEW(struct verdict);
    const struct search_result *search = &verdict->search;
    catalogue_open(&verdict->catalogue, question.layout);
    census_start(&verdict->census, &verdict->catalogue);
    census_start(&verdict->ignored, &verdict->catalogue);
    /* With a wire in doubt, the names of the others are only hints. */
    if (!wiring_has_bus(wiring))
        wiring_doubt_names(wiring);
    verdict->search = search_wires(capture, wiring, &verdict->catalogue, question.knows_part);
    if (search->best.weighing.answer == NO_TRAFFIC && wiring_has_bus(wiring) && !capture->part &&
        !is_live(capture))
        search_elsewhere(verdict, capture, wiring);

    if (search->rival.weighing.answer != NO_TRAFFIC)
        explain_rivals(verdict, capture);
    if (search->best.weighing.answer != NO_TRAFFIC && !failed(capture->error)) {
        adopt(wiring, capture, &search->best);
        take_census(verdict, capture, wiring, question);
    }
    for (int wire = 0; wire <= WIRE_DI; wire++)
        if (!wiring_take_name(wiring, capture, wire, NAME_IS_ALIAS))
            explain_doubt(verdict, capture, capture->error);
    return verdict;
}

void verdict_free(struct verdict *verdict)
{
    if (verdict)
        catalogue_close(&verdict->catalogue);
    free(verdict);
}

const struct part *verdict_part(const struct verdict *verdict, const struct part *hint)
{
    const struct weighing *weighing = &verdict->weighing;
    const struct catalogue *catalogue = &verdict->catalogue;
    if (weighing->answer != MODELLED)
        return hint;
    for (int i = 0; hint && i < weighing->driver_count; i++)
        for (int k = 0; k < catalogue->count; k++)
            if (catalogue->parts[k].part == hint && weighing->drivers[i].parts >> k & 1)
                return hint;

    const struct part *part = driver_part(catalogue, weighing->drivers);
    bool is_clear = part && weighing->drivers[0].has_exact_fit &&
                    count_mistakes(verdict->search.best.circumstances.reading) == 0;
    return hint && !is_clear ? hint : part;
}
