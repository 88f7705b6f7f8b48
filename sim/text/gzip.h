/* Writing gzip. */
#ifndef SIM_TEXT_GZIP_H
#define SIM_TEXT_GZIP_H

#include "sim/host/output.h"

/* All that is written to an open output from now on is compressed. */
void output_gzip(struct output *output);

#endif
