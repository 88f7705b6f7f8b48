/* Whether a panel suits its part and its drive. */
#include "sim/panel/check.h"

#include "sim/base/memory.h"
#include "sim/chip/describe.h"
#include "sim/layout/model_file.h"
#include "sim/panel/parameters.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BACKLIGHT = -1 };

bool panel_needs_segments(const struct panel *panel, struct error *error)
{
    for (int i = 0; i < panel->shape_count; i++)
        if (is_segment(&panel->shapes[i]))
            return true;
    char *text = copy_text("");
    for (int i = panel->remarks.count - 1; i >= 0; i--)
        append_text(&text, "%s%s", *text ? ". " : "", panel->remarks.list[i].text.text);
    error_set(error, "%s", text);
    free(text);
    return false;
}

static bool is_on_part(const struct model *model, struct binding binding)
{
    for (int duty = 1; duty <= MAX_DUTY; duty++)
        if (binding_d_number(&model->pinout, duty, binding))
            return true;
    return false;
}

void panel_check_part(struct panel *panel)
{
    struct model *model = NEW(struct model);
    struct examples missing = {0};
    if (panel->part && model_load(model, panel->part, NULL, &(struct error){""}))
        for (int i = 0; i < panel->shape_count; i++)
            if (is_bound(panel->shapes[i].binding) && !is_on_part(model, panel->shapes[i].binding))
                add_example(&missing, binding_words(panel->shapes[i].binding));
    if (missing.count > 0)
        add_remark(&panel->remarks, WARNING, "panel-pin",
                   "the %s lacks %s; bind those shapes elsewhere, or choose another part",
                   model->part->name, examples_line(&missing).text);
    free(model);
}

static struct finding fault(const struct scene *scene, const char *code, int subject)
{
    return warning_of(code, subject, scene->chip->now);
}

static void check_binding(struct scene *scene, struct binding binding, int element)
{
    const struct settings *settings = &scene->drive.settings;
    struct diagnostics *diagnostics = &scene->chip->diagnostics;
    const char *name = scene->panel->elements[element].text;
    struct crossing at = scene_crossing(scene, binding);
    enum role role = at.pin == NO_PIN ? ROLE_COMMON : pin_role(scene->model, settings, at.pin);
    if (role == ROLE_UNDEFINED)
        return;
    if (role == ROLE_COMMON || at.common > settings->of[SET_DUTY])
        report(diagnostics, fault(scene, "panel-pin", element),
               "%s is bound to %s, which the %s lacks in 1/%d duty; rebind it or change the duty",
               name, binding_words(binding).text, scene->model->part->name, settings->of[SET_DUTY]);
    else if (role != ROLE_SEGMENT)
        report(diagnostics, fault(scene, "panel-port", element),
               "%s is bound to %s, but %s is set %s; rebind it or make that pin a segment output",
               name, binding_words(binding).text, scene->model->pinout.pins[at.pin].name,
               role == ROLE_PORT ? "as a port" : "to another job");
}

static void check_lamp(struct scene *scene, const struct lamp *lamp, int element)
{
    if (!lamp->port)
        return;
    const char *name =
        element == BACKLIGHT ? "the backlight" : scene->panel->elements[element].text;
    int pin = pinout_find_numbered(&scene->model->pinout, "P", lamp->port);
    if (pin == NO_PIN)
        report(&scene->chip->diagnostics, fault(scene, "panel-pin", element),
               "%s is on P%d, which the %s lacks; move it", name, lamp->port,
               scene->model->part->name);
    else if (pin_role(scene->model, &scene->drive.settings, pin) == ROLE_SEGMENT)
        report(&scene->chip->diagnostics, fault(scene, "panel-port", element),
               "%s is on P%d, but that pin is set as a segment output; make it a port", name,
               lamp->port);
}

void scene_check_pins(struct scene *scene)
{
    const struct panel *panel = scene->panel;
    for (int i = 0; i < panel->shape_count; i++) {
        const struct shape *shape = &panel->shapes[i];
        for (int k = 0; is_bound(shape_binding(shape, k)); k++)
            check_binding(scene, shape_binding(shape, k), shape->element);
        check_lamp(scene, &shape->lamp, shape->element);
    }
    for (int i = 0; i < panel->lamp_count; i++)
        check_lamp(scene, &panel->backlight[i], BACKLIGHT);
}

/* Either voltage may be NaN, if no segment is in that state. */
static void check_volts(struct scene *scene, double on, double off, picoseconds time)
{
    const struct liquid_crystal *crystal = &scene->glass.crystal;
    struct diagnostics *diagnostics = &scene->chip->diagnostics;
    const char *basis = scene->has_load ? " under a worst-case load" : "";
    if (crystal_darkness(crystal, off) > VISIBLE_GHOST)
        report(
            diagnostics, warning_of("ghosting", 0, time),
            "\"glass\": off segments see %s RMS at 1/%d bias%s, over its threshold of %s, and are "
            "%.0f%% dark; check the bias, or lower the contrast or the supply",
            volt_words(off).text, scene->drive.settings.of[SET_BIAS], basis,
            volt_words(crystal->threshold).text, 100 * crystal_darkness(crystal, off));
    if (!isnan(on) && crystal_darkness(crystal, on) < WEAK_DARKNESS)
        report(diagnostics, warning_of("weak-contrast", 0, time),
               "\"glass\": on segments see %s RMS%s, short of its saturation at %s, and are only "
               "%.0f%% dark; raise the contrast or the supply%s",
               volt_words(on).text, basis, volt_words(crystal->saturation).text,
               100 * crystal_darkness(crystal, on),
               scene->has_load ? ", or lower the frame rate" : "");
}

