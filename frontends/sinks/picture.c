/* A picture of the glass at the end of a run. */
#include "frontends/sinks/sinks.h"
#include "sim/base/memory.h"
#include "sim/board/dump.h"
#include "sim/board/reading.h"
#include "sim/host/output.h"

#include <stdlib.h>

struct picture {
    struct sink sink;
    const struct graphics *graphics;
    struct output output;
    int width;
};

static void take_picture(void *context, struct board *board)
{
    struct picture *picture = context;
    if (failed(board->error))
        return;
    scene_catch_up(board->scene);
    picture->graphics->write_png(picture->output.file, &board->scene, NULL, 1, picture->width,
                                 board->error);
    output_flush(&picture->output, board->error);
}

static void close_picture(void *context, struct board *board)
{
    struct picture *picture = context;
    board_close_output(board, &picture->output);
    free(picture);
}

bool board_add_picture(struct board *board, const char *path, int width)
{
    struct picture *picture = NEW(struct picture);
    picture->graphics = graphics_load(false, board->error);
    if (!picture->graphics || !output_open_as(&picture->output, path, "png", board->error)) {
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
