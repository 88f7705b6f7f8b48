/* Reading, checking and describing the electrical parameters. */
#include "sim/panel/parameters.h"

#include "sim/base/units.h"

#include <math.h>

struct unit {
    bool (*parse)(const char *text, double *value);
    struct words (*words)(double value);
};

static const struct unit FARADS = {parse_farads, farad_words};
static const struct unit OHMS = {parse_ohms, ohm_words};
static const struct unit VOLTS = {parse_volts, millivolt_words};

// clang-format off
static const struct {
    const char *option, *key;
    const struct unit *unit;
    double min, max;
    const char *example;
} KINDS[PARAM_COUNT] = {
    [PARAM_LOAD]               = {"--load", "load", &FARADS, 0, 10e-9, "75pF"},
    [PARAM_LOAD_PER_AREA]      = {"--load-per-area", "load_per_area", &FARADS, 0, 1e-6, "2pF"},
    [PARAM_BIAS_RESISTORS]     = {"--bias-resistors", "bias_resistors", &OHMS, 100, 1e6, "2.2k"},
    [PARAM_BIAS_CAPACITORS]    = {"--bias-capacitors", "bias_capacitors", &FARADS, 0, 10e-6, "47nF"},
    [PARAM_LADDER_STEP]        = {"--ladder-step", "ladder_step", &OHMS, 100, 1e6, "10k"},
    [PARAM_SEGMENT_RESISTANCE] = {"--segment-resistance", "segment_resistance", &OHMS, 100, 1e6, "45k"},
    [PARAM_COMMON_RESISTANCE]  = {"--common-resistance", "common_resistance", &OHMS, 100, 1e6, "9k"},
    [PARAM_DC_LIMIT]           = {"--dc-limit", "dc_limit", &VOLTS, 1e-3, 10, "50mV"},
    [PARAM_ROSC]               = {"--rosc", "rosc", &OHMS, 1e3, 1e6, "39k"},
    [PARAM_COSC]               = {"--cosc", "cosc", &FARADS, 10e-12, 100e-9, "1000pF"},
};
// clang-format on

const char *parameter_key(enum parameter which)
{
    return KINDS[which].key;
}

struct words parameter_words(enum parameter which, double value)
{
    return KINDS[which].unit->words(value);
}

/* The limits themselves are allowed, however their decimals round. */
static bool take(struct parameters *parameters, enum parameter which, const char *text)
{
    double value = 0;
    if (!text || !KINDS[which].unit->parse(text, &value) || value < KINDS[which].min * (1 - 1e-9) ||
        value > KINDS[which].max * (1 + 1e-9))
        return false;
    parameter_set(parameters, which, value);
    return true;
}

static struct words range_words(enum parameter which)
{
    return words_of("from %s to %s", parameter_words(which, KINDS[which].min).text,
                    parameter_words(which, KINDS[which].max).text);
}

bool parse_parameter(struct parameters *parameters, enum parameter which, const char *text,
                     struct error *error)
{
    return take(parameters, which, text) ||
           fail(error, "%s cannot be '%.60s'; it needs a value %s, such as %s", KINDS[which].option,
                text, range_words(which).text, KINDS[which].example);
}

void load_parameters(struct parameters *parameters, const struct json *section)
{
    struct line keys = {0};
    for (int which = 0; which < PARAM_ROSC; which++)
        line_add(&keys, "%s%s", which ? " " : "", KINDS[which].key);
    if (!json_has_only(section, keys.text))
        return;
    for (enum parameter which = 0; which < PARAM_ROSC; which++) {
        const cJSON *item = json_get(section, KINDS[which].key);
        if (item && !take(parameters, which, cJSON_GetStringValue(item)))
            json_complain(section, "\"%s\" must be a value %s, in quotes, such as \"%s\"",
                          KINDS[which].key, range_words(which).text, KINDS[which].example);
    }
    if (parameters->has[PARAM_LOAD] && parameters->has[PARAM_LOAD_PER_AREA])
        json_complain(section, "give either \"load\" or \"load_per_area\"");
}

