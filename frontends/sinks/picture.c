/* A picture of the glass at the end of a run. */
#include "frontends/sinks/sinks.h"
#include "sim/base/memory.h"
#include "sim/board/dump.h"
#include "sim/board/reading.h"
#include "sim/host/output.h"
#include "sim/picture/vector.h"

#include <stdlib.h>

struct picture {
    struct sink sink;
    const struct graphics *graphics; /* NULL for an SVG */
    struct output output;
    int width;
};

static void take_picture(void *context, struct board *board)
{
    struct picture *picture = context;
    if (failed(board->error))
        return;
    scene_catch_up(board->scene);
    if (picture->graphics)
        picture->graphics->write_png(picture->output.file, &board->scene, NULL, 1, picture->width,
                                     board->error);
    else
        write_svg(picture->output.file, board->scene, picture->width);
    output_flush(&picture->output, board->error);
}

static void close_picture(void *context, struct board *board)
{
    struct picture *picture = context;
    board_close_output(board, &picture->output);
    free(picture);
}

static bool add(struct board *board, const char *path, int width, const struct graphics *graphics)
{
    struct picture *picture = NEW(struct picture);
    picture->graphics = graphics;
    if (!output_open_as(&picture->output, path, graphics ? "png" : "svg", board->error)) {
        close_picture(picture, board);
        return false;
    }
    picture->width = width;
    picture->sink =
        (struct sink){.context = picture, .finish = take_picture, .close = close_picture};
    /* A run often ends with its last transfer, so unless a time is asked for the glass settles. */
    board_scene(board)->skips_motion = board->until == NEVER;
    board_add_sink(board, &picture->sink);
    board->uses_stdout |= picture->output.is_stdout;
    return true;
}

bool board_add_picture(struct board *board, const char *path, int width)
{
    const struct graphics *graphics = graphics_load(false, board->error);
    return graphics && add(board, path, width, graphics);
}

bool board_add_drawing(struct board *board, const char *path, int width)
{
    return add(board, path, width, NULL);
}
