/* The stages of the search, the rule by which it stops, and the check of what it has not read. */
#include "sim/bus/verdict.h"

#include "sim/base/memory.h"
#include "sim/bus/bus_reader.h"

#include <stdlib.h>

/* By then every block has come round several times, on any firmware that refreshes. */
enum { ENOUGH_TRANSFERS = 48, PULSES_AT_ONCE = 256 };

const struct part *driver_part(const struct catalogue *catalogue, const struct driver *driver)
{
    for (int i = 0; i < catalogue->count; i++)
        if (driver->parts == 1U << i)
            return catalogue->parts[i].part;
    return NULL;
}

const struct driver *driver_at(const struct weighing *weighing, int address)
{
    for (int i = 0; weighing->answer == MODELLED && i < weighing->driver_count; i++)
        if (weighing->drivers[i].address == address)
            return &weighing->drivers[i];
    return NULL;
}

/* Whether the census may stop. If the rest of the run could prove it wrong, it is a guess. */
static bool has_seen_enough(struct verdict *verdict, const struct traces *traces)
{
    const struct question *question = &verdict->question;
    const struct capture *capture = traces->capture;
    const struct driver *busiest = verdict->weighing.drivers;
    picoseconds elapsed = traces->time_of_look - verdict->census.first_end;
    if (capture->is_live)
        return question->knows_part || traces->is_waiting ||
               verdict->census.transfers >= ENOUGH_TRANSFERS || elapsed > SECOND / 2;

    bool has_settled = capture->is_costly && busiest->has_exact_fit && elapsed > SECOND / 4;
    bool is_clear =
        verdict->weighing.answer == MODELLED
            ? question->knows_part || ((busiest->transfers >= ENOUGH_TRANSFERS || has_settled) &&
                                       driver_part(&verdict->catalogue, busiest))
            : question->knows_part && verdict->search.best.weighing.answer != MODELLED;
    bool covers_run = traces->is_over || traces->time_of_look >= question->until;
    verdict->is_guess = is_clear && !covers_run && !question->is_final;
    return is_clear && (covers_run || !question->is_final || capture->is_endless);
}

/* The search saw a part of the capture at a time; this adds it all up, for the wires that won. */
static void take_census(struct verdict *verdict, struct capture *capture,
                        const struct wiring *wiring)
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
        if (has_seen_enough(verdict, &traces))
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

static bool find_bus(struct verdict *verdict, struct capture *capture, struct wiring *wiring)
{
    const struct search_result *search = &verdict->search;
    /* With a wire in doubt, the names of the others are only hints. */
    if (!wiring_has_bus(wiring))
        wiring_doubt_names(wiring);
    verdict->search =
        search_wires(capture, wiring, &verdict->catalogue, verdict->question.knows_part);
    if (search->best.weighing.answer == NO_TRAFFIC && wiring_has_bus(wiring) && !capture->part &&
        !capture->is_live)
        search_elsewhere(verdict, capture, wiring);
    if (search->rival.weighing.answer != NO_TRAFFIC)
        explain_rivals(verdict, capture);
    if (search->best.weighing.answer != NO_TRAFFIC && !failed(capture->error)) {
        adopt(wiring, capture, &search->best);
        take_census(verdict, capture, wiring);
    }
    for (int wire = 0; wire <= WIRE_DI; wire++)
        if (!wiring_take_name(wiring, capture, wire, NAME_IS_ALIAS))
            explain_doubt(verdict, capture, capture->error);
    return !failed(capture->error);
}

/* `hint` is a part that a file names: it stands unless it is contradicted. */
static const struct part *choose_by_traffic(const struct verdict *verdict, const struct part *hint)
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

/* Firmware's run does not go through a bus reader, so it cannot go on with the watch. */
static void find_side_wires(struct verdict *verdict, struct capture *capture, struct wiring *wiring,
                            const struct model *model)
{
    struct side_watch *watch = side_watch_open(wiring, capture, model);
    if (!watch)
        return;
    bool may_guess = !verdict->question.is_final && !capture->is_costly;
    picoseconds census_end = capture->end;
    struct bus_reader reader;
    const struct sample *samples = NULL;
    bus_reader_open(&reader, capture, wiring, watch, false);
    while (!side_watch_is_over(watch) && bus_read(&reader, &samples) > 0) {
        picoseconds since = capture->is_live ? census_end : side_watch_first_write(watch);
        if ((may_guess || capture->is_live) && capture->end - 2 * LONGEST_INH_DELAY > since)
            break;
    }
    side_watch_settle(watch, wiring);
    if (may_guess && !reader.ended && !side_watch_is_over(watch))
        verdict->watch = watch;
    else
        side_watch_close(watch);
    verdict->is_guess |= verdict->watch != NULL;
    bus_reader_close(&reader);
}

struct verdict *verdict_reach(struct capture *capture, struct wiring *wiring,
                              const struct question *question, struct model *model)
{
    struct verdict *verdict = NEW(struct verdict);
    verdict->question = *question;
    catalogue_open(&verdict->catalogue, question->has_layout ? model : NULL);
    census_start(&verdict->census, &verdict->catalogue);
    census_start(&verdict->ignored, &verdict->catalogue);
    if (!find_bus(verdict, capture, wiring))
        return verdict;

    if (!capture->part && !question->knows_part)
        capture->part = question->hint;
    const struct part *hint = capture->part;
    if (question->knows_part) {
        verdict->basis = "as given";
    } else if (choose_by_traffic(verdict, hint)) {
        model_build(model, choose_by_traffic(verdict, hint));
        verdict->rests_on_traffic = model->part != hint;
        verdict->basis = model->part == hint ? "as named in the files" : "from the traffic";
    }
    if (model->part)
        find_side_wires(verdict, capture, wiring, model);
    else
        wiring_take_name(wiring, capture, WIRE_DO, NAME_IS_ALIAS);
    return verdict;
}

void verdict_add_transfer(void *context, const struct transfer_event *event)
{
    struct verdict *verdict = context;
    const struct census *census = &verdict->census;
    const struct frame *frame = event->frame;
    if (event->outcome == FOR_ANOTHER_DEVICE)
        census_add_frame(&verdict->ignored, frame);
    if (event->outcome != LATCHED && event->outcome != UNKNOWN_DD)
        return;
    const struct kind *kind = census->kinds;
    while (kind < census->kinds + census->kind_count &&
           (kind->address != frame->address || kind->length != frame->length))
        kind++;
    verdict->own_transfers++;
    verdict->has_new_kind |=
        kind == census->kinds + census->kind_count || event->outcome == UNKNOWN_DD;
}

bool verdict_is_refuted(const struct verdict *verdict, struct wiring *wiring)
{
    if (!verdict->is_guess)
        return false;
    bool is_refuted = verdict->rests_on_traffic && verdict->has_new_kind;
    struct weighing others = weigh(&verdict->ignored, (struct circumstances){.are_named = true});
    for (int i = 0; others.answer == MODELLED && i < others.driver_count; i++) {
        const struct driver *other = &others.drivers[i];
        const struct driver *known = driver_at(&verdict->weighing, other->address);
        is_refuted |= verdict->rests_on_traffic && other->transfers >= verdict->own_transfers;
        is_refuted |=
            verdict->question.needs_every_driver && (!known || known->parts != other->parts);
    }
    return (verdict->watch && side_watch_settle(verdict->watch, wiring)) || is_refuted;
}

void verdict_free(struct verdict *verdict)
{
    if (!verdict)
        return;
    catalogue_close(&verdict->catalogue);
    side_watch_close(verdict->watch);
    free(verdict);
}
