/* The wires beside CE, CL and DI. */
#ifndef SIM_BUS_SIDE_WIRES_H
#define SIM_BUS_SIDE_WIRES_H

#include "models/model.h"
#include "sim/bus/wiring.h"

/* Settles INH, OSC and DO by name, or else INH and DO by how they move around the transfers. */
bool find_side_wires(struct wiring *wiring, struct capture *capture, const struct model *model);

#endif
