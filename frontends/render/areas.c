/* The area of each shape, from its coverage as it is drawn. That serves letters and SVG alike. */
#include "frontends/render/renderer.h"

enum { LONGER_SIDE = 2048 };

static double covered_pixels(const struct sprite *sprite)
{
    cairo_surface_t *mask = sprite->mask;
    int64_t sum = sprite->covered;
    const uint8_t *row = mask ? cairo_image_surface_get_data(mask) : NULL;
    for (int y = 0; row && y < cairo_image_surface_get_height(mask); y++) {
        for (int x = 0, width = cairo_image_surface_get_width(mask); x < width; x++)
            sum += row[x];
        row += cairo_image_surface_get_stride(mask);
    }
    return (double)sum / UINT8_MAX;
}

bool measure_shapes(struct panel *panel, struct error *error)
{
    int width = (int)(LONGER_SIDE / MAX(picture_aspect(panel), 1));
    struct renderer *renderer = renderer_new(panel, MAX(width, 1), error);
    if (!renderer)
        return false;
    double scale = renderer->canvas.scale;
    for (int i = 0; i < renderer->sprite_count; i++)
        panel->shapes[i].area = covered_pixels(&renderer->sprites[i]) / (scale * scale);
    renderer_free(renderer);
    return true;
}
