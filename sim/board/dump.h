/* A dump of a board's pins, as one of its sinks. */
#ifndef SIM_BOARD_DUMP_H
#define SIM_BOARD_DUMP_H

#include "sim/board/board.h"
#include "sim/host/output.h"
#include "sim/vcd/tracer.h"

/* As output_close(), but the file of a run that is cut short replaces no other. */
bool board_close_output(const struct board *board, struct output *output);

/* The part's wires and every pin, in volts and nanoseconds. */
struct trace_options board_trace_options(const struct board *board);

/* Dumps from now on, or from `options->from` if that is later. NULL options are those above. */
bool board_add_dump(struct board *board, const char *path, const struct trace_options *options);

#endif
