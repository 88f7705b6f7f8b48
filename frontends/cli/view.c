/* ccbsim view */
#include "frontends/cli/commands.h"
#include "frontends/graphics.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/layout/model_file.h"

#include <stdlib.h>

static void show(const struct graphics *graphics, const struct view_request *request,
                 struct error *error)
{
    struct viewer *viewer = graphics->open_viewer(request, error);
    if (!viewer)
        return;
    graphics->run_viewer(viewer);
    graphics->close_viewer(viewer);
}

static void view_capture(const struct graphics *graphics, const struct options *options,
                         struct error *error)
{
    struct session *session = NEW(struct session);
    struct recording recording = {0};
    if (session_open_chip(session, options->files[0], &options->run, error) &&
        recording_make(&recording, session)) {
        print_choices(stderr, session);
        print_diagnostics(stderr, recording.diagnostics);
        struct view_request request = {base_name(session->capture.input.name),
                                       &session->chip->model,
                                       session->chip->setup.conditions,
                                       session->panel ? session->panel->path : NULL,
                                       &recording,
                                       MAX(options->from, recording.start),
                                       false};
        show(graphics, &request, error);
    }
    recording_close(&recording);
    session_close(session);
    free(session);
}

static void view_design(const struct graphics *graphics, const struct run_options *run,
                        struct error *error)
{
    struct panel *panel = run->panel ? panel_load(run->panel, error) : NULL;
    const struct part *part = panel && !run->layout ? panel->part : NULL;
    if (run->chip)
        part = choose_part(run->chip, error);
    if (!part && !run->layout)
        error_set(
            error,
            "design mode needs a part: give --chip NAME, or a --panel that names its \"chip\"");

    struct model *model = NEW(struct model);
    if (!failed(error) && model_load(model, part, run->layout, error)) {
        struct view_request request = {run->panel ? base_name(run->panel) : "grid",
                                       model,
                                       conditions_from(run, model->part),
                                       run->panel,
                                       NULL,
                                       0,
                                       false};
        show(graphics, &request, error);
    }
    free(model);
    panel_free(panel);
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
