/* The control settings that a panel's wiring calls for. */
#ifndef SIM_DESIGN_SETTINGS_H
#define SIM_DESIGN_SETTINGS_H

#include "sim/panel/panel.h"
#include "sim/script/encoder.h"

/* Makes each lamp's pin a port, at the level that lights it. */
void light_lamps(struct encoder *encoder, const struct panel *panel);

/*
 * Chooses the duty, and gives the pins the roles that the panel needs, as far as the part can.
 * Without a duty of the panel's own, it is the part's first that has every segment.
 */
void suit_panel(struct encoder *encoder, const struct panel *panel);

/* The settings that a designer must get right: as a script sets them, and as control bits. */
void describe_choices(struct line *script, struct line *bits, const struct encoder *encoder);

#endif
