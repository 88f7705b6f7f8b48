/* Writes a trace as VCD. The same trace always gives the same bytes. */
#ifndef SIM_VCD_WRITER_H
#define SIM_VCD_WRITER_H

#include "sim/vcd/marks.h"
#include "sim/vcd/spell.h"
#include "sim/vcd/tracer.h"

#include <stdio.h>

enum { WRITER_BUFFER = 1 << 17 };

struct vcd_writer {
    struct tracer tracer; /* feed this, or have it follow a chip */
    FILE *file;
    struct fragment values[LEVEL_COUNT], identifiers[MAX_PINS];
    struct fragment clock_and_data[1 << 8]; /* the lines for how CL and DI moved, and to what */
    struct stamp_speller stamps;
    size_t used;
    char buffer[WRITER_BUFFER + 64 * MAX_STEPS + 32 * MAX_PINS];
};

/* Writes the header. A failed write shows in the file's error flag. */
struct vcd_writer *vcd_writer_new(FILE *file, const struct model *model,
                                  const struct trace_options *options);

/* Ends the dump at `end` and frees the writer. */
void vcd_writer_finish(struct vcd_writer *writer, picoseconds end);

/* After that, if the run failed or was interrupted. */
void vcd_mark_cut_short(FILE *file);

/* A GTKWave save file that shows the dump's signals, the outputs as analog traces. */
void write_gtkwave_layout(FILE *file, const char *dump_path, const struct model *model,
                          const struct trace_options *options);

#endif
