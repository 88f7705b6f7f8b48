/* Trying channels as CE, CL and DI, read rightly and with each mistake, to find the best case. */
#ifndef SIM_BUS_SEARCH_H
#define SIM_BUS_SEARCH_H

#include "sim/bus/choices.h"

/* Keeps to the wires that are settled. `is_hurried`: gives up if the start shows nothing. */
struct search_result search_wires(struct capture *capture, const struct wiring *wiring,
                                  struct catalogue *catalogue, bool is_hurried);

#endif
