/* What needs a native library or another program. Each is refused by name, with a way round. */
#include "frontends/web/host/absent.h"

#include "frontends/cli/commands.h"
#include "frontends/graphics.h"
#include "sim/host/workspace.h"

const struct graphics *graphics_load(bool needs_window, struct error *error)
{
    if (needs_window)
        error_set(error, "the window of `view` " NEEDS_NATIVE ", or open ccbsim.html in a browser");
    else
        error_set(error, "drawing with --png or --gif " NEEDS_NATIVE ", or `replay --svg`");
    return NULL;
}

bool measure_areas(struct panel *panel, struct error *error)
{
    (void)panel;
    return fail(error, "a load by area " NEEDS_NATIVE ", or give --load");
}

enum status run_map(const struct options *options, struct error *error)
{
    (void)options;
    error_set(error, "`map`, which reads films, " NEEDS_NATIVE);
    return TROUBLE;
}

char *workspace_open(struct error *error)
{
    error_set(error, "compiling a sketch " NEEDS_NATIVE
                     ", or give the .elf or .hex from Arduino's Sketch > Export Compiled Binary");
    return NULL;
}
