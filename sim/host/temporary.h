/* Storage that has no name, and goes when it is closed. Read it through input_adopt(). */
#ifndef SIM_HOST_TEMPORARY_H
#define SIM_HOST_TEMPORARY_H

#include "sim/base/error.h"

#include <stdio.h>

/* For mkstemp() or mkdtemp(), in $TMPDIR. The caller frees it. */
char *temporary_template(void);

/* NULL on failure. */
FILE *temporary_open(struct error *error);

/* Whether all that was written is there. A failure is told under `name`. */
bool temporary_flush(FILE *file, const char *name, struct error *error);

#endif
