/* Rasterises a shape into coverage. */
#include "frontends/render/sprite.h"

#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

#define LAYOUT_FONT_SIZE 100.0

void rounded_box(cairo_t *cr, struct box box, double radius)
{
    radius = MIN(radius, MIN(box.width, box.height) / 2);
    double left = box.x + radius;
    double top = box.y + radius;
    double right = box.x + box.width - radius;
    double bottom = box.y + box.height - radius;
    cairo_new_sub_path(cr);
    cairo_arc(cr, right, top, radius, -M_PI / 2, 0);
    cairo_arc(cr, right, bottom, radius, 0, M_PI / 2);
    cairo_arc(cr, left, bottom, radius, M_PI / 2, M_PI);
    cairo_arc(cr, left, top, radius, M_PI, 3 * M_PI / 2);
    cairo_close_path(cr);
}

void set_color(cairo_t *cr, struct color color, double alpha)
{
    cairo_set_source_rgba(cr, color.red, color.green, color.blue, alpha);
}

cairo_t *sprite_begin(struct sprite *sprite, struct canvas *canvas, struct box pixels,
                      cairo_format_t format)
{
    double margin = 2 * canvas->blur_radius + 1;
    double left = MAX(floor(pixels.x - margin), 0);
    double top = MAX(floor(pixels.y - margin), 0);
    double width = MIN(ceil(pixels.x + pixels.width + margin), canvas->width) - left;
    double height = MIN(ceil(pixels.y + pixels.height + margin), canvas->height) - top;
    if (!(width > 0 && height > 0) || (canvas->pixels_left -= (int64_t)(width * height)) < 0)
        return NULL;
    sprite->x = (int)left;
    sprite->y = (int)top;
    sprite->mask = cairo_image_surface_create(format, (int)width, (int)height);
    cairo_t *cr = cairo_create(sprite->mask);
    cairo_translate(cr, -left, -top);
    return cr;
}

/* A running mean along one row or column. */
static void smear(uint8_t *pixels, int count, size_t stride, int radius, uint8_t *copy)
{
    for (int i = 0; i < count; i++)
        copy[i] = pixels[(size_t)i * stride];
    int sum = 0;
    for (int i = -radius; i < count; i++) {
        sum +=
            (i + radius < count ? copy[i + radius] : 0) - (i > radius ? copy[i - radius - 1] : 0);
        if (i >= 0)
            pixels[(size_t)i * stride] = (uint8_t)(sum / (2 * radius + 1));
    }
}

static cairo_surface_t *coverage_of(cairo_surface_t *source)
{
    cairo_surface_t *copy =
        cairo_image_surface_create(CAIRO_FORMAT_A8, cairo_image_surface_get_width(source),
                                   cairo_image_surface_get_height(source));
    cairo_t *cr = cairo_create(copy);
    cairo_mask_surface(cr, source, 0, 0);
    cairo_destroy(cr);
    cairo_surface_flush(copy);
    return copy;
}

static cairo_surface_t *blur_of(cairo_surface_t *mask, int radius)
{
    cairo_surface_t *blur = coverage_of(mask);
    uint8_t *pixels = cairo_image_surface_get_data(blur);
    int width = cairo_image_surface_get_width(blur);
    int height = cairo_image_surface_get_height(blur);
    size_t stride = (size_t)cairo_image_surface_get_stride(blur);
    uint8_t *copy = allocate((size_t)MAX(width, height), 1);
    for (int pass = 0; pixels && pass < 2; pass++) {
        for (int y = 0; y < height; y++)
            smear(pixels + (size_t)y * stride, width, 1, radius, copy);
        for (int x = 0; x < width; x++)
            smear(pixels + x, height, stride, radius, copy);
    }
    free(copy);
    cairo_surface_mark_dirty(blur);
    return blur;
}

void sprite_end(struct sprite *sprite, cairo_t *cr)
{
    cairo_destroy(cr);
    cairo_surface_t *drawn = sprite->mask;
    sprite->mask = coverage_of(drawn);
    cairo_surface_destroy(drawn);
}

