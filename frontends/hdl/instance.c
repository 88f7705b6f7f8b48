#include "frontends/hdl/instance.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/layout/model_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A window must stay alive even while the chip sleeps. */
#define WINDOW_HEARTBEAT (2 * MILLISECOND)

PRINTF_LIKE(2) static void say(const struct instance *instance, const char *format, ...)
{
    char message[1200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    char *line =
        new_text("[%s] %s: %s", time_words(instance->chip.now).text, instance->path, message);
    instance->print(make_plain(line));
    free(line);
}

static void on_diagnostic(void *context, const struct diagnostic *diagnostic)
{
    say(context, "%s [%s]: %s", severity_name(diagnostic->finding.severity),
        diagnostic->finding.code, diagnostic->message);
}

static void put_millivolts(uint32_t *words, int number, uint32_t millivolts)
{
    if (number > 0)
        words[(number - 1) / 2] |= millivolts << (number - 1) % 2 * 16;
}

static void put_logic(struct instance_outputs *outputs, int index, pin_level level)
{
    outputs->high |= (uint32_t)(level == LEVEL_HIGH) << index;
    outputs->unknown |= (uint32_t)(level == LEVEL_UNDEFINED) << index;
}

static void on_outputs(void *context, picoseconds time, const struct outputs *outputs)
{
    (void)time, (void)outputs;
    ((struct instance *)context)->outputs_moved = true;
}

static void lay_out_outputs(struct instance *instance)
{
    const struct pinout *pinout = &instance->chip.model.pinout;
    const struct outputs *outputs = chip_outputs(&instance->chip);
    uint32_t millivolts[LEVEL_COUNT] = {[LEVEL_UNDEFINED] = UNDEFINED_MILLIVOLTS};
    for (int level = 0; level < LEVEL_UNDEFINED; level++)
        millivolts[level] = (uint32_t)lround(MIN(MAX(outputs->volts[level], 0), 65) * 1000);

    struct instance_outputs laid = {.high = (uint32_t)!instance->chip.model.part->key_address
                                            << DO_BIT};
    for (int i = 0; i < pinout->count; i++) {
        const struct pin *pin = &pinout->pins[i];
        put_millivolts(laid.commons, pin->common, millivolts[outputs->levels[i]]);
        put_millivolts(laid.segments, pin->segment, millivolts[outputs->levels[i]]);
        if (pin->port)
            put_logic(&laid, pin->port - 1, outputs->levels[i]);
        else if (pin->key_line || pin->data_out)
            put_logic(&laid, DO_BIT + pin->key_line, outputs->levels[i]);
    }
    instance->outputs = laid;
}

static unsigned groups_of(const struct pin *pin)
{
    return (pin->common ? COMMON_PINS : 0U) | (pin->segment ? SEGMENT_PINS : 0U) |
           (pin->port ? PORT_PINS : 0U) | (pin->key_line || pin->data_out ? KEY_PINS : 0U);
}

void instance_watch(struct instance *instance, unsigned groups)
{
    const struct pinout *pinout = &instance->chip.model.pinout;
    for (int i = 0; i < pinout->count; i++)
        instance->watched[i] = groups_of(&pinout->pins[i]) & groups;
    instance->groups_read = groups;
    instance->outputs_moved = true;
    chip_listen(&instance->chip, &instance->listener);
}

/* "lcd.vcd" is for every instance; "radio:lcd.vcd" for one. %m stands for the instance's name. */
static char *file_for(const char *request, const char *name)
{
    const char *colon = strchr(request, ':');
    if (colon && (strlen(name) != (size_t)(colon - request) || !after_prefix(request, name)))
        return NULL;
    request = colon ? colon + 1 : request;
    const char *mark = strstr(request, "%m");
    if (mark)
        return new_text("%.*s%s%s", (int)(mark - request), request, name, mark + 2);
    return *request ? copy_text(request) : NULL;
}

static bool open_output(struct instance *instance, struct output *output, const char *request)
{
    const char *dot = strrchr(instance->path, '.');
    char *path = file_for(request, dot ? dot + 1 : instance->path);
    if (path && output_is_open(path))
        error_set_at(
            &instance->error, path, 0,
            "another output has this name; put %%m in it, which stands for the instance's name");
    bool opened = path && !failed(&instance->error) && output_open(output, path, &instance->error);
    free(path);
    return opened;
}

static void open_window(struct instance *instance, const char *request)
{
    const char *dot = strrchr(instance->path, '.');
    if (strcmp(request, "*") != 0 && !same_name(request, dot ? dot + 1 : instance->path))
        return;
    instance->graphics = graphics_load(true, &instance->error);
    struct view_request view = {instance->path, &instance->chip.model,
                                instance->chip.setup.conditions,
                                instance->panel ? instance->panel->path : NULL, .is_live = true};
    if (instance->graphics)
        instance->viewer = instance->graphics->open_viewer(&view, &instance->error);
}

static void open_outputs(struct instance *instance, const struct instance_setup *setup)
{
    struct chip *chip = &instance->chip;
    if (open_output(instance, &instance->dump, setup->vcd)) {
        struct trace_options trace = {
            .unit = NANOSECOND,
            .wires = traced_wires(chip->model.part, chip->setup.wired & WIRE(OSC))};
        choose_pins(trace.pins, &chip->model, NULL, &instance->error);
        instance->writer = vcd_writer_new(instance->dump.file, &chip->model, &trace);
        tracer_follow(&instance->writer->tracer, chip);
    }
    if (open_output(instance, &instance->png, setup->png))
        instance->graphics = graphics_load(false, &instance->error);
    if (!failed(&instance->error))
        open_window(instance, setup->view);
}

static bool power_on(struct instance *instance, const struct instance_setup *setup)
{
    struct error *error = &instance->error;
    struct model *model = NEW(struct model);
    const struct part *part = choose_part(setup->chip, error);
    if (!(setup->fosc >= 0 && setup->fosc <= MAX_FOSC))
        error_set(error, "FOSC must be from 1 to %d, or 0 for the typical figure", MAX_FOSC);
    if (part && model_load(model, part, *setup->layout ? setup->layout : NULL, error) &&
        *setup->panel)
        instance->panel = panel_load(setup->panel, error);
    if (part && !failed(error)) {
        struct run_options run = {.fosc = setup->fosc,
                                  .vdd = setup->vdd,
                                  .vlcd = setup->vlcd > 0 ? setup->vlcd : (double)NAN,
                                  .vlcd4 = setup->vlcd4};
        struct chip_setup wiring = {conditions_from(&run, part),
                                    .wired = part->external_clock.max > 0 ? WIRE(OSC) : 0};
        chip_power_on(&instance->chip, model, &wiring);
    }
    free(model);
    return !failed(error);
}

struct instance *instance_open(const struct instance_setup *setup)
{
    struct instance *instance = NEW(struct instance);
    struct chip *chip = &instance->chip;
    instance->path = copy_text(setup->path);
    instance->print = setup->print;
    instance->first.wires = IDLE_WIRES;
    if (power_on(instance, setup)) {
        chip->diagnostics.on_first = on_diagnostic;
        chip->diagnostics.context = instance;
        instance->scene = scene_new(&chip->model, &chip->setup.conditions, instance->panel);
        scene_follow(instance->scene, chip);
        instance->listener = (struct listener){
            .context = instance, .on_outputs = on_outputs, .watched = instance->watched};
        instance_watch(instance, ALL_GROUPS);
        open_outputs(instance, setup);
    }
    if (!failed(&instance->error))
        return instance;
    instance_finish(instance, 0);
    instance_free(instance);
    return NULL;
}

/* Signals take several passes to find their first levels, and none of those is an edge. */
static void settle_first_levels(struct instance *instance, struct sample sample)
{
    struct chip *chip = &instance->chip;
    if (chip->started)
        return;
    if (sample.time == instance->first.time) {
        instance->first = sample;
        chip_preview(chip, sample.wires);
    } else {
        chip_feed(chip, &instance->first, 1);
    }
}

static void feed(struct instance *instance, picoseconds time, uint32_t wires, uint32_t keys)
{
    struct chip *chip = &instance->chip;
    struct sample sample = {MIN(MAX(time, chip->now), TIME_LIMIT), with_wire(wires, WIRE_DO, 1)};
    settle_first_levels(instance, sample);
    if (chip->started && sample.wires != chip->wires)
        chip_feed(chip, &sample, 1);
    else
        chip_advance(chip, sample.time);
    if (keys != chip->keys.pressed)
        chip_press(chip, sample.time, keys);
}

void instance_catch_up(struct instance *instance, picoseconds time)
{
    const struct chip *chip = &instance->chip;
    feed(instance, time, chip->started ? chip->wires : instance->first.wires, chip->keys.pressed);
}

static void show_live(struct instance *instance)
{
    if (instance->viewer && !instance->graphics->show_live(instance->viewer, &instance->chip))
        instance->window_closed = true;
}

bool instance_step(struct instance *instance, picoseconds time, uint32_t wires, uint32_t keys)
{
    feed(instance, time, wires, keys);
    show_live(instance);
    bool moved = instance->outputs_moved || instance->viewer;
    if (moved) {
        lay_out_outputs(instance);
        instance->next_change = chip_next_change(&instance->chip, instance->watched);
    }
    instance->outputs_moved = false;
    return moved;
}

picoseconds instance_deadline(const struct instance *instance)
{
    picoseconds beat = (instance->chip.now / WINDOW_HEARTBEAT + 1) * WINDOW_HEARTBEAT;
    picoseconds due = instance->viewer ? MIN(instance->next_change, beat) : instance->next_change;
    return due == NEVER ? NEVER : (due + NANOSECOND - 1) / NANOSECOND * NANOSECOND;
}

bit instance_segment(struct instance *instance, int d)
{
    scene_catch_up(instance->scene);
    const struct cell *cell = d > 0 ? scene_cell(instance->scene, (struct binding){d, 0, 0}) : NULL;
    return !cell || isnan(cell->rms) ? BIT_UNDEFINED : cell->target >= 0.5F;
}

const char *instance_text(struct instance *instance, const char *row)
{
    int index = instance->panel ? panel_find_row(instance->panel, row) : -1;
    scene_catch_up(instance->scene);
    if (index < 0) {
        report(&instance->chip.diagnostics, warning_of("panel-row", 0, instance->chip.now),
               "text() asks for '%.60s', but no PANEL with a row of that name is given", row);
        return "";
    }
    instance->text = scene_read(instance->scene, index);
    return instance->text.text;
}

int instance_warnings(const struct instance *instance)
{
    return (int)MIN(instance->chip.diagnostics.warnings, INT32_MAX);
}

static void end_run(struct instance *instance, picoseconds time)
{
    struct chip *chip = &instance->chip;
    instance_catch_up(instance, time);
    show_live(instance);
    chip_finish(chip, NOTE);
    for (int i = 0; i < chip->diagnostics.count; i++) {
        const struct finding *finding = &chip->diagnostics.list[i].finding;
        if (finding->severity == WARNING)
            say(instance, "warning [%s] came %" PRId64 " time%s in all", finding->code,
                finding->count, plural(finding->count));
    }
    scene_catch_up(instance->scene);
    glass_settle(&instance->scene->glass);
    if (instance->png.file)
        instance->graphics->write_png(instance->png.file, &instance->scene, NULL, 1,
                                      USUAL_PICTURE_WIDTH, &instance->error);
}

bool instance_finish(struct instance *instance, picoseconds time)
{
    if (!failed(&instance->error))
        end_run(instance, time);
    vcd_writer_finish(instance->writer, instance->chip.now);
    output_close(&instance->dump, &instance->error);
    bool good = output_close(&instance->png, &instance->error);
    if (!good)
        say(instance, "error: %s", instance->error.text);
    if (instance->viewer) {
        instance->graphics->run_viewer(instance->viewer);
        instance->graphics->close_viewer(instance->viewer);
    }
    return good;
}

void instance_free(struct instance *instance)
{
    scene_free(instance->scene);
    panel_free(instance->panel);
    free(instance->path);
    free(instance);
}
