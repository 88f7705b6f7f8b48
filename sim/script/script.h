/* Stimulus from a readable script. The language is described in docs/scripts.md. */
#ifndef SIM_SCRIPT_SCRIPT_H
#define SIM_SCRIPT_SCRIPT_H

#include "sim/base/input.h"

#include <stdio.h>

enum { SCRIPT_FORMAT = 1 };

struct script_job {
    const char *chip, *layout, *panel; /* these win over the script's own, unless NULL */
    FILE *vcd, *c_arrays;              /* either may be NULL */
    int64_t edge_limit;                /* zero: the usual one */
    char *layout_used, *panel_used;    /* results, for the caller to free */
};

bool script_run(struct input *input, struct script_job *job);

bool looks_like_script(const char *head);

#endif
