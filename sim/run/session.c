#include "sim/run/session.h"

#include "sim/base/memory.h"
#include "sim/bus/side_wires.h"
#include "sim/bus/verdict.h"
#include "sim/layout/model_file.h"

#include <stdlib.h>
#include <string.h>

struct conditions conditions_asked(const struct run_options *options)
{
    return (struct conditions){.fosc = llround(options->fosc),
                               .vdd = options->vdd,
                               .vlcd = options->vlcd,
                               .vlcd4 = options->vlcd4};
}

/* Settles CE, CL and DI too. Leaves the model without a part if that is in doubt. */
static bool choose_model(struct session *session, const struct part *given, struct model *model)
{
    struct capture *capture = &session->capture;
    const char *layout = session->options.layout ? session->options.layout : capture->layout;
    /* A script was encoded for its own chip, even by a layout that names none. */
    if (!given && layout && strcmp(capture_type(capture), "script") == 0)
        given = capture->part;
    struct question question = {layout ? model : NULL, given || layout,
                                session->options.is_thorough};
    session->part_basis = "as given";
    if (question.knows_part && !model_load(model, given, layout, session->error))
        return false;
    session->verdict = verdict_reach(capture, &session->wiring, question);
    if (failed(session->error) || question.knows_part)
        return !failed(session->error);

    if (!capture->part && session->board.panel)
        capture->part = session->board.panel->part;
    const struct part *part = verdict_part(session->verdict, capture->part);
    session->part_basis = part == capture->part ? "as named in the files" : "from the traffic";
    if (!part)
        explain_doubt(session->verdict, capture, &session->doubt);
    return !part || model_build(model, part);
}

static void count_other_traffic(void *context, const struct transfer_event *event)
{
    if (event->outcome == FOR_ANOTHER_DEVICE)
        census_add_frame(context, event->frame);
}

static void peek(struct session *session)
{
    if (session->samples_left == 0)
        session->samples_left = bus_read(&session->reader, &session->samples);
}

static bool feed_samples(void *context, struct chip *chip, picoseconds limit)
{
    const struct sample *samples = NULL;
    size_t count = session_take(context, limit, &samples);
    chip_feed(chip, samples, count);
    return count > 0 || session_is_waiting(context, limit);
}

static picoseconds capture_end(void *context)
{
    const struct session *session = context;
    return session->samples_left == 0 ? session->capture.end : NEVER;
}

static void power_on(struct session *session, const struct model *model)
{
    const struct run_options *options = &session->options;
    const int *channels = session->wiring.channels;
    struct board *board = &session->board;
    struct chip_setup setup = {
        .conditions = conditions_for(model->part, conditions_asked(options)),
        .start = MIN(session->samples_left ? session->samples[0].time : 0, options->until),
        .sample_period = session->capture.sample_period,
        .x_is_gap = session->capture.x_is_gap,
        .wired = (channels[WIRE_OSC] != NO_CHANNEL ? WIRE(OSC) : 0) |
                 (channels[WIRE_DO] != NO_CHANNEL && !options->presses ? WIRE(DO) : 0)};
    board_power_on(board, model, &setup, session->error);
    board->source = (struct source){session, feed_samples, capture_end};
    circuit_connect(&session->circuit, board);
    board->until = options->until;
    board->chip.diagnostics.muted = options->ignore;
    session->chip = &board->chip;
    report_verdict(session->verdict, &session->capture, model, &board->chip.diagnostics);
    session->listener = (struct listener){.context = &session->verdict->ignored,
                                          .on_transfer = count_other_traffic};
    chip_listen(session->chip, &session->listener);
    if (options->presses)
        board_schedule_keys(board, options->presses);
    if (board->panel)
        board_scene(board);
}

static bool open_files(struct session *session, struct input input)
{
    struct run_options *options = &session->options;
    options->capture.chip = options->chip;
    options->capture.layout = options->layout;
    options->capture.panel = options->panel;
    if (!capture_open(&session->capture, input, &options->capture))
        return false;
    const char *panel = options->panel ? options->panel : session->capture.panel;
    session->board.panel = panel ? panel_load(panel, session->error) : NULL;
    return !failed(session->error);
}

