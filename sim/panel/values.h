/* The values that both a panel's settings and its elements hold. */
#ifndef SIM_PANEL_VALUES_H
#define SIM_PANEL_VALUES_H

#include "sim/panel/panel.h"
#include "sim/text/json.h"

struct color json_color(const struct json *json, const char *key);

/* "P1" to "P12"; zero if the key is absent. */
int json_port(const struct json *json, const char *key);

#endif
