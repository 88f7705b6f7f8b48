/* The calls that read or write files. */
#include "frontends/library/calls.h"
#include "frontends/sinks/sinks.h"
#include "sim/base/memory.h"
#include "sim/board/dump.h"
#include "sim/board/load.h"
#include "sim/board/reading.h"
#include "sim/host/output.h"

#include <math.h>
#include <stdlib.h>

/* Passes a failure on to ccbsim_error(). */
static bool succeeded(const struct error *error)
{
    return !failed(error) || refuse("%s", error->text);
}

ccbsim *ccbsim_open(const char *part, const char *layout_path, const char *panel_path)
{
    ccbsim *chip = NEW(ccbsim);
    struct board_request request = {.chip = part,
                                    .layout = layout_path,
                                    .panel = panel_path,
                                    .conditions = {.vdd = NAN, .vlcd = NAN, .vlcd4 = NAN},
                                    .measure_areas = measure_areas};
    if (accept_chip(chip)) {
        board_open(&chip->board, &request, &chip->error);
        if (succeeded(&chip->error))
            return chip;
        board_close(&chip->board);
    }
    free(chip);
    return NULL;
}

int ccbsim_close(ccbsim *chip)
{
    if (!accept_idle_chip(chip))
        return false;
    board_close_sinks(&chip->board);
    bool good = succeeded(&chip->error);
    ccbsim_destroy(chip);
    return good;
}

int ccbsim_abandon(ccbsim *chip)
{
    if (!accept_idle_chip(chip))
        return false;
    chip->board.is_cut_short = true;
    return ccbsim_close(chip);
}

/* A failure is this call's alone: the chip's own error would condemn its other files. */
int ccbsim_dump(ccbsim *chip, const char *path)
{
    if (!accept_idle_chip(chip) || !succeeded(&chip->error))
        return false;
    if (!path)
        return refuse("ccbsim_dump: the path is NULL; name a file");
    if (output_is_open(path))
        return refuse("%s: another dump has this name; close its chip first, or choose another",
                      path);
    if (board_add_dump(&chip->board, path, NULL))
        previous_set_aside(&chip->previous, path);
    bool good = succeeded(&chip->error);
    chip->error = (struct error){0};
    return good;
}

int ccbsim_picture(ccbsim *chip, const char *path)
{
    if (!accept_chip(chip))
        return false;
    if (!path)
        return refuse("ccbsim_picture: the path is NULL; name a file");
    struct error error = {0};
    struct output png = {0};
    const struct graphics *graphics = graphics_load(false, &error);
    if (graphics && output_open_as(&png, path, "png", &error)) {
        struct scene *scene = board_scene(&chip->board);
        scene_catch_up(scene);
        graphics->write_png(png.file, &scene, NULL, 1, USUAL_PICTURE_WIDTH, &error);
    }
    output_close(&png, &error);
    return succeeded(&error);
}
