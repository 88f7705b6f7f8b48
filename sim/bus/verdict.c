/* From a survey to the wires and the part, and the check of what the survey has not read. */
#include "sim/bus/verdict.h"

#include "sim/base/memory.h"
#include "sim/bus/bus_reader.h"

#include <stdlib.h>
#include <string.h>

/* Glitches are counted, so a capture that has any is surveyed to its end. */
static void survey_bus(struct verdict *verdict, struct capture *capture,
                       const struct wiring *wiring)
{
    struct survey *survey = &verdict->survey;
    for (;;) {
        *survey = (struct survey){capture, &verdict->catalogue, &verdict->question, *wiring};
        survey_find_wires(survey, ALL_THE_WAY);
        survey_take_census(survey, NEVER);
        verdict->has_glitches = wiring->finds_glitches && look_past_glitches(survey, wiring);
        if (!verdict->has_glitches || !survey->is_guess)
            return;
        verdict->question.is_final = true;
    }
}

/* A design is too wide to be searched again with each filter, but its names may leave one bus. */
static void try_likely_names(struct verdict *verdict, struct capture *capture, struct wiring wiring)
{
    for (int wire = 0; wire <= WIRE_DI; wire++)
        if (!wiring_take_name(&wiring, capture, wire, NAME_IS_ALIAS))
            return;
    struct survey *unnamed = NEW(struct survey);
    *unnamed = verdict->survey;
    survey_bus(verdict, capture, &wiring);
    verdict->has_glitches &= verdict->survey.census.best_fit == FITS;
    if (!verdict->has_glitches)
        verdict->survey = *unnamed;
    free(unnamed);
}

static bool find_bus(struct verdict *verdict, struct capture *capture, struct wiring *wiring)
{
    const struct survey *survey = &verdict->survey;
    survey_bus(verdict, capture, wiring);
    if (survey->weighing.answer == NO_TRAFFIC && survey->search.is_design && wiring->finds_glitches)
        try_likely_names(verdict, capture, *wiring);
    *wiring = verdict->survey.wiring;
    if (verdict->has_glitches && capture->is_simulated)
        wiring->glitch = 0;
    verdict->is_guess = verdict->survey.is_guess;
    if (verdict->survey.search.rival.weighing.answer != NO_TRAFFIC)
        explain_rivals(verdict, capture);
    for (int wire = 0; wire <= WIRE_DI; wire++)
        if (!wiring_take_name(wiring, capture, wire, NAME_IS_ALIAS))
            explain_doubt(verdict, capture, capture->error);
    return !failed(capture->error);
}

/* `hint` is a part that a file names: it stands unless it is contradicted. */
static const struct part *choose_by_traffic(const struct verdict *verdict, const struct part *hint)
{
    const struct weighing *weighing = &verdict->survey.weighing;
    const struct catalogue *catalogue = &verdict->catalogue;
    if (weighing->answer != MODELLED || is_rate_to_blame(&verdict->survey))
        return hint;
    for (int i = 0; hint && i < weighing->driver_count; i++)
        for (int k = 0; k < catalogue->count; k++)
            if (catalogue->parts[k].part == hint && weighing->drivers[i].parts >> k & 1)
                return hint;
    const struct part *part = driver_part(catalogue, weighing->drivers);
    bool is_clear = part && weighing->drivers[0].has_exact_fit &&
                    count_mistakes(verdict->survey.search.best.circumstances.reading) == 0;
    return hint && !is_clear ? hint : part;
}

static bool runs_a_driver_with_keys(const struct verdict *verdict)
{
    const struct weighing *weighing = &verdict->survey.weighing;
    for (int i = 0; weighing->answer == MODELLED && i < weighing->driver_count; i++) {
        const struct part *part = driver_part(&verdict->catalogue, &weighing->drivers[i]);
        if (part && part->key_address)
            return verdict->question.needs_every_driver && !verdict->survey.capture->is_costly;
    }
    return false;
}

/* Firmware's run does not go through a bus reader, so it cannot go on with the watch. */
static void find_side_wires(struct verdict *verdict, struct capture *capture, struct wiring *wiring,
                            const struct model *model)
{
    struct side_watch *watch =
        side_watch_open(wiring, capture, model, runs_a_driver_with_keys(verdict));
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

static const char *where_named(const struct capture *capture, const struct question *question)
{
    if (!capture->part || capture->part == question->hint)
        return "named in the panel";
    return strcmp(capture_type(capture), "script") == 0 ? "named in the script"
                                                        : "named in the capture";
}

struct verdict *verdict_reach(struct capture *capture, struct wiring *wiring,
                              const struct question *question, struct model *model)
{
    struct verdict *verdict = NEW(struct verdict);
    verdict->question = *question;
    verdict->glitch_watch.last_end = LONG_AGO;
    catalogue_open(&verdict->catalogue, question->has_layout ? model : NULL);
    census_start(&verdict->ignored, &verdict->catalogue);
    if (!find_bus(verdict, capture, wiring))
        return verdict;

    const struct part *hint = capture->part ? capture->part : question->hint;
    const struct part *chosen = choose_by_traffic(verdict, hint);
    if (question->knows_part) {
        verdict->basis = "as given";
    } else if (chosen) {
        model_build(model, chosen);
        verdict->rests_on_traffic = model->part != hint;
        verdict->basis = model->part == hint ? where_named(capture, question) : "from the traffic";
    }
    if (model->part)
        find_side_wires(verdict, capture, wiring, model);
    else
        wiring_take_name(wiring, capture, WIRE_DO, NAME_IS_ALIAS);
    return verdict;
}

void verdict_add_transfer(struct verdict *verdict, const struct chip *chip,
                          const struct transfer_event *event)
{
    const struct census *census = &verdict->survey.census;
    const struct frame *frame = event->frame;
    glitch_watch_add(&verdict->glitch_watch, &verdict->survey, &chip->receiver);
    if (frame->start <= verdict->survey.search.end)
        verdict->strays_searched = chip->receiver.stray_clocks;
    if (event->outcome == FOR_ANOTHER_DEVICE)
        census_add_frame(&verdict->ignored, frame);
    if (event->outcome != LATCHED && event->outcome != UNKNOWN_DD)
        return;
    verdict->own_transfers++;
    verdict->has_new_kind |=
        !census_has_kind(census, frame->address, frame->length) || event->outcome == UNKNOWN_DD;
}

bool verdict_is_refuted(const struct verdict *verdict, struct wiring *wiring)
{
    if (!verdict->is_guess)
        return false;
    bool is_refuted = (verdict->rests_on_traffic && verdict->has_new_kind) ||
                      (wiring->finds_glitches && verdict->glitch_watch.has_hint);
    struct weighing others = weigh(&verdict->ignored, (struct circumstances){.are_named = true});
    for (int i = 0; others.answer == MODELLED && i < others.driver_count; i++) {
        const struct driver *other = &others.drivers[i];
        const struct driver *known = driver_at(&verdict->survey.weighing, other->address);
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
