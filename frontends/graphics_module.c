/* The one symbol that the graphics module exports. */
#include "frontends/graphics.h"
#include "frontends/render/chart.h"
#include "frontends/render/gif/gif.h"
#include "frontends/render/renderer.h"

#ifdef CCBSIM_WINDOW
#include "frontends/viewer/viewer.h"
#endif

__attribute__((visibility("default"))) const struct graphics ccbsim_graphics = {
    .version = CCBSIM_VERSION,
    .write_png = write_png,
    .measure_shapes = measure_shapes,
    .write_chart = write_chart,
#ifdef CCBSIM_GIF
    .open_gif = gif_open,
    .add_to_gif = gif_add,
    .close_gif = gif_close,
#endif
#ifdef CCBSIM_WINDOW
    .open_viewer = viewer_open,
    .show_live = viewer_show_live,
    .run_viewer = viewer_run,
    .close_viewer = viewer_close,
#endif
};
