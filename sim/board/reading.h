/* What a board's glass shows, as of the chip's present time. */
#ifndef SIM_BOARD_READING_H
#define SIM_BOARD_READING_H

#include "sim/board/board.h"
#include "sim/panel/scene.h"

/* The panel, or else the grid, following the chip. To see it fade, ask before the run. */
struct scene *board_scene(struct board *board);

/* As scene_shows(). If the part has no such segment: undefined, and a warning. */
bit board_segment(struct board *board, struct binding binding);

/* What a row of the panel reads. Without such a row: nothing, a warning, and false. */
bool board_text(struct board *board, const char *row, struct line *text);

#endif
