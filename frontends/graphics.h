/*
 * Pictures and windows. They live in a module that is loaded only when one is asked for, because
 * cairo, librsvg and SDL2 take far longer to load than most replays take to run.
 */
#ifndef FRONTENDS_GRAPHICS_H
#define FRONTENDS_GRAPHICS_H

#include "sim/run/recording.h"

enum { USUAL_PICTURE_WIDTH = 1280, MIN_PICTURE_SIDE = 64, MAX_PICTURE_SIDE = 8192 };

struct running;

struct view_request {
    const char *title;
    const struct model *model;
    struct conditions conditions;
    const char *panel_path;            /* NULL: the grid */
    const struct recording *recording; /* NULL: design mode, or live */
    picoseconds start;
    bool is_live;
    struct running *running; /* firmware, or a live input; else NULL */
};

struct chart;
struct viewer;
struct gif;

struct graphics {
    const char *version;

    /* The scenes side by side, each under its caption if there are captions. */
    bool (*write_png)(FILE *file, struct scene *const *scenes, const char *const *captions,
                      int count, int width, struct error *error);

    area_meter *measure_shapes;

    /* As in render/chart.h. */
    bool (*write_chart)(FILE *file, const struct chart *chart, int width, struct error *error);

    /* As in render/gif/gif.h. These are NULL if the module was built without giflib. */
    struct gif *(*open_gif)(FILE *file, const struct scene *scene, int width, struct error *error);
    void (*add_to_gif)(struct gif *gif, int64_t hundredths);
    void (*close_gif)(struct gif *gif, int64_t hundredths);

    /* These are NULL if the module was built without SDL2. */
    struct viewer *(*open_viewer)(const struct view_request *request, struct error *error);
    /* Shows a running chip. Cheap if it is called more often than frames are due. */
    bool (*show_live)(struct viewer *viewer, const struct chip *chip);
    /* Until the user closes the window. */
    void (*run_viewer)(struct viewer *viewer);
    void (*close_viewer)(struct viewer *viewer);
};

/* NULL on an error. */
const struct graphics *graphics_load(bool needs_window, struct error *error);

/* An area_meter that loads the module first. */
bool measure_areas(struct panel *panel, struct error *error);

#endif
