/* Opening, running and closing a session. */
#include "sim/run/session.h"

#include "sim/base/memory.h"
#include "sim/bus/verdict.h"
#include "sim/firmware/source.h"
#include "sim/host/paths.h"
#include "sim/layout/model_file.h"

#include <stdlib.h>
#include <string.h>

struct conditions conditions_asked(const struct run_options *options)
{
    return (struct conditions){.fosc = llround(options->fosc),
                               .vdd = options->vdd,
                               .vlcd = options->vlcd,
                               .vlcd4 = options->vlcd4,
                               .parameters = options->parameters};
}

bool source_open(struct source *source, struct input input, const struct run_options *options)
{
    struct source_options asked = {options->capture, options->firmware, options->until,
                                   options->span};
    asked.capture.chip = options->chip;
    asked.capture.layout = options->layout;
    asked.capture.panel = options->panel;
    *source = (struct source){is_firmware(&input) ? &firmware_source : &capture_source};
    return source->kind->open(source, input, &asked) &&
           wiring_start(&source->wiring, &source->capture, options->map, options->invert,
                        options->glitch);
}

/* Leaves the model without a part if that is in doubt. */
static bool search(struct session *session, const struct part *given, struct model *model)
{
    const struct run_options *options = &session->options;
    struct source *source = &session->source;
    struct capture *capture = &source->capture;
    const char *layout = options->layout ? options->layout : capture->layout;
    /* A script was encoded for its own chip, even by a layout that names none. */
    if (!given && layout && strcmp(capture_type(capture), "script") == 0)
        given = capture->part;
    if ((given || layout) && !model_load(model, given, layout, session->error))
        return false;

    const struct panel *panel = session->board.panel;
    bool has_pipe = capture->input.is_stream || (layout && is_stream_path(layout)) ||
                    (panel && is_stream_path(panel->path));
    struct question question = {.knows_part = given || layout,
                                .has_layout = layout != NULL,
                                .hint = panel ? panel->part : NULL,
                                .until = options->until,
                                .is_final = !options->may_repeat || has_pipe,
                                .needs_every_driver = options->runs_every_driver};
    session->verdict = verdict_reach(capture, &source->wiring, &question, model);
    session->part_basis = session->verdict->basis;
    session->may_be_refuted = model->part && session->verdict->is_guess;
    struct error *reason = failed(session->error) ? session->error : &session->doubt;
    if (!model->part)
        explain_doubt(session->verdict, capture, reason);
    if (failed(reason) && source->kind->explain)
        source->kind->explain(source, reason);
    return !failed(session->error);
}

static void on_transfer(void *context, const struct transfer_event *event)
{
    struct session *session = context;
    verdict_add_transfer(session->verdict, session->chip, event);
}

static void power_on(struct session *session, const struct model *model)
{
    const struct run_options *options = &session->options;
    struct source *source = &session->source;
    struct board *board = &session->board;
    struct chip_setup setup = {.conditions = conditions_for(model->part, conditions_asked(options)),
                               .wired =
                                   source->wiring.channels[WIRE_OSC] != NO_CHANNEL ? WIRE(OSC) : 0};
    source->kind->start(source, model->part, session->verdict->watch, &setup);
    if (failed(session->error))
        return;
    setup.start = MIN(setup.start, options->until);
    setup.wired &= options->presses ? ~WIRE(DO) : ~0U;
    board_power_on(board, model, &setup, session->error);
    source->kind->connect(source, board);
    board->until = options->until;
    board->chip.diagnostics.muted = options->ignore;
    session->chip = &board->chip;

    report_verdict(session->verdict, model, &board->chip.diagnostics);
    session->listener = (struct listener){.context = session, .on_transfer = on_transfer};
    chip_listen(session->chip, &session->listener);
    drivers_start(&session->drivers, session->chip,
                  options->runs_every_driver ? session->verdict : NULL);
    if (options->presses)
        board_schedule_keys(board, options->presses);
    board_connect_glass(board, options->measure_areas);
}

bool session_open(struct session *session, struct input input, const struct run_options *options)
{
    struct error *error = input.error;
    *session = (struct session){.options = *options, .error = error};
    const struct part *given = options->chip ? choose_part(options->chip, error) : NULL;
    if (!source_open(&session->source, input, options))
        return false;
    const char *panel = options->panel ? options->panel : session->source.capture.panel;
    session->board.panel = panel ? panel_load(panel, error) : NULL;

    struct model *model = NEW(struct model);
    if (!failed(error) && search(session, given, model) && model->part)
        power_on(session, model);
    free(model);
    if (!session->chip && options->presses)
        error_set(session->error, "%s", session->doubt.text);
    return !failed(session->error);
}

bool session_open_chip(struct session *session, struct input input,
                       const struct run_options *options)
{
    return session_open(session, input, options) &&
           (session->chip || fail(session->error, "%s", session->doubt.text));
}

void session_blame_guess(struct session *session)
{
    session->is_refuted |= failed(session->error) && session->may_be_refuted;
}

static void check_wiring(struct session *session)
{
    const struct wiring *wiring = &session->source.wiring;
    const struct channel *channels = session->source.capture.channels;
    struct chip *chip = session->chip;
    wiring_report(wiring, &session->source.capture, chip->setup.start, &chip->diagnostics);

    struct measured_levels levels[WIRE_COUNT] = {0};
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        if (wiring->channels[wire] == NO_CHANNEL)
            continue;
        const struct channel *channel = &channels[wiring->channels[wire]];
        levels[wire] =
            (struct measured_levels){channel->has_levels, channel->low_volts, channel->high_volts};
    }
    check_input_levels(chip, levels, !isnan(session->options.vdd));
}

/* A wire is judged on all of a capture, wherever the run has stopped. */
static void confirm_verdict(struct session *session)
{
    const struct side_watch *watch = session->verdict->watch;
    const struct sample *unused = NULL;
    while (watch && !side_watch_is_over(watch) && bus_read(&session->source.reader, &unused) > 0)
        continue;
    session->is_refuted = verdict_is_refuted(session->verdict, &session->source.wiring);
}

bool session_finish(struct session *session)
{
    struct source *source = &session->source;
    struct board *board = &session->board;
    struct chip *chip = session->chip;
    while (board_step(board, NEVER))
        continue;
    if (failed(session->error) || session->is_finished)
        return !failed(session->error);
    session->is_finished = true;

    bool is_whole = source->kind->check(source, chip);
    board->is_cut_short =
        source_has_failed(source, NULL) || (is_whole && capture_was_broken_off(&source->capture));
    confirm_verdict(session);
    report_ignored(session->verdict, chip);
    check_wiring(session);
    if (board->scene)
        scene_finish(board->scene);
    chip_finish(chip, is_whole ? WARNING : NOTE);
    if (chip->tally.latched + chip->tally.key_reads + chip->diagnostics.warnings == 0)
        report(&chip->diagnostics, warning_of("no-transfer", 0, chip->now),
               "no transfer reached the chip, so nothing was checked; look at the wires, and at "
               "any --until");
    drivers_finish(&session->drivers);
    return board_finish(board, NOTE);
}

void session_close(struct session *session)
{
    board_close(&session->board);
    drivers_close(&session->drivers);
    verdict_free(session->verdict);
    source_close(&session->source);
}
