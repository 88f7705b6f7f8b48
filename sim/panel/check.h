/* Whether a design suits the drive that it gets. Each complaint names the element at fault. */
#ifndef SIM_PANEL_CHECK_H
#define SIM_PANEL_CHECK_H

#include "sim/panel/scene.h"

/* Reports to the chip that the scene follows. */
void scene_check(struct scene *scene);

#endif
