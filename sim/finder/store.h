/* Putting rows into the text of an SVG, in the form that sim/panel/rows.h describes. */
#ifndef SIM_FINDER_STORE_H
#define SIM_FINDER_STORE_H

#include "sim/finder/inventory.h"

/*
 * Finds the rows, and returns the text with those in place of any earlier ones, whose names they
 * keep. The panel is the one that the text loads as. The caller frees the text, and the inventory
 * unless it passes NULL.
 */
char *rows_find_again(const char *svg, const struct panel *panel, struct inventory *inventory);

/* The new text, or NULL on an error. Rows of one name are read and written as one. */
char *rows_rename(const char *svg, const char *from, const char *to, struct error *error);

/* "14-segment", "5x7", "bar 9" or ":". */
struct words found_type(const struct found *found);

#endif
