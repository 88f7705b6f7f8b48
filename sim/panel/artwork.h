/* An SVG as part of a panel. */
#ifndef SIM_PANEL_ARTWORK_H
#define SIM_PANEL_ARTWORK_H

#include "sim/panel/svg.h"

/*
 * Adds the artwork's bound elements, and gives the panel its size if it has none. Returns the text
 * of the root's SVG_SETTINGS, which the caller frees, or NULL.
 */
char *load_artwork(struct panel *panel, const char *text, const char *path, struct error *error);

#endif
