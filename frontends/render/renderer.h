/* Draws a scene as an LCD in its bezel. All that depends only on the size is drawn once. */
#ifndef FRONTENDS_RENDER_RENDERER_H
#define FRONTENDS_RENDER_RENDERER_H

#include "frontends/render/sprite.h"
#include "sim/picture/bezel.h"
#include "sim/picture/coats.h"

#include <stdio.h>

struct renderer {
    const struct panel *panel;
    struct canvas canvas;
    struct sprite *sprites; /* for each shape */
    struct color *colors;   /* theirs, as a painter needs them */
    int sprite_count;
    cairo_surface_t *bezel, *light, *backdrop, *glare;
    cairo_pattern_t *hatching;
};

/* NULL on an error. The panel must outlive it. */
struct renderer *renderer_new(const struct panel *panel, int width, struct error *error);
void renderer_free(struct renderer *renderer);

/* These work in whole pixels, from the context's origin. */
void renderer_draw(const struct renderer *renderer, cairo_t *cr, const struct scene *scene);
void renderer_highlight(const struct renderer *renderer, cairo_t *cr, const struct scene *scene,
                        struct crossing at, struct color color);
/* One shape, by its index: coloured over, or with a line round it. */
void renderer_tint(const struct renderer *renderer, cairo_t *cr, int shape, struct color color);
void renderer_frame(const struct renderer *renderer, cairo_t *cr, int shape, struct color color);

/* Shows these keys' buttons held down. Bit 0 is KD1. */
void renderer_press(const struct renderer *renderer, cairo_t *cr, uint32_t keys);

/* The segment at or near a pixel, or NULL. */
const struct shape *renderer_pick(const struct renderer *renderer, int x, int y);

/* The key of the button there, from 1, or 0. */
int renderer_pick_key(const struct renderer *renderer, int x, int y);

/* An area_meter. */
bool measure_shapes(struct panel *panel, struct error *error);

/* Writes the surface unless something has failed, and destroys it. */
bool finish_png(FILE *file, cairo_surface_t *surface, struct error *error);

bool write_png(FILE *file, struct scene *const *scenes, const char *const *captions, int count,
               int width, struct error *error);

#endif
