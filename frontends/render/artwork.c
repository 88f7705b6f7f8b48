/* An SVG through librsvg. It is loaded with no base URI, which denies it every file and address. */
#include "sim/picture/artwork.h"
#include "frontends/render/sprite.h"
#include "sim/base/memory.h"
#include "sim/picture/ink.h"

#include <librsvg/rsvg.h>
#include <stdlib.h>
#include <string.h>

struct artwork {
    const struct panel *panel;
    struct canvas *canvas;
    struct sprite *sprites;
    RsvgHandle *svg;
    RsvgRectangle viewport;
    char *style;
    GError *cause;
    cairo_surface_t *segments;
};

/* Mark the surface dirty after a change. */
static struct raster raster_of(cairo_surface_t *surface)
{
    cairo_surface_flush(surface);
    return (struct raster){
        cairo_image_surface_get_data(surface), cairo_image_surface_get_width(surface),
        cairo_image_surface_get_height(surface), cairo_image_surface_get_stride(surface)};
}

static void paint(cairo_t *cr, cairo_surface_t *surface, int x, int y)
{
    cairo_set_source_surface(cr, surface, x, y);
    cairo_paint(cr);
}

/* Measured from a recording, because librsvg 2.54 gives a layer's geometry at the wrong scale. */
static cairo_t *begin_element(struct artwork *artwork, const char *id, struct sprite *sprite)
{
    char *fragment = new_text("#%s", id);
    cairo_rectangle_t picture = {0, 0, artwork->canvas->width, artwork->canvas->height};
    cairo_surface_t *recording =
        cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &picture);
    cairo_t *cr = cairo_create(recording);
    rsvg_handle_render_layer(artwork->svg, cr, fragment, &artwork->viewport, NULL);
    cairo_destroy(cr);
    free(fragment);

    struct box ink = {0};
    cairo_recording_surface_ink_extents(recording, &ink.x, &ink.y, &ink.width, &ink.height);
    cr = sprite_begin(sprite, artwork->canvas, ink, CAIRO_FORMAT_ARGB32);
    if (cr)
        paint(cr, recording, 0, 0);
    cairo_surface_destroy(recording);
    return cr;
}

/* A segment that is too faint is left without a mask. */
static void render_element(struct artwork *artwork, int index, double least_alpha)
{
    const struct shape *shape = &artwork->panel->shapes[index];
    struct sprite *sprite = &artwork->sprites[index];
    cairo_t *cr = begin_element(artwork, shape->text, sprite);
    if (!cr)
        return;
    struct raster drawn = raster_of(sprite->mask);
    if (is_segment(shape) && peak_alpha(&drawn) < least_alpha) {
        cairo_destroy(cr);
        sprite_free(sprite);
        *sprite = (struct sprite){0};
        return;
    }
    if (is_segment(shape)) {
        cairo_t *segments = cairo_create(artwork->segments);
        paint(segments, sprite->mask, sprite->x, sprite->y);
        cairo_destroy(segments);
        clear_cut_outs(&drawn, artwork->panel->negative);
        cairo_surface_mark_dirty(sprite->mask);
    }
    sprite->color = ink_color(&drawn);
    sprite_end(sprite, cr);
}

static void apply_style(struct artwork *artwork)
{
    if (!artwork->cause)
        rsvg_handle_set_stylesheet(artwork->svg, (const guint8 *)artwork->style,
                                   strlen(artwork->style), &artwork->cause);
}

/* Gives the style to each segment that has no mask yet, and to its parts. False if none is left. */
static bool reveal(struct artwork *artwork, const char *style)
{
    size_t before = strlen(artwork->style);
    for (int i = 0; i < artwork->panel->shape_count; i++)
        if (is_drawn_segment(&artwork->panel->shapes[i]) && !artwork->sprites[i].mask)
            style_with_parts(&artwork->style, &artwork->panel->shapes[i], style);
    if (strlen(artwork->style) == before)
        return false;
    apply_style(artwork);
    return true;
}

static void render_elements(struct artwork *artwork)
{
    for (int k = 0; k < ATTEMPT_COUNT && (k == 0 || reveal(artwork, ATTEMPTS[k].style)); k++)
        for (int i = 0; i < artwork->panel->shape_count; i++)
            if (artwork->panel->shapes[i].kind == SHAPE_ARTWORK && !artwork->sprites[i].mask)
                render_element(artwork, i, ATTEMPTS[k].least_alpha);
}

static cairo_surface_t *new_picture(const struct canvas *canvas)
{
    return cairo_image_surface_create(CAIRO_FORMAT_ARGB32, canvas->width, canvas->height);
}

static cairo_surface_t *render_document(struct artwork *artwork)
{
    cairo_surface_t *picture = new_picture(artwork->canvas);
    cairo_t *cr = cairo_create(picture);
    if (!artwork->cause)
        rsvg_handle_render_document(artwork->svg, cr, &artwork->viewport, &artwork->cause);
    cairo_destroy(cr);
    return picture;
}

static void render_layers(struct artwork *artwork, cairo_t *backdrop)
{
    artwork->segments = new_picture(artwork->canvas);
    render_elements(artwork);
    cairo_surface_t *whole = render_document(artwork);
    hide_segments(&artwork->style, artwork->panel);
    apply_style(artwork);
    cairo_surface_t *rest = render_document(artwork);
    paint(backdrop, rest, 0, 0);
    struct artwork_layers layers = {raster_of(whole), raster_of(artwork->segments),
                                    raster_of(rest)};
    for (int i = 0; i < artwork->panel->shape_count; i++) {
        struct sprite *sprite = &artwork->sprites[i];
        if (artwork->panel->shapes[i].kind != SHAPE_ARTWORK || !sprite->mask)
            continue;
        struct raster mask = raster_of(sprite->mask);
        if (is_segment(&artwork->panel->shapes[i]))
            sprite->covered = clear_covered(&mask, sprite->x, sprite->y, &layers);
        cairo_surface_mark_dirty(sprite->mask);
        sprite_blur(sprite, artwork->canvas);
    }
    cairo_surface_destroy(artwork->segments);
    cairo_surface_destroy(whole);
    cairo_surface_destroy(rest);
}

bool render_artwork(const struct panel *panel, struct canvas *canvas, struct sprite *sprites,
                    cairo_t *backdrop, struct error *error)
{
    struct artwork artwork = {panel, canvas, sprites, .style = copy_text(""),
                              .viewport = {canvas->origin.x, canvas->origin.y,
                                           panel->width * canvas->scale,
                                           panel->height * canvas->scale}};
    artwork.svg =
        rsvg_handle_new_from_data((const guint8 *)panel->svg, strlen(panel->svg), &artwork.cause);
    if (artwork.svg) {
        render_layers(&artwork, backdrop);
        g_object_unref(artwork.svg);
    }
    if (artwork.cause)
        error_set_at(error, panel->svg_path, 0, "it cannot be drawn (%s); save it as Plain SVG",
                     artwork.cause->message);
    g_clear_error(&artwork.cause);
    free(artwork.style);
    return !failed(error);
}
