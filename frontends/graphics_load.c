/* Loading the module that draws. */
#include "frontends/graphics.h"
#include "sim/host/module.h"

#include <string.h>

const struct graphics *graphics_load(bool needs_window, struct error *error)
{
    const struct graphics *graphics = NULL;
    struct error reason = {""};
    module_load("graphics.so", "ccbsim_graphics", (void *)&graphics, &reason);
    if (failed(&reason))
        error_set(error, "cannot load the graphics module: %s; install ccbsim again", reason.text);
    else if (graphics && strcmp(graphics->version, CCBSIM_VERSION) != 0)
        error_set(error, "graphics.so is of another version of ccbsim; install ccbsim again");
    else if (!graphics || (needs_window && !graphics->open_viewer))
        error_set(error,
                  "this ccbsim was built without %s; install libcairo2-dev, librsvg2-dev and "
                  "libsdl2-dev and build it again, or install the package ccbsim-graphics",
                  needs_window ? "its window" : "pictures");
    return failed(error) ? NULL : graphics;
}

bool measure_areas(struct panel *panel, struct error *error)
{
    struct error reason = {""};
    const struct graphics *graphics = graphics_load(false, &reason);
    return graphics ? graphics->measure_shapes(panel, error)
                    : fail(error, "a load by area needs the panel drawn, but %s", reason.text);
}
