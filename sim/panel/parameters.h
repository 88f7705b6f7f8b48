/* The electrical parameters as users write them, in options or in a panel's "electrical". */
#ifndef SIM_PANEL_PARAMETERS_H
#define SIM_PANEL_PARAMETERS_H

#include "models/steady.h"
#include "sim/panel/panel.h"
#include "sim/text/json.h"

/* Goes with the figures wherever they are shown. */
#define LOAD_CAVEAT "a worst case inferred from the datasheet and not confirmed on hardware"

/* Fills in the `area` of each shape. Only the graphics module can, so front ends pass it down. */
typedef bool area_meter(struct panel *panel, struct error *error);

const char *parameter_key(enum parameter which);
struct words parameter_words(enum parameter which, double value);

/* The value of its option. */
bool parse_parameter(struct parameters *parameters, enum parameter which, const char *text,
                     struct error *error);

/* The section of a panel's file. */
void load_parameters(struct parameters *parameters, const struct json *section);

/* The options, then the panel's, then the datasheet's. The panel may be NULL. */
struct parameters parameters_in_force(const struct part *part, const struct parameters *options,
                                      const struct panel *panel);

/*
 * Fails unless the load can be solved or there is none, and measures the panel if that is needed.
 */
bool prepare_load(const struct part *part, const struct parameters *options, struct panel *panel,
                  area_meter *measure, struct error *error);

/* "75 pF a segment, 47 nF on each tap, ..." */
void describe_load(struct line *line, const struct parameters *in_force);

/* "on 2.735 V RMS, off 1.671 V RMS, DC 51 mV, ladder and glass 215 uA" */
void describe_figures(struct line *line, const struct figures *figures);

#endif
