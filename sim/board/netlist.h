/* A board's loaded circuit at the end of the run, for ngspice, as one of its sinks. */
#ifndef SIM_BOARD_NETLIST_H
#define SIM_BOARD_NETLIST_H

#include "sim/board/board.h"

/* Fails, in the words of --spice, unless the glass is a load. */
bool board_check_has_load(const struct board *board);

bool board_add_netlist(struct board *board, const char *path);

#endif
