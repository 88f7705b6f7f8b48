/*
 * FST, by way of VCD. GTKWave's code trusts its input and exits on trouble, so it runs in a
 * program of its own, frontends/fst, which turns either format into the other.
 */
#ifndef SIM_VCD_FST_H
#define SIM_VCD_FST_H

#include "sim/base/helper.h"

/* The program's path, which the caller frees. If it was not built, fails in the name of `file`. */
char *fst_converter(const char *file, struct error *error);

#endif
