/* A temporary folder in which another program can be given files to work on. */
#ifndef SIM_HOST_WORKSPACE_H
#define SIM_HOST_WORKSPACE_H

#include "sim/base/error.h"

/* Its absolute path, or NULL on failure. */
char *workspace_open(struct error *error);

/* Makes `name`, and the folders in it: a link to `target`, or an empty file if that is NULL. */
void workspace_put(const char *workspace, const char *name, const char *target,
                   struct error *error);

/* Removes it, but not what its links lead to, and frees the path. */
void workspace_close(char *workspace);

#endif
