/* A shape drawn once, as coverage, so that each frame only has to pour colour through it. */
#ifndef FRONTENDS_RENDER_SPRITE_H
#define FRONTENDS_RENDER_SPRITE_H

#include "sim/picture/forms.h"

#include <cairo.h>

struct sprite {
    int x, y;              /* in the picture */
    cairo_surface_t *mask; /* NULL if the shape is empty or out of sight */
    cairo_surface_t *blur; /* for its shadow or its glow */
    struct color color;    /* its own, if it has one */
    int64_t covered;       /* the sum of what other artwork has taken from the mask */
};

/* From panel units to pixels, and how much more may be spent on sprites. */
struct canvas {
    double scale;
    struct point origin;
    int width, height;
    int blur_radius;
    int64_t pixels_left;
};

void rounded_box(cairo_t *cr, struct box box, double radius);
void set_color(cairo_t *cr, struct color color, double alpha);

/* Starts a sprite that covers a box of pixels, and returns a context in the picture's pixels. */
cairo_t *sprite_begin(struct sprite *sprite, struct canvas *canvas, struct box pixels,
                      cairo_format_t format);
void sprite_end(struct sprite *sprite, cairo_t *cr);
void sprite_blur(struct sprite *sprite, const struct canvas *canvas);

/* Any shape but artwork. */
void sprite_from_shape(struct sprite *sprite, struct canvas *canvas, const struct shape *shape);
void sprite_free(struct sprite *sprite);

/* Makes the sprites of an SVG's bound elements, and draws the rest of it on `backdrop`. */
bool render_artwork(const struct panel *panel, struct canvas *canvas, struct sprite *sprites,
                    cairo_t *backdrop, struct error *error);

#endif
