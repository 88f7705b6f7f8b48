/* The blocks of a capture's driver, from its traffic alone: what a layout is drafted from. */
#ifndef SIM_RUN_DRAFT_H
#define SIM_RUN_DRAFT_H

#include "sim/bus/blocks.h"
#include "sim/run/session.h"

/* Prefers an address that no model explains. Fails if nothing is blocks of display data. */
bool draft_blocks(struct blocks *blocks, struct source *source);

#endif
