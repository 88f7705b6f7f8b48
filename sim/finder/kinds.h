/* The search for each kind of thing. Each marks the pieces that it has explained as taken. */
#ifndef SIM_FINDER_KINDS_H
#define SIM_FINDER_KINDS_H

#include "sim/finder/inventory.h"
#include "sim/finder/pieces.h"

/* Of an upright stroke, and of a level one. */
#define MOST_SLANT (30 * DEGREE)
#define MOST_TILT (20 * DEGREE)

/* These add to `characters`. */
void find_matrices(struct inventory *inventory, struct pieces pieces,
                   struct found_list *characters);
void find_segments(struct inventory *inventory, const struct panel *panel, struct pieces pieces,
                   struct found_list *characters);

/* These add rows. */
void find_rows(struct inventory *inventory, struct pieces pieces, struct found_list *characters);
void find_bars(struct inventory *inventory, struct pieces pieces);

/* Gives a row of characters its half digit, points, colons and dashes. */
void find_marks(struct inventory *inventory, struct pieces pieces, struct found_list *row);
bool has_colon_between(struct pieces pieces, const struct found *left, const struct found *right);

/* Comes last, so that nothing is missed in silence. */
void tell_of_leftovers(struct inventory *inventory, struct pieces pieces);

#endif
