/*
 * Finds the elements of an SVG that are bound, by id, Inkscape label or title. librsvg draws them
 * later but cannot list them, and picks them by id alone, so any that has none is given one here.
 */
#ifndef SIM_PANEL_SVG_H
#define SIM_PANEL_SVG_H

#include "sim/panel/panel.h"

#define SVG_SETTINGS "data-ccbsim"

/* What an id, a label or a title makes of its shape. */
struct svg_name {
    struct binding binding;
    int key;
    const char *unsure; /* the list of its candidates, within the name */
};

struct svg_name svg_name_of(const char *name);

/*
 * Adds the artwork's bound elements, and gives the panel its size if it has none. Returns the text
 * of the root's SVG_SETTINGS, which the caller frees, or NULL.
 */
char *load_svg(struct panel *panel, const char *path, struct error *error);

#endif
