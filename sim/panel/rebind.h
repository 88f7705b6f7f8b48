/* Giving one shape of a panel another segment, in the file that it came from. */
#ifndef SIM_PANEL_REBIND_H
#define SIM_PANEL_REBIND_H

#include "sim/panel/panel.h"

/* Nothing else in the file changes. The panel in memory stays as it is: load it again. */
bool panel_rebind(const struct panel *panel, int shape, int d, struct error *error);

#endif
