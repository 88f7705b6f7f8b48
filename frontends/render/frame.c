/* One frame: a scene's coats, poured through the sprites. */
#include "frontends/render/renderer.h"

#include <math.h>

struct easel {
    const struct renderer *renderer;
    cairo_t *cr;
};

static void lay_coat(void *context, const struct coat *coat)
{
    const struct easel *easel = context;
    const struct sprite *sprite = &easel->renderer->sprites[coat->shape];
    cairo_surface_t *mask = coat->finish == BLURRED ? sprite->blur : sprite->mask;
    double shift = floor(coat->shift * easel->renderer->canvas.blur_radius);
    if (!mask)
        return;
    if (coat->finish == HATCHED)
        cairo_set_source(easel->cr, easel->renderer->hatching);
    else
        set_color(easel->cr, coat->color, coat->alpha);
    cairo_mask_surface(easel->cr, mask, sprite->x + shift, sprite->y + shift);
}

static void lay(cairo_t *cr, cairo_surface_t *layer)
{
    if (!layer)
        return;
    cairo_set_source_surface(cr, layer, 0, 0);
    cairo_paint(cr);
}

void renderer_draw(const struct renderer *renderer, cairo_t *cr, const struct scene *scene)
{
    lay(cr, renderer->bezel);
    set_color(cr, paper_color(scene), 1);
    cairo_mask_surface(cr, renderer->light, 0, 0);
    lay(cr, renderer->backdrop);
    paint_scene(&(struct painter){&(struct easel){renderer, cr}, lay_coat, renderer->colors},
                scene);
    lay(cr, renderer->glare);
}

void renderer_press(const struct renderer *renderer, cairo_t *cr, uint32_t keys)
{
    paint_presses(&(struct painter){&(struct easel){renderer, cr}, lay_coat}, renderer->panel,
                  keys);
}

void renderer_tint(const struct renderer *renderer, cairo_t *cr, int shape, struct color color)
{
    lay_coat(&(struct easel){renderer, cr}, &(struct coat){shape, SHARP, 0, color, 0.6});
}

void renderer_frame(const struct renderer *renderer, cairo_t *cr, int shape, struct color color)
{
    const struct sprite *sprite = &renderer->sprites[shape];
    if (!sprite->mask)
        return;
    rounded_box(cr,
                (struct box){sprite->x, sprite->y, cairo_image_surface_get_width(sprite->mask),
                             cairo_image_surface_get_height(sprite->mask)},
                renderer->canvas.width / 200.0);
    set_color(cr, color, 1);
    cairo_set_line_width(cr, MAX(renderer->canvas.width / 400.0, 2));
    cairo_stroke(cr);
}

void renderer_highlight(const struct renderer *renderer, cairo_t *cr, const struct scene *scene,
                        struct crossing at, struct color color)
{
    for (int i = 0; at.pin != NO_PIN && i < renderer->sprite_count; i++) {
        const struct shape *shape = &renderer->panel->shapes[i];
        struct crossing own = scene_crossing(scene, shape->binding);
        if (is_bound(shape->binding) && shape->kind != SHAPE_CAPTION && own.pin == at.pin &&
            own.common == at.common)
            renderer_tint(renderer, cr, i, color);
    }
}
