/* Scenes as a PNG file. It needs no display. */
#include "frontends/render/renderer.h"

static cairo_status_t put_bytes(void *file, const unsigned char *bytes, unsigned size)
{
    /* A failed write stays in the file's error flag, where its owner will look. */
    fwrite(bytes, 1, size, file);
    return CAIRO_STATUS_SUCCESS;
}

bool finish_png(FILE *file, cairo_surface_t *surface, struct error *error)
{
    cairo_status_t status = failed(error)
                                ? CAIRO_STATUS_SUCCESS
                                : cairo_surface_write_to_png_stream(surface, put_bytes, file);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        error_set(error, "cannot make the picture: %s; try a smaller --width",
                  cairo_status_to_string(status));
    return !failed(error);
}

static void draw_caption(cairo_t *cr, const char *caption, int width, int height)
{
    cairo_text_extents_t ink;
    cairo_select_font_face(cr, FONT_FAMILY, CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_BOLD);
    cairo_set_font_size(cr, height / 2.0);
    cairo_text_extents(cr, caption, &ink);
    cairo_move_to(cr, (width - ink.width) / 2, -0.3 * height);
    cairo_set_source_rgb(cr, 0.9, 0.9, 0.9);
    cairo_show_text(cr, caption);
}

/* Where two scenes disagree, both get the segment marked. */
static void mark_differences(const struct renderer *renderer, cairo_t *cr,
                             const struct scene *scene, const struct scene *other)
{
    for (int common = 1; common <= scene->glass.commons; common++)
        for (int pin = 0; pin < scene->glass.pins; pin++)
            if ((scene->glass.cells[common][pin].target < 0.5F) !=
                (other->glass.cells[common][pin].target < 0.5F))
                renderer_highlight(renderer, cr, scene, (struct crossing){pin, common},
                                   (struct color){1, 0.15, 0.1, true});
}

bool write_png(FILE *file, struct scene *const *scenes, const char *const *captions, int count,
               int width, struct error *error)
{
    int each = width / count;
    int heading = captions ? each / 24 : 0;
    double aspect = 0;
    for (int i = 0; i < count; i++)
        aspect = MAX(aspect, picture_aspect(scenes[i]->panel));

    cairo_surface_t *surface = NULL;
    for (int i = 0; i < count && !failed(error); i++) {
        struct renderer *renderer = renderer_new(scenes[i]->panel, each, error);
        if (!renderer)
            break;
        if (!surface)
            surface = cairo_image_surface_create(
                CAIRO_FORMAT_RGB24, width,
                heading + MAX((int)(each * aspect), renderer->canvas.height));
        cairo_t *cr = cairo_create(surface);
        cairo_translate(cr, i * each, heading);
        renderer_draw(renderer, cr, scenes[i]);
        mark_differences(renderer, cr, scenes[i], scenes[(i + 1) % count]);
        if (captions)
            draw_caption(cr, captions[i], each, heading);
        cairo_destroy(cr);
        renderer_free(renderer);
    }
    return finish_png(file, surface, error);
}
