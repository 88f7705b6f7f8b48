/*
 * The values round a driver that a user may give: the glass's capacitance, and the board's parts.
 */
#ifndef MODELS_PARAMETERS_H
#define MODELS_PARAMETERS_H

#include "models/part.h"

/* The most DC that the makers LXD and Focus LCDs allow on their glass. */
#define USUAL_DC_LIMIT 0.05

/* The least that the datasheets ask for on a tap, in all that we have the figure of. */
#define USUAL_TAP_FARADS 47e-9

/* In farads, ohms and volts. */
enum parameter {
    PARAM_LOAD,          /* of each segment */
    PARAM_LOAD_PER_AREA, /* in its place: of each square unit of the panel */
    PARAM_BIAS_RESISTORS,
    PARAM_BIAS_CAPACITORS,
    PARAM_LADDER_STEP, /* inside the chip */
    PARAM_SEGMENT_RESISTANCE,
    PARAM_COMMON_RESISTANCE,
    PARAM_DC_LIMIT,
    PARAM_ROSC, /* this one and the next matter without a load too */
    PARAM_COSC,
    PARAM_COUNT
};

/* Zeroed, it gives nothing. */
struct parameters {
    double of[PARAM_COUNT];
    bool has[PARAM_COUNT];
};

void parameter_set(struct parameters *parameters, enum parameter which, double value);

/* Fills the gaps of the first from the second. Either kind of load displaces both. */
struct parameters parameters_merge(struct parameters first, const struct parameters *second);

/* The worst that the datasheet allows or implies. What it leaves open is left out. */
struct parameters part_parameters(const struct part *part);

static inline bool gives_load(const struct parameters *parameters)
{
    return parameters->has[PARAM_LOAD] || parameters->has[PARAM_LOAD_PER_AREA];
}

static inline bool gives_rc(const struct parameters *parameters)
{
    return parameters->has[PARAM_ROSC] || parameters->has[PARAM_COSC];
}

/* The first that a load cannot be solved without, or PARAM_COUNT. */
enum parameter missing_parameter(const struct parameters *parameters);

/* One step of the ladder, with the board's resistor across it. */
double step_ohms(const struct parameters *parameters);

/* For a part with a recommended R and C: no curve is published, so this scales from that point. */
double estimated_fosc(const struct part *part, const struct parameters *parameters);

#endif
