/* The parts of a picture that are made once for each size. */
#include "frontends/render/renderer.h"

#include "frontends/graphics.h"
#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

#define SPRITE_PIXEL_LIMIT (INT64_C(256) << 20)

static cairo_t *new_layer(const struct canvas *canvas, cairo_format_t format,
                          cairo_surface_t **layer)
{
    *layer = cairo_image_surface_create(format, canvas->width, canvas->height);
    return cairo_create(*layer);
}

static void trace_wash(cairo_t *cr, const struct canvas *canvas, const struct wash *wash)
{
    cairo_identity_matrix(cr);
    cairo_translate(cr, canvas->origin.x, canvas->origin.y);
    cairo_scale(cr, canvas->scale, canvas->scale);
    rounded_box(cr, wash->box, wash->radius);
}

static void lay_wash(cairo_t *cr, const struct canvas *canvas, const struct wash *wash)
{
    cairo_pattern_t *pattern =
        wash->is_radial
            ? cairo_pattern_create_radial(0, 0, 0, 0, 0, 1)
            : cairo_pattern_create_linear(wash->from.x, wash->from.y, wash->to.x, wash->to.y);
    for (const struct stop *stop = wash->stops; stop < wash->stops + wash->stop_count; stop++)
        cairo_pattern_add_color_stop_rgba(pattern, stop->place, stop->color.red, stop->color.green,
                                          stop->color.blue, stop->alpha);
    trace_wash(cr, canvas, wash);
    if (wash->is_radial) {
        cairo_translate(cr, wash->from.x, wash->from.y);
        cairo_scale(cr, wash->to.x, wash->to.y);
    }
    cairo_set_source(cr, pattern);
    /* The picture is rounded up to whole pixels, and the bezel's square washes fill those too. */
    if (wash->radius == 0)
        cairo_paint(cr);
    else
        cairo_fill(cr);
    cairo_new_path(cr);
    cairo_pattern_destroy(pattern);
}

/* Returns the light's wash, which has the outline of the glass. */
static struct wash make_layers(struct renderer *renderer)
{
    const struct canvas *canvas = &renderer->canvas;
    cairo_t *layers[] = {[LAYER_BEZEL] = new_layer(canvas, CAIRO_FORMAT_RGB24, &renderer->bezel),
                         [LAYER_LIGHT] = new_layer(canvas, CAIRO_FORMAT_A8, &renderer->light),
                         [LAYER_GLARE] = new_layer(canvas, CAIRO_FORMAT_ARGB32, &renderer->glare)};
    struct wash washes[WASH_COUNT];
    struct wash light = {0};
    describe_bezel(washes, renderer->panel);
    for (int i = 0; i < WASH_COUNT; i++) {
        lay_wash(layers[washes[i].layer], canvas, &washes[i]);
        light = washes[i].layer == LAYER_LIGHT ? washes[i] : light;
    }
    for (int i = 0; i < COUNT_OF(layers); i++)
        cairo_destroy(layers[i]);
    return light;
}

static cairo_pattern_t *make_hatching(int width)
{
    int size = MAX((int)(width * HATCH_PITCH), 4);
    cairo_surface_t *tile = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size, size);
    cairo_t *cr = cairo_create(tile);
    set_color(cr, HATCH_COLOR, HATCH_TINT);
    cairo_paint(cr);
    for (int line = 0; line <= 2; line++) {
        cairo_move_to(cr, (line + 1) * size, -size);
        cairo_line_to(cr, -size, (line + 1) * size);
    }
    set_color(cr, HATCH_COLOR, HATCH_LINE_ALPHA);
    cairo_set_line_width(cr, size * HATCH_LINE_WIDTH);
    cairo_stroke(cr);
    cairo_destroy(cr);
    cairo_pattern_t *pattern = cairo_pattern_create_for_surface(tile);
    cairo_pattern_set_extend(pattern, CAIRO_EXTEND_REPEAT);
    cairo_surface_destroy(tile);
    return pattern;
}

