/* A dump's file, in the format that its name promises: gzip for .gz, FST for .fst, and else VCD. */
#ifndef SIM_VCD_DUMP_H
#define SIM_VCD_DUMP_H

#include "sim/host/output.h"

/* As output_open(). `output->file` takes VCD in every case. The error must outlive the output. */
bool dump_open(struct output *output, const char *path, struct error *error);

#endif
