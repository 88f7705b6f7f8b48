#include "frontends/cli/replay.h"
#include "frontends/outlets/outlets.h"
#include "sim/base/memory.h"
#include "sim/board/dump.h"
#include "sim/vcd/writer.h"

#include <stdlib.h>

static bool check_files(const struct replay *replay)
{
    const struct options *options = replay->options;
    const struct session *session = &replay->session;
    const char *const outputs[] = {options->vcd, options->gtkw, options->png, options->gif};
    const char *const inputs[] = {options->files[0],
                                  options->expect,
                                  options->run.layout,
                                  session->capture.layout,
                                  session->board.panel ? session->board.panel->path : NULL,
                                  session->board.panel ? session->board.panel->svg_path : NULL};
    return refuse_overlap(outputs, COUNT_OF(outputs), inputs, COUNT_OF(inputs), replay->error);
}

/* A golden dump names its own wires, so it takes only the part and the conditions from the run. */
static bool open_golden(struct replay *replay)
{
    const struct run_options *run = &replay->options->run;
    struct run_options golden = RUN_DEFAULTS;
    golden.chip = replay->session.chip->model.part->name;
    golden.layout = run->layout ? run->layout : replay->session.capture.layout;
    golden.until = run->until;
    return session_open_chip(&replay->golden, replay->options->expect, &golden, replay->error);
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
    if (!choose_pins(replay->trace.pins, model, options->pins, replay->error) ||
        (options->gtkw && !output_open(&replay->gtkw, options->gtkw, replay->error)))
        return false;
    if (options->gtkw)
        write_gtkwave_layout(replay->gtkw.file, options->vcd, model, &replay->trace);
    return true;
}

struct replay *replay_open(const struct options *options, struct error *error)
{
    struct replay *replay = NEW(struct replay);
    replay->options = options;
    replay->error = error;
    replay->compares_waves = options->expect && !options->shown;
    replay->compares_shown = options->expect && options->shown;
    if (!session_open_chip(&replay->session, options->files[0], &options->run, error) ||
        !check_files(replay))
        return replay;
    if (replay->compares_waves)
        waves_open(&replay->waves, options->expect, &options->waves, error);
    if (replay->compares_shown)
        open_golden(replay);
    if (options->vcd && !failed(error))
        plan_dump(replay);
    if (options->png && !failed(error))
        board_add_picture(&replay->session.board, options->png, options->width);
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

bool replay_run(struct replay *replay)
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
    if (session->chip->now < replay->options->from)
        error_set(replay->error, "--from is after the capture's end at %s; give --until to run on",
                  time_words(session->chip->now).text);
    return output_flush(&replay->gtkw, replay->error);
}

bool replay_differs(const struct replay *replay)
{
    return (replay->compares_waves && waves_differ(&replay->waves)) || replay->shown.differing > 0;
}

void replay_print_verdict(FILE *file, const struct replay *replay)
{
    if (replay->compares_waves)
        print_wave_verdict(file, &replay->waves);
    if (replay->compares_shown)
        print_shown_verdict(file, &replay->shown);
}

void replay_close(struct replay *replay)
{
    output_close(&replay->gtkw, replay->error);
    waves_close(&replay->waves);
    session_close(&replay->golden);
    session_close(&replay->session);
    free(replay);
}
