/* Whether a design suits the drive that it gets. Each complaint names the element at fault. */
#ifndef SIM_PANEL_CHECK_H
#define SIM_PANEL_CHECK_H

#include "sim/panel/scene.h"

#define VISIBLE_GHOST 0.1
#define WEAK_DARKNESS 0.7
#define CERTAIN_FLICKER_HZ 30
#define POSSIBLE_FLICKER_HZ 60

/* For a command that is of no use without segments. The error has all the panel's remarks. */
bool panel_needs_segments(const struct panel *panel, struct error *error);

/* Adds a remark on the shapes that the panel's own part cannot drive in any duty. */
void panel_check_part(struct panel *panel);

/* Reports to the chip that the scene follows. */
void scene_check(struct scene *scene);
void scene_check_pins(struct scene *scene);
void scene_check_flicker(struct scene *scene);

/* For a scene with a load, whose voltages depend on the picture. Each is checked once. */
void scene_check_load(struct scene *scene);

/* Sets the display bits that some shape is bound to. */
void scene_mark_glass(const struct scene *scene, bit has_glass[MAX_DISPLAY_BITS]);

#endif