bool session_open(struct session *session, struct input input, const struct run_options *options)
{
    struct error *error = input.error;
    *session = (struct session){.options = *options, .error = error};
    struct capture *capture = &session->capture;
    struct wiring *wiring = &session->wiring;
    const struct part *given = options->chip ? choose_part(options->chip, error) : NULL;
    struct model *model = NEW(struct model);
    bool good = open_files(session, input) &&
                wiring_start(wiring, capture, options->map, options->invert, options->glitch);
    if (good)
        circuit_open(&session->circuit, capture, wiring);
    good = good && choose_model(session, given, model);
    if (good && model->part)
        good = find_side_wires(wiring, capture, model);
    else if (good)
        wiring_take_name(wiring, capture, WIRE_DO, NAME_IS_ALIAS);
    if (good && !model->part && options->presses)
        good = fail(error, "%s", session->doubt.text);
    circuit_explain(&session->circuit, good ? &session->doubt : error);
    /* Firmware's DO may be found only as it runs. */
    if (good && model->part && !(session->circuit.firmware && model->part->key_address))
        good = wiring_check_inverted(wiring, capture);

    bool needs_reader = !session->circuit.firmware || !model->part;
    if (good && needs_reader && bus_reader_open(&session->reader, capture, wiring, NULL, 0, true))
        do
            peek(session);
        while (session_is_waiting(session, NEVER));
    if (!failed(error) && model->part)
        power_on(session, model);
    free(model);
    return !failed(error);
}

bool session_open_chip(struct session *session, struct input input,
                       const struct run_options *options)
{
    return session_open(session, input, options) &&
           (session->chip || fail(session->error, "%s", session->doubt.text));
}

bool session_has_crashed(const struct session *session)
{
    return session->circuit.board && firmware_has_crashed(session->circuit.firmware);
}

void session_fail_if_crashed(const struct session *session)
{
    if (!session_has_crashed(session))
        return;
    struct line line = {0};
    describe_crash(&line, session->circuit.firmware);
    error_set_at(session->error, session->capture.input.name, 0, "%s", line.text);
}

void session_close(struct session *session)
{
    board_close(&session->board);
    session_fail_if_crashed(session);
    verdict_free(session->verdict);
    bus_reader_close(&session->reader);
    capture_close(&session->capture);
}

size_t session_take(struct session *session, picoseconds limit, const struct sample **samples)
{
    peek(session);
    size_t count = session->samples_left;
    while (count > 0 && session->samples[count - 1].time > limit)
        count--;
    *samples = session->samples;
    session->samples += count;
    session->samples_left -= count;
    return count;
}

static void check_levels(struct session *session)
{
    struct measured_levels levels[WIRE_COUNT] = {0};
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        if (session->wiring.channels[wire] == NO_CHANNEL)
            continue;
        const struct channel *channel = &session->capture.channels[session->wiring.channels[wire]];
        levels[wire] =
            (struct measured_levels){channel->has_levels, channel->low_volts, channel->high_volts};
    }
    check_input_levels(session->chip, levels, !isnan(session->options.vdd));
}

static void check_capture(struct session *session)
{
    const struct capture *capture = &session->capture;
    struct chip *chip = session->chip;
    capture_report(capture, session->samples_left ? chip->now : NEVER, &chip->diagnostics);
    report_other_drivers(session->verdict, &chip->diagnostics);
    const struct rivalry *rivalry = &session->wiring.rivalry;
    if (rivalry->exists)
        report(&chip->diagnostics, note_of("unsure-wire", 0, chip->setup.start),
               "%s could be '%.60s' or '%.60s', so neither is used; choose with --map %s=NAME",
               wire_name(rivalry->wire), capture->channels[rivalry->channels[0]].name,
               capture->channels[rivalry->channels[1]].name, wire_name(rivalry->wire));
    picoseconds pulse = chip->receiver.shortest_pulse;
    if (capture->rate > 0 && !capture->rate_is_guess && pulse < capture->sample_period * 3 / 2)
        report(&chip->diagnostics, warning_of("sample-rate", 0, chip->setup.start),
               "at %s some CL pulses are only one sample long, so clocks may have been missed; "
               "capture again at %s or more, or drop glitches with --glitch",
               hertz_words(capture->rate).text, hertz_words(4 * capture->rate).text);
}

bool session_finish(struct session *session)
{
    while (board_step(&session->board, NEVER))
        continue;
    if (failed(session->error))
        return false;
    check_capture(session);
    check_levels(session);
    circuit_report(&session->circuit);
    if (session->board.scene)
        scene_catch_up(session->board.scene);
    bool is_whole = session->samples_left == 0 && !session->circuit.firmware;
    session->board.is_cut_short =
        session_has_crashed(session) ||
        (!session->samples_left && capture_was_broken_off(&session->capture));
    struct chip *chip = session->chip;
    chip_finish(chip, is_whole ? WARNING : NOTE);
    if (chip->tally.latched + chip->tally.key_reads + chip->diagnostics.warnings == 0)
        report(&chip->diagnostics, warning_of("no-transfer", 0, chip->now),
               "no transfer reached the chip, so nothing was checked; look at the wires, and at "
               "any --until");
    return board_finish(&session->board, NOTE);
}
