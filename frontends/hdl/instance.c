#include "frontends/hdl/instance.h"

#include "frontends/outlets/outlets.h"
#include "sim/base/memory.h"
#include "sim/base/output.h"
#include "sim/base/strings.h"
#include "sim/board/dump.h"
#include "sim/board/load.h"
#include "sim/board/reading.h"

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
        new_text("[%s] %s: %s", time_words(instance->board.chip.now).text, instance->path, message);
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
    const struct pinout *pinout = &instance->board.chip.model.pinout;
    const struct outputs *outputs = chip_outputs(&instance->board.chip);
    uint32_t millivolts[LEVEL_COUNT] = {[LEVEL_UNDEFINED] = UNDEFINED_MILLIVOLTS};
    for (int level = 0; level < LEVEL_UNDEFINED; level++)
        millivolts[level] = (uint32_t)lround(MIN(MAX(outputs->volts[level], 0), 65) * 1000);

    struct instance_outputs laid = {.high = (uint32_t)!instance->board.chip.model.part->key_address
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
    const struct pinout *pinout = &instance->board.chip.model.pinout;
    for (int i = 0; i < pinout->count; i++)
        instance->watched[i] = groups_of(&pinout->pins[i]) & groups;
    instance->groups_read = groups;
    instance->outputs_moved = true;
    chip_listen(&instance->board.chip, &instance->listener);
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

static const char *leaf_name(const struct instance *instance)
{
    const char *dot = strrchr(instance->path, '.');
    return dot ? dot + 1 : instance->path;
}

/* NULL if the request is not for this instance, or on an error. */
static char *output_path(struct instance *instance, const char *request)
{
    char *path = file_for(request, leaf_name(instance));
    if (path && output_is_open(path))
        error_set_at(
            &instance->error, path, 0,
            "another output has this name; put %%m in it, which stands for the instance's name");
    if (!failed(&instance->error))
        return path;
    free(path);
    return NULL;
}

static void add_outlets(struct instance *instance, const struct instance_setup *setup)
{
    struct board *board = &instance->board;
    char *vcd = output_path(instance, setup->vcd);
    if (vcd)
        board_add_dump(board, vcd, NULL);
    char *png = output_path(instance, setup->png);
    if (png)
        board_add_picture(board, png, USUAL_PICTURE_WIDTH);
    free(vcd);
    free(png);
    if (!failed(board->error) &&
        (strcmp(setup->view, "*") == 0 || same_name(setup->view, leaf_name(instance))))
        instance->has_window = board_add_window(board, instance->path);
}

static bool power_on(struct instance *instance, const struct instance_setup *setup)
{
    if (!(setup->fosc >= 0 && setup->fosc <= MAX_FOSC))
        return fail(&instance->error, "FOSC must be from 1 to %d, or 0 for the typical figure",
                    MAX_FOSC);
    struct board_request request = {
        .chip = setup->chip,
        .layout = *setup->layout ? setup->layout : NULL,
        .panel = *setup->panel ? setup->panel : NULL,
        .conditions = {.fosc = llround(setup->fosc),
                       .vdd = setup->vdd,
                       .vlcd = setup->vlcd > 0 ? setup->vlcd : (double)NAN,
                       .vlcd4 = setup->vlcd4},
        .wires_osc = true};
    return board_open(&instance->board, &request, &instance->error);
}

struct instance *instance_open(const struct instance_setup *setup)
{
    struct instance *instance = NEW(struct instance);
    struct chip *chip = &instance->board.chip;
    instance->path = copy_text(setup->path);
    instance->print = setup->print;
    instance->first.wires = IDLE_WIRES;
    if (power_on(instance, setup)) {
        chip->diagnostics.on_first = on_diagnostic;
        chip->diagnostics.context = instance;
        board_scene(&instance->board);
        instance->listener = (struct listener){
            .context = instance, .on_outputs = on_outputs, .watched = instance->watched};
        instance_watch(instance, ALL_GROUPS);
        add_outlets(instance, setup);
    }
    if (!failed(&instance->error))
        return instance;
    say(instance, "error: %s", instance->error.text);
    instance_free(instance);
    return NULL;
}

/* Signals take several passes to find their first levels, and none of those is an edge. */
static void settle_first_levels(struct instance *instance, struct sample sample)
{
    struct chip *chip = &instance->board.chip;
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
    struct chip *chip = &instance->board.chip;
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
    const struct chip *chip = &instance->board.chip;
    feed(instance, time, chip->started ? chip->wires : instance->first.wires, chip->keys.pressed);
}

bool instance_step(struct instance *instance, picoseconds time, uint32_t wires, uint32_t keys)
{
    feed(instance, time, wires, keys);
    board_update_outlets(&instance->board);
    bool moved = instance->outputs_moved || instance->has_window;
    if (moved) {
        lay_out_outputs(instance);
        instance->next_change = chip_next_change(&instance->board.chip, instance->watched);
    }
    instance->outputs_moved = false;
    return moved;
}

picoseconds instance_deadline(const struct instance *instance)
{
    picoseconds beat = (instance->board.chip.now / WINDOW_HEARTBEAT + 1) * WINDOW_HEARTBEAT;
    picoseconds due =
        instance->has_window ? MIN(instance->next_change, beat) : instance->next_change;
    return due == NEVER ? NEVER : (due + NANOSECOND - 1) / NANOSECOND * NANOSECOND;
}

bit instance_segment(struct instance *instance, int d)
{
    return board_segment(&instance->board, (struct binding){d, 0, 0});
}

const char *instance_text(struct instance *instance, const char *row)
{
    board_text(&instance->board, row, &instance->text);
    return instance->text.text;
}

int instance_warnings(const struct instance *instance)
{
    return (int)MIN(instance->board.chip.diagnostics.warnings, INT32_MAX);
}

bool instance_finish(struct instance *instance, picoseconds time)
{
    struct board *board = &instance->board;
    const struct diagnostics *diagnostics = &board->chip.diagnostics;
    instance_catch_up(instance, time);
    board_finish(board, NOTE);
    for (int i = 0; i < diagnostics->count; i++) {
        const struct finding *finding = &diagnostics->list[i].finding;
        if (finding->severity == WARNING)
            say(instance, "warning [%s] came %" PRId64 " time%s in all", finding->code,
                finding->count, plural(finding->count));
    }
    bool good = board_close_outlets(board);
    if (!good)
        say(instance, "error: %s", instance->error.text);
    return good;
}

void instance_free(struct instance *instance)
{
    board_close(&instance->board);
    free(instance->path);
    free(instance);
}
