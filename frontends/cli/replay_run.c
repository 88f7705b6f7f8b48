/* One replay, with its outputs and its comparison. */
#include "frontends/cli/replay.h"
#include "frontends/sinks/sinks.h"
#include "sim/base/memory.h"
#include "sim/board/dump.h"
#include "sim/board/netlist.h"
#include "sim/host/paths.h"
#include "sim/vcd/writer.h"

#include <stdlib.h>
#include <string.h>

static bool check_files(const struct replay *replay)
{
    const struct options *options = replay->options;
    const struct session *session = &replay->session;
    const char *const outputs[] = {options->vcd,   options->gtkw, options->png, options->gif,
                                   options->spice, options->svg,  options->html};
    const char *const inputs[] = {options->files[0],
                                  options->expect,
                                  options->run.layout,
                                  session->source.capture.layout,
                                  session->board.panel ? session->board.panel->path : NULL,
                                  session->board.panel ? session->board.panel->svg_path : NULL};
    return refuse_overlap(outputs, COUNT_OF(outputs), inputs, COUNT_OF(inputs), replay->error);
}

/* A golden dump names its own wires, so it takes only the part and the conditions from the run. */
bool replay_open_golden(struct session *golden, const struct replay *replay, struct error *error)
{
    const struct run_options *run = &replay->options->run;
    const struct session *session = &replay->session;
    struct run_options options = {.chip = session->chip->model.part->name,
                                  .layout =
                                      run->layout ? run->layout : session->source.capture.layout,
                                  .panel = session->board.panel ? session->board.panel->path : NULL,
                                  .until = run->until,
                                  .fosc = run->fosc,
                                  .vdd = run->vdd,
                                  .vlcd = run->vlcd,
                                  .vlcd4 = run->vlcd4,
                                  .parameters = run->parameters,
                                  .measure_areas = run->measure_areas};
    return session_open_chip(golden, input_open(replay->options->expect, error), &options);
}

static bool plan_dump(struct replay *replay)
{
    const struct options *options = replay->options;
    const struct model *model = &replay->session.board.chip.model;
    replay->trace =
        (struct trace_options){.unit = options->timescale,
                               .from = options->from,
                               .ladder = options->ladder,
                               .wires = board_trace_options(&replay->session.board).wires};
    if (!choose_pins(&replay->trace, model, options->pins, replay->error) ||
        (options->gtkw && !output_open(&replay->gtkw, options->gtkw, replay->error)))
        return false;
    if (options->gtkw)
        write_gtkwave_layout(replay->gtkw.file, options->vcd, model, &replay->trace);
    return true;
}

/* With no dump to write, the options that shape one say what the golden dump must hold. */
static bool require_of_golden(struct replay *replay)
{
    struct trace_options needed = replay->trace;
    if (!replay->options->pins)
        memset(needed.pins, false, sizeof needed.pins);
    if (!was_given(replay->options, "--timescale"))
        needed.unit = NEVER;
    return waves_require(&replay->waves, &replay->session.chip->model.pinout, &needed);
}

static struct replay *open_replay(const struct options *options, bool may_repeat,
                                  struct error *error)
{
    struct run_options run = options->run;
    run.may_repeat = may_repeat;
    struct replay *replay = NEW(struct replay);
    replay->options = options;
    replay->error = error;
    replay->compares_waves = options->expect && !options->shown;
    replay->compares_shown = options->expect && options->shown;
    if (!session_open_chip(&replay->session, input_open(options->files[0], error), &run) ||
        !check_files(replay))
        return replay;
    if (replay->compares_waves)
        waves_open(&replay->waves, options->expect, &options->waves, error);
    if (replay->compares_shown)
        replay_open_golden(&replay->golden, replay, error);
    if (!failed(error) && plan_dump(replay) && replay->compares_waves && !options->vcd)
        require_of_golden(replay);
    if (options->png && !failed(error))
        board_add_picture(&replay->session.board, options->png, options->width);
    if (options->svg && !failed(error))
        board_add_drawing(&replay->session.board, options->svg, options->width);
    if (options->html && !failed(error) &&
        output_open_as(&replay->html, options->html, "html", error))
        replay->page = page_start(&replay->session);
    if (options->spice && !failed(error))
        board_add_netlist(&replay->session.board, options->spice);
    if (options->gif && !failed(error))
        board_add_animation(&replay->session.board, options->gif, options->width, options->from);
    return replay;
}

/* Nothing listens until it is needed, so the time before costs nothing. */
static void run_up_to(struct replay *replay, picoseconds time)
{
    struct session *session = &replay->session;
    while (!replay->compares_shown && time > session->chip->now &&
           board_step(&session->board, time))
        continue;
}

