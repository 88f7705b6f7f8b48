/* An SVG through librsvg. It is loaded with no base URI, which denies it every file and address. */
#include "frontends/render/sprite.h"
#include "sim/base/memory.h"

#include <librsvg/rsvg.h>
#include <stdlib.h>
#include <string.h>

/* Black is only the usual ink; any other colour is the designer's choice. */
static struct color mean_color(cairo_surface_t *surface)
{
    enum { BLUE, GREEN, RED, ALPHA };
    double sums[ALPHA + 1] = {0};
    cairo_surface_flush(surface);
    const uint8_t *row = cairo_image_surface_get_data(surface);
    for (int y = 0; row && y < cairo_image_surface_get_height(surface); y++) {
        for (size_t x = 0; x < (size_t)cairo_image_surface_get_width(surface); x++) {
            uint32_t pixel = 0;
            memcpy(&pixel, row + x * sizeof pixel, sizeof pixel);
            for (int part = BLUE; part <= ALPHA; part++)
                sums[part] += pixel >> 8 * part & 0xFF;
        }
        row += cairo_image_surface_get_stride(surface);
    }
    double alpha = MAX(sums[ALPHA], 1);
    return (struct color){sums[RED] / alpha, sums[GREEN] / alpha, sums[BLUE] / alpha,
                          sums[RED] + sums[GREEN] + sums[BLUE] > 0.3 * alpha};
}

/* Measured from a recording, because librsvg 2.54 gives a layer's geometry at the wrong scale. */
static void render_element(RsvgHandle *svg, const RsvgRectangle *viewport, const char *id,
                           struct canvas *canvas, struct sprite *sprite)
{
    char *fragment = new_text("#%s", id);
    cairo_rectangle_t picture = {0, 0, canvas->width, canvas->height};
    cairo_surface_t *recording =
        cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &picture);
    cairo_t *cr = cairo_create(recording);
    rsvg_handle_render_layer(svg, cr, fragment, viewport, NULL);
    cairo_destroy(cr);
    free(fragment);

    struct box ink = {0};
    cairo_recording_surface_ink_extents(recording, &ink.x, &ink.y, &ink.width, &ink.height);
    cr = sprite_begin(sprite, canvas, ink, CAIRO_FORMAT_ARGB32);
    if (cr) {
        cairo_set_source_surface(cr, recording, 0, 0);
        cairo_paint(cr);
        sprite->color = mean_color(sprite->mask);
        sprite_end(sprite, canvas, cr, true);
    }
    cairo_surface_destroy(recording);
}

static void hide(GString *style, const char *id)
{
    g_string_append(style, "[id=\"");
    for (; *id; id++) {
        if ((unsigned char)*id < 0x80)
            g_string_append_printf(style, "\\%06x", (unsigned)*id);
        else
            g_string_append_c(style, *id);
    }
    g_string_append(style, "\"]{display:none !important}");
}

bool render_artwork(const struct panel *panel, struct canvas *canvas, struct sprite *sprites,
                    cairo_t *backdrop, struct error *error)
{
    GError *cause = NULL;
    RsvgHandle *svg =
        rsvg_handle_new_from_data((const guint8 *)panel->svg, strlen(panel->svg), &cause);
    RsvgRectangle viewport = {canvas->origin.x, canvas->origin.y, panel->width * canvas->scale,
                              panel->height * canvas->scale};
    GString *style = g_string_new("");
    for (int i = 0; svg && i < panel->shape_count; i++) {
        if (panel->shapes[i].kind == SHAPE_ARTWORK) {
            render_element(svg, &viewport, panel->shapes[i].text, canvas, &sprites[i]);
            if (is_segment(&panel->shapes[i]))
                hide(style, panel->shapes[i].text);
        }
    }
    if (svg && rsvg_handle_set_stylesheet(svg, (const guint8 *)style->str, style->len, &cause))
        rsvg_handle_render_document(svg, backdrop, &viewport, &cause);
    if (cause)
        error_set_at(error, panel->svg_path, 0, "it cannot be drawn (%s); save it as Plain SVG",
                     cause->message);
    g_clear_error(&cause);
    g_string_free(style, TRUE);
    if (svg)
        g_object_unref(svg);
    return !failed(error);
}