void sprite_blur(struct sprite *sprite, const struct canvas *canvas)
{
    sprite->blur = blur_of(sprite->mask, canvas->blur_radius);
}

/* As outlines, so that the letters keep their shapes at every size. */
static void trace_text(cairo_t *cr, const char *text, struct box box, bool stretched)
{
    cairo_text_extents_t ink;
    cairo_matrix_t outer;
    cairo_get_matrix(cr, &outer);
    cairo_identity_matrix(cr);
    cairo_select_font_face(cr, FONT_FAMILY, CAIRO_FONT_SLANT_NORMAL,
                           stretched ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, LAYOUT_FONT_SIZE);
    cairo_text_extents(cr, text, &ink);
    cairo_text_path(cr, text);
    cairo_path_t *letters = cairo_copy_path(cr);
    cairo_new_path(cr);
    cairo_set_matrix(cr, &outer);

    double tall = box.height / (CAPITAL_HEIGHT * LAYOUT_FONT_SIZE);
    double wide = box.width / MAX(ink.width, 1);
    wide = stretched ? wide : MIN(wide, tall);
    cairo_translate(cr, box.x + (box.width - ink.width * wide) / 2, box.y + box.height);
    cairo_scale(cr, wide, tall);
    cairo_translate(cr, -ink.x_bearing, 0);
    cairo_append_path(cr, letters);
    cairo_path_destroy(letters);
    cairo_set_matrix(cr, &outer);
}

static void trace_ellipse(cairo_t *cr, struct box box)
{
    cairo_save(cr);
    cairo_translate(cr, box.x + box.width / 2, box.y + box.height / 2);
    cairo_scale(cr, box.width / 2, box.height / 2);
    cairo_arc(cr, 0, 0, 1, 0, 2 * M_PI);
    cairo_restore(cr);
}

static void trace_shape(cairo_t *cr, const struct canvas *canvas, const struct shape *shape)
{
    struct lettering lettering = lettering_of(shape);
    cairo_translate(cr, canvas->origin.x, canvas->origin.y);
    cairo_scale(cr, canvas->scale, canvas->scale);
    if (lettering.text)
        trace_text(cr, lettering.text, lettering.box, lettering.is_bold);
    if (shape->inverse)
        cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    if (is_rounded_box(shape))
        rounded_box(cr, shape->box, shape->radius);
    if (is_ellipse(shape))
        trace_ellipse(cr, shape->box);
    for (int i = 0; i < shape->point_count; i++)
        cairo_line_to(cr, shape->points[i].x, shape->points[i].y);
}

void sprite_from_shape(struct sprite *sprite, struct canvas *canvas, const struct shape *shape)
{
    cairo_surface_t *scrap = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *measure = cairo_create(scrap);
    double right = 0;
    double bottom = 0;
    struct box pixels = {0};
    trace_shape(measure, canvas, shape);
    cairo_identity_matrix(measure);
    cairo_path_extents(measure, &pixels.x, &pixels.y, &right, &bottom);
    pixels.width = right - pixels.x;
    pixels.height = bottom - pixels.y;

    cairo_t *cr = sprite_begin(sprite, canvas, pixels, CAIRO_FORMAT_A8);
    if (cr) {
        cairo_path_t *path = cairo_copy_path(measure);
        cairo_append_path(cr, path);
        cairo_path_destroy(path);
        cairo_set_fill_rule(cr, cairo_get_fill_rule(measure));
        cairo_fill(cr);
        sprite_end(sprite, cr);
        if (shape->kind != SHAPE_CAPTION)
            sprite_blur(sprite, canvas);
    }
    sprite->color = shape->color;
    cairo_destroy(measure);
    cairo_surface_destroy(scrap);
}

void sprite_free(struct sprite *sprite)
{
    cairo_surface_destroy(sprite->mask);
    cairo_surface_destroy(sprite->blur);
}