static void start_listening(struct replay *replay)
{
    const struct options *options = replay->options;
    struct chip *chip = replay->session.chip;
    picoseconds dump_from = options->vcd ? options->from : NEVER;
    picoseconds compare_from = replay->compares_waves ? waves_start_time(&replay->waves) : NEVER;
    if (!options->vcd && !replay->compares_waves)
        return;
    run_up_to(replay, MIN(dump_from, compare_from));
    if (replay->compares_waves)
        waves_follow(&replay->waves, chip);
    if (options->vcd)
        board_add_dump(&replay->session.board, options->vcd, &replay->trace);
}

static bool run(struct replay *replay)
{
    struct session *session = &replay->session;
    if (failed(replay->error))
        return false;
    start_listening(replay);
    if (replay->compares_shown && !failed(replay->error))
        compare_shown(&replay->shown, (struct session *[]){&replay->golden, session},
                      replay->options->from, replay->options->settle);
    if (!failed(replay->error) && session_finish(session) && replay->compares_waves)
        waves_finish_chip(&replay->waves, session->chip->now);
    if (!session->board.is_cut_short)
        board_check_keys_were_pressed(&session->board);
    if (replay->options->expect && session->board.is_cut_short &&
        !source_has_failed(&session->source, NULL))
        error_set_at(replay->error, session->source.capture.input.name, 0,
                     "its run failed or was interrupted at %s, so the comparison is incomplete; "
                     "run it to its end",
                     time_words(session->source.capture.end).text);
    if (session->chip->now < replay->options->from)
        error_set(replay->error, "--from is after the capture's end at %s; give --until to run on",
                  time_words(session->chip->now).text);
    return output_flush(&replay->gtkw, replay->error);
}

/* What has gone through a pipe cannot be taken back, or had again. */
static bool can_be_repeated(const struct options *options)
{
    const char *const paths[] = {options->vcd,   options->gtkw,   options->png, options->gif,
                                 options->spice, options->expect, options->svg, options->html};
    for (int i = 0; i < COUNT_OF(paths); i++)
        if (paths[i] && is_stream_path(paths[i]))
            return false;
    return true;
}

static void write_html(struct replay *replay)
{
    char *comparison = NULL;
    FILE *file = or_exit(open_memstream(&comparison, &(size_t){0}));
    replay_print_comparison(file, replay);
    fclose(file);
    page_write(replay->html.file, replay->page, replay->history, comparison,
               replay_differs(replay));
    output_flush(&replay->html, replay->error);
    free(comparison);
}

struct replay *replay_run(const struct options *options, bool keeps_history, struct error *error)
{
    for (bool may_repeat = can_be_repeated(options);; may_repeat = false) {
        struct replay *replay = open_replay(options, may_repeat, error);
        session_blame_guess(&replay->session);
        if ((keeps_history || options->html) && !failed(error))
            history_start(replay->history = NEW(struct history), &replay->session, options->settle);
        if (run(replay) && replay->history)
            history_finish(replay->history);
        if (replay->page && !failed(error))
            write_html(replay);
        if (!replay->session.is_refuted)
            return replay;
        /* Closing after an error keeps no file. */
        error_set(error, "refuted");
        replay_close(replay);
        *error = (struct error){""};
    }
}

bool replay_differs(const struct replay *replay)
{
    return (replay->compares_waves && waves_differ(&replay->waves)) ||
           shown_differs(&replay->shown);
}

void replay_print_comparison(FILE *file, const struct replay *replay)
{
    if (replay->compares_waves)
        print_waves(file, &replay->waves);
    if (replay->compares_shown)
        print_shown(file, &replay->shown);
}

static void tell_of_partial_files(const struct options *options)
{
    const char *const paths[] = {options->vcd,   options->png, options->gif,
                                 options->spice, options->svg, options->html};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        char *partial = paths[i] ? path_for_partial(paths[i]) : NULL;
        if (partial)
            fprintf(
                stderr,
                "note: the run is incomplete, so the earlier %s is kept, and this run's is %s\n",
                paths[i], base_name(partial));
        free(partial);
    }
}

void replay_close(struct replay *replay)
{
    if (replay->session.board.is_cut_short && !failed(replay->error))
        tell_of_partial_files(replay->options);
    output_close(&replay->gtkw, replay->error);
    page_free(replay->page);
    if (replay->html.path)
        board_close_output(&replay->session.board, &replay->html);
    waves_close(&replay->waves);
    session_close(&replay->golden);
    session_close(&replay->session);
    free(replay->history);
    free(replay);
}
