/* What a script is run with, and for. */
#ifndef SIM_SCRIPT_JOB_H
#define SIM_SCRIPT_JOB_H

#include "sim/panel/remarks.h"

#include <stdint.h>
#include <stdio.h>

enum { SCRIPT_FORMAT = 1 };

struct script_job {
    const char *chip, *layout, *panel; /* these win over the script's own, unless NULL */
    FILE *vcd, *c_arrays;              /* either may be NULL */
    FILE *remarks;                     /* for those on the panel, or NULL */
    int64_t edge_limit;                /* zero: the usual one */
    char *layout_used, *panel_used;    /* results, for the caller to free */
    struct remarks warnings;           /* the same */
};

#endif
