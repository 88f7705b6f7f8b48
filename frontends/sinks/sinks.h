/* The sinks of a board that show its glass. Each is false on an error. */
#ifndef FRONTENDS_SINKS_SINKS_H
#define FRONTENDS_SINKS_SINKS_H

#include "frontends/graphics.h"
#include "sim/board/board.h"

/* A PNG at the end of the run. The glass settles first, unless the board has an `until`. */
bool board_add_picture(struct board *board, const char *path, int width);

/* The same as an SVG. This alone needs no graphics module. */
bool board_add_drawing(struct board *board, const char *path, int width);

/* A GIF of the glass from that time to the end of the run. Add it before the first edge. */
bool board_add_animation(struct board *board, const char *path, int width, picoseconds from);

/* A live window. Closing it ends the run; if the run ends first, it stays until it is closed. */
bool board_add_window(struct board *board, const char *title);

#endif
