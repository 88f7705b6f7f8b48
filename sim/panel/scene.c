/* A panel's cells as a drive lights them. */
#include "sim/panel/scene.h"

#include "sim/base/memory.h"
#include "sim/panel/parameters.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The value of a table's first row, or the highest in it. */
static int listed_value(const struct model *model, int setting, bool highest)
{
    int table = control_table(&model->control, setting, MODE_ANY);
    const struct code *code = model->part->tables[table].codes;
    int value = code->value;
    for (; highest && code->bits; code++)
        value = MAX(value, code->value);
    return value;
}

/* The grid marks the pins that drive no segment. True if a role has changed. */
static bool note_roles(struct scene *scene)
{
    bool has_changed = false;
    for (int pin = 0; pin < scene->model->pinout.count; pin++) {
        enum role role = pin_role(scene->model, &scene->drive.settings, pin);
        has_changed |= role != scene->roles[pin];
        scene->roles[pin] = role;
    }
    return has_changed;
}

static void wire_up(struct scene *scene, const struct panel *design)
{
    const struct pinout *pinout = &scene->model->pinout;
    int duty = design ? design->make.duty : 0;
    if (!pinout->display_bits[duty])
        duty = scene->drive.settings.of[SET_DUTY];
    if (duty <= 0)
        duty = scene->duty ? scene->duty : listed_value(scene->model, SET_DUTY, false);
    bool grid_is_stale = !design && note_roles(scene);
    if (duty == scene->duty && !grid_is_stale && scene->panel &&
        scene->panel == (design ? design : scene->grid))
        return;

    scene->duty = duty;
    for (int d = 0; d <= MAX_DISPLAY_BITS; d++)
        scene->by_d[d] = pinout_locate(pinout, duty, d);
    panel_free(scene->grid);
    scene->grid = design ? NULL : panel_grid(scene->model, duty, scene->roles);
    scene->edition += !design || design != scene->panel;
    scene->panel = design ? design : scene->grid;
}

/* By default the glass was made for the part's best bias and usual supply. */
static struct liquid_crystal crystal_of(const struct scene *scene)
{
    const struct glass_make *make = &scene->panel->make;
    const struct supplies *supplies = &scene->model->part->supplies;
    struct liquid_crystal crystal = make->crystal;
    int duty = make->duty ? make->duty : scene->duty;
    int bias = make->bias ? make->bias : listed_value(scene->model, SET_BIAS, true);
    double volts =
        make->volts > 0 ? make->volts : MAX(supplies->vlcd.typical, supplies->vdd.typical);
    if (crystal.saturation == 0) {
        crystal.threshold = ideal_off_volts(duty, bias, volts);
        crystal.saturation = ideal_on_volts(duty, bias, volts);
    }
    return crystal;
}

/* Shapes that share a segment add their areas. An unsure shape counts at each of its candidates. */
static void place_load(struct scene *scene, const struct parameters *parameters)
{
    struct load *load = &scene->load;
    *load = (struct load){*parameters};
    for (int i = 0; i < scene->panel->shape_count; i++) {
        const struct shape *shape = &scene->panel->shapes[i];
        for (int k = 0; is_bound(shape_binding(shape, k)); k++) {
            struct crossing at = scene_crossing(scene, shape_binding(shape, k));
            if (at.pin == NO_PIN)
                continue;
            double *farads = &load->farads[at.common][at.pin];
            *farads = parameters->has[PARAM_LOAD]
                          ? parameters->of[PARAM_LOAD]
                          : *farads + shape->area * parameters->of[PARAM_LOAD_PER_AREA];
            load->has_glass[at.common][at.pin] = true;
        }
    }
}

/* Takes the cells from their ideal RMS to the network's. Undefined ones stay so. */
static void solve(struct scene *scene)
{
    const struct network *network = &scene->network;
    scene->is_solved = scene->stalled_at == NOT_STALLED &&
                       network_build(&scene->network, scene->model, &scene->drive,
                                     &scene->conditions, &scene->load, scene->clock_hz);
    if (!scene->is_solved)
        return;
    steady_find(&scene->steady, network);
    scene->figures =
        steady_figures(&scene->steady, network, scene->model, &scene->drive, &scene->load);
    for (int common = 1; common <= network->duty; common++) {
        for (int node = network->first_segment; node < network->nodes; node++) {
            struct cell *cell = &scene->glass.cells[common][network->pins[node]];
            if (!isnan(cell->rms))
                cell_drive(cell, &scene->glass.crystal, steady_rms(&scene->steady, common, node));
        }
    }
}

static void apply_load(struct scene *scene)
{
    const struct parameters *options = &scene->conditions.parameters;
    scene->has_load = gives_load(options) || gives_load(&scene->panel->parameters);
    scene->is_solved = false;
    if (!scene->has_load)
        return;
    struct parameters in_force = parameters_in_force(scene->model->part, options, scene->panel);
    scene->figures = no_figures();
    place_load(scene, &in_force);
    if (missing_parameter(&in_force) == PARAM_COUNT)
        solve(scene);
}

static void apply(struct scene *scene, const struct panel *design)
{
    wire_up(scene, design);
    struct liquid_crystal crystal = crystal_of(scene);
    waveform_trace(&scene->waveform, scene->model, &scene->drive, &scene->conditions,
                   scene->stalled_at);
    glass_drive(&scene->glass, &crystal, &scene->waveform);
    apply_load(scene);
    scene->is_behind = false;
}

static const struct panel *design_of(const struct scene *scene)
{
    return scene->grid ? NULL : scene->panel;
}

void scene_set_design(struct scene *scene, const struct panel *design)
{
    scene->panel = NULL;
    apply(scene, design);
}

