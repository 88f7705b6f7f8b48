#include "frontends/graphics.h"

#include "sim/base/helper.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

const struct graphics *graphics_load(bool needs_window, struct error *error)
{
    char *path = module_path("graphics.so");
    void *module = path ? dlopen(path, RTLD_NOW) : NULL;
    const struct graphics *graphics = module ? dlsym(module, "ccbsim_graphics") : NULL;
    if (path && !graphics)
        error_set(error, "cannot load the graphics module: %s; install ccbsim again", dlerror());
    else if (graphics && strcmp(graphics->version, CCBSIM_VERSION) != 0)
        error_set(error, "%s is of another version of ccbsim; install ccbsim again", path);
    else if (!graphics || (needs_window && !graphics->open_viewer))
        error_set(error,
                  "this ccbsim was built without %s; install libcairo2-dev, librsvg2-dev and "
                  "libsdl2-dev, and build it again",
                  needs_window ? "its window" : "pictures");
    free(path);
    return failed(error) ? NULL : graphics;
}
