/* In design mode: choosing a shape, typing its D number, and saving that in the panel's file. */
#ifndef FRONTENDS_VIEWER_NAMING_H
#define FRONTENDS_VIEWER_NAMING_H

#include "sim/base/error.h"
#include "sim/base/format.h"

#include <SDL.h>
#include <cairo.h>

struct viewer;

struct naming {
    bool has_choice;
    int edition; /* of the scene, when the shape was chosen: a reload drops the choice */
    int shape;
    int number;           /* as far as it has been typed */
    struct error failure; /* of the last save */
};

/* The shape under the pointer, or none. */
void naming_choose_pointed(struct viewer *viewer);

bool naming_takes_key(struct viewer *viewer, SDL_Keycode key);
void naming_on_text(struct viewer *viewer, const char *text);

/* Marks the unsure shapes, and the chosen one. */
void naming_decorate(const struct viewer *viewer, cairo_t *cr);

/* Adds ", 3 unsure, chosen: D5 to D17" to a status. */
void naming_describe(struct line *line, const struct viewer *viewer);

#endif
