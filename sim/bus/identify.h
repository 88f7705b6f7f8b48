/* Which part the traffic is for, from its addresses, lengths, DD codes and fixed bits. */
#ifndef SIM_BUS_IDENTIFY_H
#define SIM_BUS_IDENTIFY_H

#include "models/model.h"
#include "sim/bus/wiring.h"

/* NULL, with the reason and the remedy in `doubt`, if no part fits or more than one does. */
const struct part *identify_part(struct capture *capture, const struct wiring *wiring,
                                 struct error *doubt);

/* Settles INH, OSC and DO by name, or else INH and DO by how they move around the transfers. */
bool find_side_wires(struct wiring *wiring, struct capture *capture, const struct model *model);

#endif
