/* Code that is loaded only when it is needed. */
#ifndef SIM_HOST_MODULE_H
#define SIM_HOST_MODULE_H

#include "sim/base/error.h"

/* The path of a file in lib/ccbsim, which the caller frees. NULL if it was not built. */
char *module_path(const char *name);

/*
 * Loads one of those, or a library of the system's if the name starts with "lib". Fills a table of
 * pointers with its `symbols`, which have spaces between them. If it fails, gives the reason, which
 * is empty for a module that was not built.
 */
bool module_load(const char *name, const char *symbols, void *table, struct error *reason);

#endif
