#define _GNU_SOURCE // NOLINT: dladdr is not in POSIX.1-2008
#include "frontends/graphics.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Found relative to our own file, so that the build tree and a moved installation both work. */
static char *find_module(void)
{
    static const char anchor = 0;
    Dl_info library = {0};
    dladdr(&anchor, &library);
    const char *const places[][2] = {{"/proc/self/exe", CCBSIM_BIN_TO_MODULES "/graphics.so"},
                                     {library.dli_fname, "graphics.so"},
                                     {library.dli_fname, "ccbsim/graphics.so"}};
    for (int i = 0; i < COUNT_OF(places); i++) {
        char *self = places[i][0] ? realpath(places[i][0], NULL) : NULL;
        char *path = self ? path_beside(self, places[i][1]) : NULL;
        free(self);
        if (path && access(path, R_OK) == 0)
            return path;
        free(path);
    }
    return NULL;
}

const struct graphics *graphics_load(bool needs_window, struct error *error)
{
    char *path = find_module();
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
