/* The edit that rebinds a shape, for each kind of file. The text is known to load. */
#ifndef SIM_PANEL_REBIND_IN_H
#define SIM_PANEL_REBIND_IN_H

#include "sim/panel/revision.h"

void rebind_in_svg(struct revision *revision, const struct shape *shape, int d);

/* This one changes the panel too. */
void rebind_in_json(struct revision *revision, struct panel *panel, const struct shape *shape,
                    int d);

#endif
