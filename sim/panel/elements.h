/* A panel's elements, expanded into shapes and characters. */
#ifndef SIM_PANEL_ELEMENTS_H
#define SIM_PANEL_ELEMENTS_H

#include "sim/panel/panel.h"
#include "sim/text/json.h"

bool load_element(struct panel *panel, const struct json *json);

#endif
