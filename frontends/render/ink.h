/* What the pixels of drawn artwork say about a segment's ink. The surfaces are ARGB32. */
#ifndef FRONTENDS_RENDER_INK_H
#define FRONTENDS_RENDER_INK_H

#include "frontends/render/sprite.h"

/* That of the most solid pixel, from 0 to 1. */
double peak_alpha(cairo_surface_t *drawn);

/* Clears what is painted white on darker ink, or black on white ink. */
void clear_cut_outs(cairo_surface_t *drawn, bool is_negative);

/* Unset for black, which is only the usual ink; any other colour is the designer's choice. */
struct color ink_color(cairo_surface_t *drawn);

/* The same drawing three times. */
struct artwork_layers {
    cairo_surface_t *whole, *segments, *rest;
};

/* Takes from a sprite's mask whatever the rest of the artwork covers. */
void clear_covered(struct sprite *sprite, const struct artwork_layers *layers);

#endif