static void check_ideal_drive(struct scene *scene)
{
    const int16_t *of = scene->drive.settings.of;
    double volts = scene->waveform.volts[of[SET_BIAS]] - scene->waveform.volts[0];
    check_volts(scene, ideal_on_volts(of[SET_DUTY], of[SET_BIAS], volts),
                ideal_off_volts(of[SET_DUTY], of[SET_BIAS], volts), scene->chip->now);
}

static void check_dc(struct scene *scene)
{
    const struct figures *figures = &scene->figures;
    int duty = scene->network.duty;
    double limit = scene->load.parameters.of[PARAM_DC_LIMIT];
    if (figures->dc > limit)
        report(&scene->chip->diagnostics, warning_of("glass-dc", 0, scene->driven_since),
               "%s sees %s of DC, past the limit of %s, in " LOAD_CAVEAT "; lower the frame rate, "
               "or fit the capacitors or resistors that `ccbsim check` advises",
               segment_words(scene->model, duty,
                             pinout_d_number(&scene->model->pinout, duty, figures->dc_at))
                   .text,
               millivolt_words(figures->dc).text, millivolt_words(limit).text);
}

void scene_check_load(struct scene *scene)
{
    if (scene->load_is_checked)
        return;
    scene->load_is_checked = true;
    if (scene->is_behind)
        scene_settle(scene);
    if (!scene->is_solved)
        return;
    check_dc(scene);
    if (!scene->grid && scene->drive.settings.of[SET_BLANK] == 0)
        check_volts(scene, scene->figures.on_rms, scene->figures.off_rms, scene->driven_since);
}

static bool is_scanning(const struct scene *scene)
{
    const struct settings *settings = &scene->drive.settings;
    return drive_is_running(&scene->drive) && half_slot_ticks(settings) &&
           settings->of[SET_BLANK] == 0 && settings->of[SET_BIAS] >= 0 &&
           settings->of[SET_CONTRAST] >= 0;
}

void scene_check_flicker(struct scene *scene)
{
    if (!is_scanning(scene) || !chip_clock_is_known(scene->chip))
        return;
    double hz = chip_clock_hz(scene->chip) / scene->drive.settings.of[SET_FRAME];
    struct finding flicker = fault(scene, "flicker", 0);
    flicker.severity = hz < CERTAIN_FLICKER_HZ ? WARNING : NOTE;
    if (hz < POSSIBLE_FLICKER_HZ)
        report(&scene->chip->diagnostics, flicker,
               "at a frame rate of %s the glass %s flicker; choose a faster one",
               hertz_words(hz).text, hz < CERTAIN_FLICKER_HZ ? "will" : "may");
}

void scene_mark_glass(const struct scene *scene, bit has_glass[MAX_DISPLAY_BITS])
{
    int duty = scene->drive.settings.of[SET_DUTY];
    for (int i = 0; i < scene->panel->shape_count; i++) {
        const struct shape *shape = &scene->panel->shapes[i];
        for (int k = 0; is_bound(shape_binding(shape, k)); k++) {
            struct crossing at = scene_crossing(scene, shape_binding(shape, k));
            int d = pinout_d_number(&scene->model->pinout, duty, at);
            if (d)
                has_glass[d - 1] = 1;
        }
    }
}

static void find_bits_without_shapes(struct scene *scene)
{
    const struct pinout *pinout = &scene->model->pinout;
    int duty = scene->drive.settings.of[SET_DUTY];
    bit has_glass[MAX_DISPLAY_BITS] = {0};
    scene_mark_glass(scene, has_glass);
    memset(scene->lacks_shape, 0, sizeof scene->lacks_shape);
    for (int pin = 0; pin < pinout->count; pin++)
        if (pinout->first_d[duty][pin] &&
            pin_role(scene->model, &scene->drive.settings, pin) == ROLE_SEGMENT)
            for (int i = 0, first = pinout->first_d[duty][pin] - 1; i < duty; i++)
                scene->lacks_shape[first + i] = !has_glass[first + i];
}

/* This runs for every transfer, so its loop is one that compilers do many bits at a time. */
static void check_lit_bits_have_shapes(struct scene *scene)
{
    bit stray[MAX_DISPLAY_BITS];
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        stray[i] = scene->drive.display[i] & scene->lacks_shape[i];
    struct finding finding = fault(scene, "panel-unbound", 0);
    if (!memchr(stray, 1, sizeof stray) || report_repeat(&scene->chip->diagnostics, finding))
        return;
    struct line bits = {0};
    line_ranges(&bits, "D", stray, MAX_DISPLAY_BITS, 1);
    report(&scene->chip->diagnostics, finding,
           "no shape of the panel is bound to these lit bits: %s; bind them, or clear them",
           bits.text);
}

void scene_check(struct scene *scene)
{
    const struct settings *settings = &scene->drive.settings;
    if (!is_scanning(scene))
        return;
    if (memcmp(&scene->checked, settings, sizeof *settings) != 0) {
        scene->checked = *settings;
        scene_check_pins(scene);
        if (!scene->has_load)
            check_ideal_drive(scene);
        scene_check_flicker(scene);
        find_bits_without_shapes(scene);
    }
    check_lit_bits_have_shapes(scene);
}
