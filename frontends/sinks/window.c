/* A window on a board that something else keeps running. */
#include "frontends/sinks/sinks.h"
#include "sim/base/memory.h"
#include "sim/panel/panel.h"

#include <stdlib.h>

struct live_window {
    struct sink sink;
    const struct graphics *graphics;
    struct viewer *viewer;
};

static void show(void *context, struct board *board)
{
    const struct live_window *window = context;
    if (!board->is_dying && !window->graphics->show_live(window->viewer, &board->chip))
        board->over = true;
}

static void close_window(void *context, struct board *board)
{
    struct live_window *window = context;
    if (!board->is_dying && !failed(board->error))
        window->graphics->run_viewer(window->viewer);
    if (!board->is_dying)
        window->graphics->close_viewer(window->viewer);
    free(window);
}

bool board_add_window(struct board *board, const char *title)
{
    const struct graphics *graphics = graphics_load(true, board->error);
    struct view_request request = {.title = title,
                                   .model = &board->chip.model,
                                   .conditions = board->chip.setup.conditions,
                                   .panel_path = board->panel ? board->panel->path : NULL,
                                   .is_live = true};
    struct viewer *viewer = graphics ? graphics->open_viewer(&request, board->error) : NULL;
    if (!viewer)
        return false;
    struct live_window *window = NEW(struct live_window);
    *window = (struct live_window){
        {.context = window, .update = show, .finish = show, .close = close_window},
        graphics,
        viewer};
    board_add_sink(board, &window->sink);
    return true;
}