void scene_reset(struct scene *scene, picoseconds time)
{
    glass_start(&scene->glass, &scene->model->pinout, time);
    scene->drive.enabled = 0;
    scene->stalled_at = NOT_STALLED;
    apply(scene, design_of(scene));
}

void scene_start(struct scene *scene, const struct model *model,
                 const struct conditions *conditions, const struct panel *design)
{
    scene->model = model;
    scene->conditions = *conditions;
    scene->clock_hz = conditions->fosc ? (double)conditions->fosc : model->part->fosc.typical;
    scene->panel = design;
    for (int segment = 0; segment <= MAX_SEGMENT_PINS; segment++)
        scene->by_segment[segment] = pinout_find_numbered(&model->pinout, "S", segment);
    scene_reset(scene, LONG_AGO);
}

struct scene *scene_new(const struct model *model, const struct conditions *conditions,
                        const struct panel *design)
{
    struct scene *scene = NEW(struct scene);
    scene_start(scene, model, conditions, design);
    return scene;
}

void scene_free(struct scene *scene)
{
    if (!scene)
        return;
    if (scene->chip)
        chip_unlisten(scene->chip, &scene->listener);
    panel_free(scene->grid);
    free(scene);
}

bool scene_drive(struct scene *scene, picoseconds time, const struct drive *drive, int stalled_at)
{
    bool is_set_alike =
        drive->enabled == scene->drive.enabled && stalled_at == scene->stalled_at &&
        (!scene->has_load || scene->clock_hz == scene->driven_hz) &&
        memcmp(&drive->settings, &scene->drive.settings, sizeof drive->settings) == 0;
    if (is_set_alike && memcmp(drive->display, scene->drive.display, sizeof drive->display) == 0)
        return false;
    scene->drive = *drive;
    scene->stalled_at = stalled_at;
    scene->driven_hz = scene->clock_hz;
    scene->driven_since = time;
    scene->load_is_checked = false;
    scene->is_behind = true;
    if (!scene->skips_motion) {
        glass_advance(&scene->glass, time);
        apply(scene, design_of(scene));
    } else if (!is_set_alike) {
        scene_settle(scene);
    }
    return true;
}

bool scene_mirror(struct scene *scene, picoseconds time, const struct chip *chip)
{
    scene->clock_hz = chip_clock_hz(chip);
    return scene_drive(scene, time, &chip->drive, chip_stalled_at(chip));
}

void scene_settle(struct scene *scene)
{
    if (scene->is_behind)
        apply(scene, design_of(scene));
    glass_settle(&scene->glass);
}

struct crossing scene_crossing(const struct scene *scene, struct binding binding)
{
    if (binding.d)
        return scene->by_d[binding.d <= MAX_DISPLAY_BITS ? binding.d : 0];
    bool exists = binding.segment <= MAX_SEGMENT_PINS && binding.common <= scene->glass.commons;
    return (struct crossing){exists ? scene->by_segment[binding.segment] : NO_PIN, binding.common};
}

int scene_node(const struct scene *scene, struct crossing at)
{
    const struct network *network = &scene->network;
    int node = scene->is_solved && at.common <= network->duty ? network_node(network, at.pin) : -1;
    return node >= network->first_segment && !isnan(scene->glass.cells[at.common][at.pin].rms)
               ? node
               : -1;
}

const struct cell *scene_cell(const struct scene *scene, struct binding binding)
{
    struct crossing at = scene_crossing(scene, binding);
    return at.pin == NO_PIN ? NULL : &scene->glass.cells[at.common][at.pin];
}

/* Or may be, until the settings say. */
static bool is_scanned(const struct scene *scene, struct crossing at)
{
    int duty = scene->drive.settings.of[SET_DUTY];
    enum role role = pin_role(scene->model, &scene->drive.settings, at.pin);
    return duty <= 0 || (at.common <= duty && (role == ROLE_SEGMENT || role == ROLE_UNDEFINED));
}

static bool has_shape_on(const struct scene *scene, const struct cell *cell)
{
    for (int i = 0; i < scene->panel->shape_count; i++) {
        const struct shape *shape = &scene->panel->shapes[i];
        for (int k = 0; is_bound(shape_binding(shape, k)); k++)
            if (scene_cell(scene, shape_binding(shape, k)) == cell)
                return true;
    }
    return false;
}

bit scene_shows(const struct scene *scene, struct binding binding)
{
    const struct cell *cell = scene_cell(scene, binding);
    bool has_glass =
        cell && (is_scanned(scene, scene_crossing(scene, binding)) || has_shape_on(scene, cell));
    return has_glass ? cell_state(cell) : 0;
}

/* Bits in different blocks change a moment apart, and that is no difference until it shows. */
static bool look_alike(const struct cell *a, const struct cell *b)
{
    if (cell_state(a) == cell_state(b))
        return true;
    return a && b && !isnan(a->rms) && !isnan(b->rms) &&
           fabsf(a->darkness - b->darkness) < fabsf(a->target - b->target) / 2;
}

const struct cell *scene_shape_cell(const struct scene *scene, const struct shape *shape)
{
    static const struct cell unknown = {.rms = NAN};
    if (!is_segment(shape))
        return NULL;
    const struct cell *first = scene_cell(scene, shape_binding(shape, 0));
    for (int i = 1; i < shape->candidate_count; i++)
        if (!look_alike(first, scene_cell(scene, shape_binding(shape, i))))
            return &unknown;
    return first;
}

double scene_lamp(const struct scene *scene, const struct lamp *lamp)
{
    if (!lamp->port)
        return 1;
    double duty = scene->waveform.port_duty[lamp->port];
    if (isnan(duty))
        return 0;
    return lamp->active_low ? 1 - duty : duty;
}
