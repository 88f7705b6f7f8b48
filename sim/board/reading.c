#include "sim/board/reading.h"

#include <math.h>

struct scene *board_scene(struct board *board)
{
    struct chip *chip = &board->chip;
    if (!board->scene) {
        board->scene = scene_new(&chip->model, &chip->setup.conditions, board->panel);
        scene_follow(board->scene, chip);
    }
    return board->scene;
}

bit board_segment(struct board *board, struct binding binding)
{
    struct scene *scene = board_scene(board);
    scene_catch_up(scene);
    const struct cell *cell = scene_cell(scene, binding);
    return !cell || isnan(cell->rms) ? BIT_UNDEFINED : cell->target >= 0.5F;
}

bool board_text(struct board *board, const char *row, struct line *text)
{
    int index = board->panel ? panel_find_row(board->panel, row) : -1;
    *text = (struct line){0};
    if (index < 0) {
        report(&board->chip.diagnostics, warning_of("panel-row", 0, board->chip.now),
               "text() asks for '%.60s', but no PANEL with a row of that name is given", row);
        return false;
    }
    scene_catch_up(board_scene(board));
    *text = scene_read(board->scene, index);
    return true;
}
