/* Loads the film module. */
#include "frontends/film/read/module.h"
#include "sim/host/module.h"

#include <string.h>

const struct film_module *film_module_load(struct error *error)
{
    const struct film_module *module = NULL;
    struct error reason = {""};
    if (!module_load("film.so", "ccbsim_film", (void *)&module, &reason) && !failed(&reason))
        error_set(error, "this ccbsim was built without FFmpeg, which reads films; install "
                         "libavformat-dev, libswscale-dev and libcairo2-dev and build it again, or "
                         "install the package ccbsim-film");
    else if (!module)
        error_set(error, "cannot load the module that reads films: %s; install FFmpeg's libraries",
                  reason.text);
    else if (strcmp(module->version, CCBSIM_VERSION) != 0)
        error_set(error, "film.so is of another version of ccbsim; install ccbsim again");
    return failed(error) ? NULL : module;
}