struct parameters parameters_in_force(const struct part *part, const struct parameters *options,
                                      const struct panel *panel)
{
    struct parameters datasheet = part_parameters(part);
    return parameters_merge(panel ? parameters_merge(*options, &panel->parameters) : *options,
                            &datasheet);
}

static bool refuse_without_load(const struct parameters *options, struct error *error)
{
    for (int which = 0; which < PARAM_ROSC; which++)
        if (options->has[which])
            return fail(error,
                        "%s matters only when the glass is a load; give each segment's "
                        "capacitance too, as in --load 75pF",
                        KINDS[which].option);
    return true;
}

static bool ask_for(const struct part *part, enum parameter missing, struct error *error)
{
    if (missing == PARAM_LADDER_STEP)
        return fail(
            error,
            "the %s's bias ladder is unknown, so the load cannot be worked out; give the "
            "resistance of one step with --ladder-step (\"ladder_step\" in a panel), or the "
            "board's own with --bias-resistors",
            part->name);
    return fail(error,
                "the %s's output resistance is unknown, so the load cannot be worked out; give "
                "--segment-resistance and --common-resistance, or the same keys in the panel",
                part->name);
}

static bool measure_panel(struct panel *panel, double per_area, area_meter *measure,
                          struct error *error)
{
    if (!panel)
        return fail(error, "--load-per-area needs the shapes of a --panel; give one, or --load");
    if (!measure)
        return fail_at(error, panel->path, 0, "areas cannot be measured here; give \"load\"");
    if (!measure(panel, error))
        return false;
    for (const struct shape *shape = panel->shapes; shape < panel->shapes + panel->shape_count;
         shape++)
        if (is_segment(shape) && shape->area * per_area > KINDS[PARAM_LOAD].max)
            return fail_at(error, panel->path, 0,
                           "%s would have %s, past the limit of %s; the load by area is for one "
                           "square unit of the panel's size",
                           panel->elements[shape->element].text,
                           farad_words(shape->area * per_area).text,
                           farad_words(KINDS[PARAM_LOAD].max).text);
    return true;
}

bool prepare_load(const struct part *part, const struct parameters *options, struct panel *panel,
                  area_meter *measure, struct error *error)
{
    struct parameters in_force = parameters_in_force(part, options, panel);
    if (!gives_load(&in_force))
        return refuse_without_load(options, error);
    if (missing_parameter(&in_force) != PARAM_COUNT)
        return ask_for(part, missing_parameter(&in_force), error);
    return !in_force.has[PARAM_LOAD_PER_AREA] ||
           measure_panel(panel, in_force.of[PARAM_LOAD_PER_AREA], measure, error);
}

void describe_load(struct line *line, const struct parameters *in_force)
{
    static const char *const roles[] = {
        [PARAM_LOAD] = "a segment",
        [PARAM_LOAD_PER_AREA] = "a square unit",
        [PARAM_BIAS_RESISTORS] = "across each step of the ladder",
        [PARAM_BIAS_CAPACITORS] = "on each tap",
        [PARAM_LADDER_STEP] = "a step inside the chip",
        [PARAM_SEGMENT_RESISTANCE] = "in each segment pin",
        [PARAM_COMMON_RESISTANCE] = "in each common",
    };
    for (enum parameter which = 0; (int)which < COUNT_OF(roles); which++)
        if (in_force->has[which])
            line_item(line, "%s %s", parameter_words(which, in_force->of[which]).text,
                      roles[which]);
    if (!in_force->has[PARAM_LADDER_STEP])
        line_item(line, "the chip's own ladder left out");
}

void describe_figures(struct line *line, const struct figures *figures)
{
    if (!isnan(figures->on_rms))
        line_item(line, "on %s RMS", volt_words(figures->on_rms).text);
    if (!isnan(figures->off_rms))
        line_item(line, "off %s RMS", volt_words(figures->off_rms).text);
    if (!isnan(figures->dc))
        line_item(line, "DC %s", millivolt_words(figures->dc).text);
    if (!isnan(figures->amps))
        line_item(line, "ladder and glass %s uA", fixed_words(1e6 * figures->amps, 0).text);
}
