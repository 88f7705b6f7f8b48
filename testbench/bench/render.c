/* How long a frame's physics and drawing take at 1280 pixels wide, with every segment on. */
#include "frontends/graphics.h"
#include "frontends/render/renderer.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/script/encoder.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { FRAMES = 200 };

static bool measure(const char *name, const struct part *part, const struct panel *panel,
                    double farads, struct error *error)
{
    struct model *model = NEW(struct model);
    struct encoder encoder;
    model_build(model, part);
    encoder_start(&encoder, model);
    encoder_choose(&encoder, SET_DUTY, MAX_DUTY);
    struct conditions conditions = typical_conditions(part);
    if (farads > 0)
        parameter_set(&conditions.parameters, PARAM_LOAD, farads);
    struct scene *scene = scene_new(model, &conditions, panel);
    struct drive drive = {encoder_settings(&encoder), 1, {0}};
    memset(drive.display, 1, sizeof drive.display);
    scene_drive(scene, 0, &drive, NOT_STALLED);

    struct renderer *renderer = renderer_new(scene->panel, USUAL_PICTURE_WIDTH, error);
    if (renderer) {
        cairo_surface_t *surface = cairo_image_surface_create(
            CAIRO_FORMAT_RGB24, renderer->canvas.width, renderer->canvas.height);
        cairo_t *cr = cairo_create(surface);
        clock_t start = clock();
        for (int frame = 1; frame <= FRAMES; frame++) {
            drive.display[0] ^= 1;
            scene_drive(scene, 16 * MILLISECOND * frame, &drive, NOT_STALLED);
            renderer_draw(renderer, cr, scene);
        }
        printf("| %s | %d | %dx%d | %.2f ms |\n", name, scene->panel->shape_count,
               renderer->canvas.width, renderer->canvas.height,
               1e3 * (double)(clock() - start) / CLOCKS_PER_SEC / FRAMES);
        cairo_destroy(cr);
        cairo_surface_destroy(surface);
    }
    renderer_free(renderer);
    scene_free(scene);
    free(model);
    return !failed(error);
}

int main(int argc, char **argv)
{
    struct error error = {""};
    bool good =
        measure("the LC75878's grid", part_find("lc75878"), NULL, 0, &error) &&
        measure("the same with 20 pF a segment", part_find("lc75878"), NULL, 20e-12, &error);
    for (int i = 1; good && i < argc; i++) {
        struct panel *panel = panel_load(argv[i], &error);
        good = panel && measure(base_name(argv[i]), panel->part, panel, 0, &error);
        panel_free(panel);
    }
    fputs(error.text, stderr);
    return !good;
}
