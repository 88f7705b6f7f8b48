/*
 * The fast way through the bulk of a VCD: whole-number timestamps and one-character identifiers.
 * It takes only what it is sure of, and leaves everything else, errors included, to vcd_next().
 */
#ifndef SIM_VCD_SCAN_H
#define SIM_VCD_SCAN_H

#include "sim/capture/capture.h"
#include "sim/vcd/parser.h"

enum { ROUTE_DROP = -1, ROUTE_UNSURE = -2 };

/* `routes` gives a channel, or one of the above, for each identifier. Returns the edges made. */
size_t vcd_scan(struct vcd *vcd, const int32_t routes[256], struct edge *edges, size_t room);

#endif
