/* The parts of a picture that are made once for each size. */
#include "frontends/render/renderer.h"

#include "frontends/graphics.h"
#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

#define BEZEL_SHARE 0.028
#define SPRITE_PIXEL_LIMIT (INT64_C(256) << 20)

static const struct color USUAL_BEZEL = {0.11, 0.115, 0.13, true};

/* The glass, any LEDs and print that lie outside it, and the bezel round them all. */
static struct box bounds_of(const struct panel *panel)
{
    double left = 0;
    double top = 0;
    double right = panel->width;
    double bottom = panel->height;
    for (int i = 0; i < panel->shape_count; i++) {
        const struct box *box = &panel->shapes[i].box;
        if (is_bound(panel->shapes[i].binding))
            continue;
        left = MIN(left, MAX(box->x, -panel->width));
        top = MIN(top, MAX(box->y, -panel->height));
        right = MAX(right, MIN(box->x + box->width, 2 * panel->width));
        bottom = MAX(bottom, MIN(box->y + box->height, 2 * panel->height));
    }
    double margin = BEZEL_SHARE * MAX(panel->width, panel->height);
    return (struct box){left - margin, top - margin, right - left + 2 * margin,
                        bottom - top + 2 * margin};
}

double picture_aspect(const struct panel *panel)
{
    struct box bounds = bounds_of(panel);
    return bounds.height / bounds.width;
}

static cairo_t *new_layer(const struct canvas *canvas, cairo_format_t format,
                          cairo_surface_t **layer)
{
    *layer = cairo_image_surface_create(format, canvas->width, canvas->height);
    return cairo_create(*layer);
}

static struct box glass_box(const struct renderer *renderer)
{
    const struct canvas *canvas = &renderer->canvas;
    return (struct box){canvas->origin.x, canvas->origin.y, renderer->panel->width * canvas->scale,
                        renderer->panel->height * canvas->scale};
}

static void trace_glass(cairo_t *cr, const struct renderer *renderer, double grown)
{
    struct box box = glass_box(renderer);
    rounded_box(
        cr,
        (struct box){box.x - grown, box.y - grown, box.width + 2 * grown, box.height + 2 * grown},
        renderer->canvas.width * 0.007 + grown);
}

static void pour(cairo_t *cr, cairo_pattern_t *pattern)
{
    cairo_set_source(cr, pattern);
    cairo_paint(cr);
    cairo_pattern_destroy(pattern);
}

static void make_bezel(struct renderer *renderer)
{
    const struct canvas *canvas = &renderer->canvas;
    cairo_t *cr = new_layer(canvas, CAIRO_FORMAT_RGB24, &renderer->bezel);
    set_color(cr, renderer->panel->bezel.is_set ? renderer->panel->bezel : USUAL_BEZEL, 1);
    cairo_paint(cr);
    cairo_pattern_t *sheen = cairo_pattern_create_linear(0, 0, 0, canvas->height);
    cairo_pattern_add_color_stop_rgba(sheen, 0, 1, 1, 1, 0.09);
    cairo_pattern_add_color_stop_rgba(sheen, 0.3, 0.5, 0.5, 0.5, 0.02);
    cairo_pattern_add_color_stop_rgba(sheen, 1, 0, 0, 0, 0.3);
    pour(cr, sheen);

    /* The glass is sunk in, so the lower lip of its recess catches the light. */
    double lip = canvas->width * 0.004;
    cairo_translate(cr, 0, lip / 3);
    trace_glass(cr, renderer, lip);
    cairo_set_source_rgba(cr, 1, 1, 1, 0.16);
    cairo_fill(cr);
    cairo_identity_matrix(cr);
    trace_glass(cr, renderer, lip);
    cairo_set_source_rgb(cr, 0.01, 0.01, 0.015);
    cairo_fill(cr);
    cairo_destroy(cr);
}

