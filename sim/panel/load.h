/* Shared between the files that read a panel. */
#ifndef SIM_PANEL_LOAD_H
#define SIM_PANEL_LOAD_H

#include "sim/base/json.h"
#include "sim/panel/panel.h"

struct color json_color(const struct json *json, const char *key);

/* "P1" to "P12"; zero if the key is absent. */
int json_port(const struct json *json, const char *key);

bool load_element(struct panel *panel, const struct json *json);

/* Adds the artwork's bound elements, and gives the panel its size if it has none. */
bool load_svg(struct panel *panel, const char *path, struct error *error);

#endif
