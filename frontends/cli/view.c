/* ccbsim view */
#include "frontends/cli/commands.h"
#include "frontends/graphics.h"
#include "frontends/viewer/running.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>

/* Firmware is opened anew while the old is still running, so each session has its own error. */
struct opened {
    struct session session; /* first, so that it leads back here */
    struct error error;
};

struct view {
    struct running running; /* likewise */
    const struct graphics *graphics;
    const struct options *options;
    struct recording recording;
};

static void show(const struct graphics *graphics, const struct view_request *request,
                 struct error *error)
{
    struct viewer *viewer = graphics->open_viewer(request, error);
    if (!viewer)
        return;
    graphics->run_viewer(viewer);
    graphics->close_viewer(viewer);
}

static void close_session(struct session *session, struct error *error)
{
    struct opened *opened = (struct opened *)session;
    session_close(session);
    if (failed(&opened->error))
        error_set(error, "%s", opened->error.text);
    free(opened);
}

/* NULL on an error. */
static struct session *open_session(const struct options *options, struct error *error)
{
    struct opened *opened = NEW(struct opened);
    struct session *session = &opened->session;
    struct run_options run = options->run;
    run.capture.may_be_live = true;
    run.span = NEVER;
    if (!session_open_chip(session, input_open(options->files[0], &opened->error), &run)) {
        close_session(session, error);
        return NULL;
    }
    while (session->source.kind->controls && options->from > 0 &&
           board_step(&session->board, options->from))
        continue;
    return session;
}

static bool reopen(struct running *running, struct error *error)
{
    struct session *session = open_session(((struct view *)running)->options, error);
    if (session && !session->source.kind->controls) {
        close_session(session, error);
        return fail_at(error, running->path, 0, "it is no longer firmware; build it again");
    }
    if (!session)
        return false;
    close_session(running->session, &(struct error){""});
    running->session = session;
    return true;
}

static const struct recording *finish(struct running *running)
{
    struct view *view = (struct view *)running;
    session_finish(running->session);
    return recording_finish(&view->recording) ? &view->recording : NULL;
}

static struct view_request request_for(struct view *view)
{
    const struct session *session = view->running.session;
    /* Firmware's title must outlast its session, which is replaced when it starts again. */
    const char *name =
        session->source.kind->controls ? view->running.path : session->source.capture.input.name;
    return (struct view_request){.title = base_name(name),
                                 .model = &session->chip->model,
                                 .conditions = session->chip->setup.conditions,
                                 .panel_path = session->options.panel
                                                   ? session->options.panel
                                                   : session->source.capture.panel,
                                 .running = &view->running};
}

static void play_back(struct view *view, struct error *error)
{
    const struct session *session = view->running.session;
    struct view_request request = request_for(view);
    request.recording = finish(&view->running);
    if (!request.recording || failed(session->error))
        return;
    request.start = MAX(view->options->from, request.recording->start);
    print_choices(stderr, session);
    print_diagnostics(stderr, request.recording->diagnostics);
    show(view->graphics, &request, error);
}

/* What has no end is reported on as far as it has come when the window closes. */
static void run_and_report(struct view *view, struct error *error)
{
    struct view_request request = request_for(view);
    print_choices(stderr, view->running.session);
    show(view->graphics, &request, error);
    struct session *session = view->running.session;
    session->board.over = true;
    finish(&view->running);
    if (failed(error) || failed(session->error))
        return;
    print_state(stdout, session);
}

static void view_capture(const struct graphics *graphics, const struct options *options,
                         struct error *error)
{
    struct session *session = open_session(options, error);
    if (!session)
        return;
    struct view view = {{options->files[0], session, reopen, finish}, graphics, options};
    bool is_running = session->source.kind->controls != NULL;
    if (!is_running && recording_start(&view.recording, session))
        while ((is_running = board_step(&session->board, NEVER)) &&
               !session->source.capture.is_live)
            continue;
    if (is_running)
        run_and_report(&view, error);
    else
        play_back(&view, error);
    recording_close(&view.recording);
    close_session(view.running.session, error);
}

static void view_design(const struct graphics *graphics, const struct run_options *run,
                        struct error *error)
{
    struct board *board = NEW(struct board);
    struct board_request wanted = {run->chip, run->layout, run->panel, conditions_asked(run),
                                   .measure_areas = measure_areas};
    if (!run->chip && !run->layout && !run->panel)
        error_set(
            error,
            "design mode needs a part; give --chip NAME, or a --panel that names its \"chip\"");
    else if (board_open(board, &wanted, error))
        show(graphics,
             &(struct view_request){.title = run->panel ? base_name(run->panel) : "grid",
                                    .model = &board->chip.model,
                                    .conditions = board->chip.setup.conditions,
                                    .panel_path = run->panel},
             error);
    board_close(board);
    free(board);
}

enum status run_view(const struct options *options, struct error *error)
{
    const struct graphics *graphics = graphics_load(true, error);
    if (graphics && options->file_count > 0)
        view_capture(graphics, options, error);
    else if (graphics)
        view_design(graphics, &options->run, error);
    return DONE;
}