/* How much of the light reaches each point: a little less toward the ends. */
static void make_light(struct renderer *renderer)
{
    struct box box = glass_box(renderer);
    cairo_t *cr = new_layer(&renderer->canvas, CAIRO_FORMAT_A8, &renderer->light);
    trace_glass(cr, renderer, 0);
    cairo_clip(cr);
    cairo_translate(cr, box.x + box.width / 2, box.y + box.height * 0.55);
    cairo_scale(cr, box.width * 0.72, box.height * 1.1);
    cairo_pattern_t *falloff = cairo_pattern_create_radial(0, 0, 0.15, 0, 0, 1);
    cairo_pattern_add_color_stop_rgba(falloff, 0, 0, 0, 0, 1);
    cairo_pattern_add_color_stop_rgba(falloff, 1, 0, 0, 0, 0.76);
    pour(cr, falloff);
    cairo_destroy(cr);
}

static void make_glare(struct renderer *renderer)
{
    struct box box = glass_box(renderer);
    cairo_t *cr = new_layer(&renderer->canvas, CAIRO_FORMAT_ARGB32, &renderer->glare);
    trace_glass(cr, renderer, 0);
    cairo_clip(cr);
    cairo_pattern_t *shade = cairo_pattern_create_linear(0, box.y, 0, box.y + box.width * 0.014);
    cairo_pattern_add_color_stop_rgba(shade, 0, 0, 0, 0, 0.38);
    cairo_pattern_add_color_stop_rgba(shade, 1, 0, 0, 0, 0);
    pour(cr, shade);
    cairo_pattern_t *streak =
        cairo_pattern_create_linear(box.x, box.y, box.x + box.width * 0.3, box.y + box.width * 0.2);
    cairo_pattern_add_color_stop_rgba(streak, 0, 1, 1, 1, 0.075);
    cairo_pattern_add_color_stop_rgba(streak, 0.82, 1, 1, 1, 0.02);
    cairo_pattern_add_color_stop_rgba(streak, 0.86, 1, 1, 1, 0);
    pour(cr, streak);
    cairo_destroy(cr);
}

static cairo_pattern_t *make_hatching(int width)
{
    int size = MAX(width / 180, 4);
    cairo_surface_t *tile = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size, size);
    cairo_t *cr = cairo_create(tile);
    cairo_set_source_rgba(cr, 0.85, 0.1, 0.3, 0.16);
    cairo_paint(cr);
    for (int line = 0; line <= 2; line++) {
        cairo_move_to(cr, (line + 1) * size, -size);
        cairo_line_to(cr, -size, (line + 1) * size);
    }
    cairo_set_source_rgba(cr, 0.85, 0.1, 0.3, 0.7);
    cairo_set_line_width(cr, size / 5.0);
    cairo_stroke(cr);
    cairo_destroy(cr);
    cairo_pattern_t *pattern = cairo_pattern_create_for_surface(tile);
    cairo_pattern_set_extend(pattern, CAIRO_EXTEND_REPEAT);
    cairo_surface_destroy(tile);
    return pattern;
}

static bool make_sprites(struct renderer *renderer, struct error *error)
{
    const struct panel *panel = renderer->panel;
    renderer->sprites = allocate((size_t)panel->shape_count, sizeof *renderer->sprites);
    renderer->sprite_count = panel->shape_count;
    for (int i = 0; i < panel->shape_count; i++)
        if (panel->shapes[i].kind != SHAPE_ARTWORK)
            sprite_from_shape(&renderer->sprites[i], &renderer->canvas, &panel->shapes[i]);
    if (panel->svg) {
        cairo_t *cr = new_layer(&renderer->canvas, CAIRO_FORMAT_ARGB32, &renderer->backdrop);
        trace_glass(cr, renderer, 0);
        cairo_clip(cr);
        render_artwork(panel, &renderer->canvas, renderer->sprites, cr, error);
        cairo_destroy(cr);
    }
    if (renderer->canvas.pixels_left < 0)
        return fail(error, "the panel's shapes are past the limit of 256 million pixels in all; "
                           "make the picture smaller");
    return !failed(error);
}

struct renderer *renderer_new(const struct panel *panel, int width, struct error *error)
{
    struct box bounds = bounds_of(panel);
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
                                       MAX(width / (panel->negative ? 260 : 640), 1),
                                       SPRITE_PIXEL_LIMIT};
    make_bezel(renderer);
    make_light(renderer);
    make_glare(renderer);
    renderer->hatching = make_hatching(width);
    if (make_sprites(renderer, error))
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
