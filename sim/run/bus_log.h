/*
 * A run's bus, kept on disk with a copy of the chip at intervals. Any stretch of the run can then
 * be played again into a chip, to see its pins, at a cost that does not depend on the run's length.
 */
#ifndef SIM_RUN_BUS_LOG_H
#define SIM_RUN_BUS_LOG_H

#include "sim/board/board.h"

/* Before the run. NULL on an error. It is a sink of the board, and goes when that is closed. */
struct bus_log *bus_log_start(struct board *board);

/* A chip as it was, with nobody listening, and all that it was fed from then until `end`. */
struct stretch {
    struct chip *chip;
    const struct sample *samples;
    size_t count;
    picoseconds end;
};

/* Returns whether it wants the next. */
typedef bool stretch_sink(void *context, const struct stretch *stretch);

/* Starts early enough to take in a transfer that is under way at `from`. The run may be going on.
 */
void bus_log_play(struct bus_log *log, picoseconds from, stretch_sink *sink, void *context);

#endif
