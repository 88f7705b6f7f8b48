/* Combining the user's values with the datasheet's. */
#include "models/parameters.h"

/* The currents at which the datasheets give the error of a level. */
#define SEGMENT_TEST_AMPS 20e-6
#define COMMON_TEST_AMPS 100e-6

void parameter_set(struct parameters *parameters, enum parameter which, double value)
{
    parameters->of[which] = value;
    parameters->has[which] = true;
}

struct parameters parameters_merge(struct parameters first, const struct parameters *second)
{
    for (int i = gives_load(&first) ? PARAM_LOAD_PER_AREA + 1 : 0; i < PARAM_COUNT; i++)
        if (!first.has[i] && second->has[i])
            parameter_set(&first, (enum parameter)i, second->of[i]);
    return first;
}

struct parameters part_parameters(const struct part *part)
{
    const struct output_stage *stage = &part->output_stage;
    struct parameters parameters = {0};
    parameter_set(&parameters, PARAM_BIAS_CAPACITORS, USUAL_TAP_FARADS);
    parameter_set(&parameters, PARAM_DC_LIMIT, USUAL_DC_LIMIT);
    if (stage->ladder_step > 0)
        parameter_set(&parameters, PARAM_LADDER_STEP, stage->ladder_step);
    if (stage->level_error > 0) {
        parameter_set(&parameters, PARAM_SEGMENT_RESISTANCE,
                      stage->level_error / SEGMENT_TEST_AMPS);
        parameter_set(&parameters, PARAM_COMMON_RESISTANCE, stage->level_error / COMMON_TEST_AMPS);
    }
    return parameters;
}

/* The board's resistors alone are a worst case, since any ladder inside only helps them. */
enum parameter missing_parameter(const struct parameters *parameters)
{
    if (!parameters->has[PARAM_LADDER_STEP] && !parameters->has[PARAM_BIAS_RESISTORS])
        return PARAM_LADDER_STEP;
    if (!parameters->has[PARAM_SEGMENT_RESISTANCE])
        return PARAM_SEGMENT_RESISTANCE;
    return parameters->has[PARAM_COMMON_RESISTANCE] ? PARAM_COUNT : PARAM_COMMON_RESISTANCE;
}

static double siemens_of(const struct parameters *parameters, enum parameter resistor)
{
    return parameters->has[resistor] ? 1 / parameters->of[resistor] : 0;
}

double step_ohms(const struct parameters *parameters)
{
    return 1 / (siemens_of(parameters, PARAM_LADDER_STEP) +
                siemens_of(parameters, PARAM_BIAS_RESISTORS));
}

double estimated_fosc(const struct part *part, const struct parameters *parameters)
{
    double hz = part->fosc.typical;
    if (parameters->has[PARAM_ROSC])
        hz *= part->rc.ohms / parameters->of[PARAM_ROSC];
    if (parameters->has[PARAM_COSC])
        hz *= part->rc.farads / parameters->of[PARAM_COSC];
    return hz;
}
