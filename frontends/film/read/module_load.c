/* Loads the film module. */
#include "frontends/film/read/module.h"
#include "sim/base/helper.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

const struct film_module *film_module_load(struct error *error)
{
    char *path = module_path("film.so");
    void *library = path ? dlopen(path, RTLD_NOW) : NULL;
    const struct film_module *module = library ? dlsym(library, "ccbsim_film") : NULL;
    if (!path)
        error_set(error, "this ccbsim was built without FFmpeg, which reads films; install "
                         "libavformat-dev, libswscale-dev and libcairo2-dev, and build it again");
    else if (!module)
        error_set(error, "cannot load the module that reads films: %s; install FFmpeg's libraries",
                  dlerror());
    else if (strcmp(module->version, CCBSIM_VERSION) != 0)
        error_set(error, "%s is of another version of ccbsim; install ccbsim again", path);
    free(path);
    return failed(error) ? NULL : module;
}
