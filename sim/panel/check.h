/* Whether a design suits the drive that it gets. Each complaint names the element at fault. */
#ifndef SIM_PANEL_CHECK_H
#define SIM_PANEL_CHECK_H

#include "sim/panel/scene.h"

/* Reports to the chip that the scene follows. */
void scene_check(struct scene *scene);
void scene_check_flicker(struct scene *scene);

/* Sets the display bits that some shape is bound to. */
void scene_mark_glass(const struct scene *scene, bit has_glass[MAX_DISPLAY_BITS]);

#endif
