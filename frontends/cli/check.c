/* ccbsim check: whether a panel's glass will work, and the files that go with the answer. */
#include "frontends/cli/check.h"

#include "frontends/graphics.h"
#include "frontends/render/chart.h"
#include "sim/base/memory.h"
#include "sim/board/netlist.h"
#include "sim/design/settings.h"
#include "sim/host/output.h"
#include "sim/panel/spice.h"

#include <stdlib.h>

enum { PICTURE, PIN_TABLE, NETLIST, FILE_COUNT };

static bool open_files(struct output files[FILE_COUNT], const struct options *options,
                       const struct board *board)
{
    static const char *const suffixes[FILE_COUNT] = {"png", "csv", "cir"};
    const char *const paths[FILE_COUNT] = {options->png, options->csv, options->spice};
    const char *const inputs[] = {board->panel->path, board->panel->svg_path, options->run.layout};
    if ((options->spice && !board_check_has_load(board)) ||
        !refuse_overlap(paths, FILE_COUNT, inputs, COUNT_OF(inputs), board->error))
        return false;
    for (int i = 0; i < FILE_COUNT; i++)
        if (paths[i] && !output_open_as(&files[i], paths[i], suffixes[i], board->error))
            return false;
    return true;
}

static void write_picture(FILE *file, const struct advice *advice, int width, struct error *error)
{
    const struct graphics *graphics = graphics_load(false, error);
    const struct scene *scene = advice->scene;
    struct line title = {0};
    line_add(&title, "%.60s on the %s: contrast steps at 1/%d duty, 1/%d bias and %s",
             base_name(scene->panel->path), capitals(scene->model->part->name).text,
             encoder_duty(&advice->encoder), advice->best.bias,
             hertz_words(advice->best.frame_hz.typical).text);
    struct line footnote = basis_of(advice, &advice->parameters);
    line_add(&footnote, " Half of the segments are lit. The curve is plausible, not measured.");
    if (graphics)
        graphics->write_chart(file, &(struct chart){title.text, footnote.text, advice}, width,
                              error);
}

static void write_files(struct output files[FILE_COUNT], const struct panel_check *check, int width)
{
    if (files[PICTURE].file)
        write_picture(files[PICTURE].file, &check->advice, width, check->board.error);
    if (files[PIN_TABLE].file)
        write_pins_csv(files[PIN_TABLE].file, &check->plan);
    if (files[NETLIST].file) {
        struct scene *scene = scene_of_worst(&check->advice);
        write_spice(files[NETLIST].file, scene);
        scene_free(scene);
    }
    for (int i = 0; i < FILE_COUNT; i++)
        output_finish(&files[i], check->board.error);
}

enum status run_check(const struct options *options, struct error *error)
{
    const struct run_options *run = &options->run;
    struct board_request request = {run->chip, run->layout, options->files[0],
                                    conditions_asked(run), .measure_areas = run->measure_areas};
    struct panel_check *check = NEW(struct panel_check);
    struct output files[FILE_COUNT] = {0};
    if (board_open(&check->board, &request, error) && open_files(files, options, &check->board) &&
        advise(&check->advice, &check->board)) {
        plan_board(&check->plan, &check->advice);
        write_files(files, check, options->width);
    }
    FILE *results = stdout;
    for (int i = 0; i < FILE_COUNT; i++) {
        results = files[i].is_stdout ? stderr : results;
        output_close(&files[i], error);
    }

    if (!failed(error) && options->json)
        print_json(results, check_json(check));
    else if (!failed(error))
        print_check(results, check);
    bool passes = glass_works(check) && !check->advice.changes_parts;
    free(check->plan.rows);
    advice_free(&check->advice);
    board_close(&check->board);
    free(check);
    return options->strict && !passes ? DIFFERS : DONE;
}