static bool make_sprites(struct renderer *renderer, struct wash glass, struct error *error)
{
    const struct panel *panel = renderer->panel;
    renderer->sprites = allocate((size_t)panel->shape_count, sizeof *renderer->sprites);
    renderer->sprite_count = panel->shape_count;
    for (int i = 0; i < panel->shape_count; i++)
        if (panel->shapes[i].kind != SHAPE_ARTWORK)
            sprite_from_shape(&renderer->sprites[i], &renderer->canvas, &panel->shapes[i]);
    if (panel->svg) {
        cairo_t *cr = new_layer(&renderer->canvas, CAIRO_FORMAT_ARGB32, &renderer->backdrop);
        trace_wash(cr, &renderer->canvas, &glass);
        cairo_clip(cr);
        cairo_identity_matrix(cr);
        render_artwork(panel, &renderer->canvas, renderer->sprites, cr, error);
        cairo_destroy(cr);
    }
    renderer->colors = allocate((size_t)panel->shape_count, sizeof *renderer->colors);
    for (int i = 0; i < panel->shape_count; i++)
        renderer->colors[i] = renderer->sprites[i].color;
    if (renderer->canvas.pixels_left < 0)
        return fail(error, "the panel's shapes are past the limit of 256 million pixels in all; "
                           "make the picture smaller");
    return !failed(error);
}

struct renderer *renderer_new(const struct panel *panel, int width, struct error *error)
{
    struct box bounds = picture_bounds(panel);
    double scale = width / bounds.width;
    if (bounds.height * scale > MAX_PICTURE_SIDE) {
        error_set(error,
                  "the picture would be past the limit of %d pixels high; give a smaller --width",
                  MAX_PICTURE_SIDE);
        return NULL;
    }
    struct renderer *renderer = NEW(struct renderer);
    renderer->panel = panel;
    renderer->canvas = (struct canvas){scale,
                                       {round(-bounds.x * scale), round(-bounds.y * scale)},
                                       width,
                                       (int)ceil(bounds.height * scale),
                                       MAX((int)(width * blur_share(panel)), 1),
                                       SPRITE_PIXEL_LIMIT};
    renderer->hatching = make_hatching(width);
    if (make_sprites(renderer, make_layers(renderer), error))
        return renderer;
    renderer_free(renderer);
    return NULL;
}

void renderer_free(struct renderer *renderer)
{
    if (!renderer)
        return;
    for (int i = 0; i < renderer->sprite_count; i++)
        sprite_free(&renderer->sprites[i]);
    cairo_surface_destroy(renderer->bezel);
    cairo_surface_destroy(renderer->light);
    cairo_surface_destroy(renderer->backdrop);
    cairo_surface_destroy(renderer->glare);
    cairo_pattern_destroy(renderer->hatching);
    free(renderer->colors);
    free(renderer->sprites);
    free(renderer);
}

static int coverage_at(cairo_surface_t *surface, int x, int y)
{
    if (!surface || x < 0 || y < 0 || x >= cairo_image_surface_get_width(surface) ||
        y >= cairo_image_surface_get_height(surface))
        return 0;
    return cairo_image_surface_get_data(surface)[y * cairo_image_surface_get_stride(surface) + x];
}

/* Anywhere in a legend's box will do: nobody should have to hit the stroke of a letter. */
static const struct shape *pick(const struct renderer *renderer, int x, int y,
                                bool (*is_wanted)(const struct shape *))
{
    const struct shape *best = NULL;
    int best_score = 0;
    for (int i = 0; i < renderer->sprite_count; i++) {
        const struct sprite *sprite = &renderer->sprites[i];
        const struct shape *shape = &renderer->panel->shapes[i];
        int left = x - sprite->x;
        int top = y - sprite->y;
        if (!sprite->blur || !is_wanted(shape) || left < 0 || top < 0 ||
            left >= cairo_image_surface_get_width(sprite->mask) ||
            top >= cairo_image_surface_get_height(sprite->mask))
            continue;
        int score = (shape->text != NULL) + coverage_at(sprite->blur, left, top) +
                    coverage_at(sprite->mask, left, top);
        if (score > best_score) {
            best = shape;
            best_score = score;
        }
    }
    return best;
}

const struct shape *renderer_pick(const struct renderer *renderer, int x, int y)
{
    return pick(renderer, x, y, is_segment);
}

static bool is_button(const struct shape *shape)
{
    return shape->key > 0;
}

int renderer_pick_key(const struct renderer *renderer, int x, int y)
{
    const struct shape *button = pick(renderer, x, y, is_button);
    return button ? button->key : 0;
}
