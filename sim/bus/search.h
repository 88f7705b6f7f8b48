/* Trying channels as CE, CL and DI, read rightly and with each mistake, to find the best case. */
#ifndef SIM_BUS_SEARCH_H
#define SIM_BUS_SEARCH_H

#include "sim/bus/choices.h"

/* How far into a capture that shows nothing a search goes before it gives up. */
enum extent { ITS_START, A_GOOD_WAY, ALL_THE_WAY };

/* Keeps to the wires that are settled. */
struct search_result search_wires(struct capture *capture, const struct wiring *wiring,
                                  struct catalogue *catalogue, enum extent extent);

#endif
