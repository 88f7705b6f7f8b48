/* Drives one board from a simulator's inputs, an instant at a time. */
#include "frontends/hdl/instance.h"

#include "frontends/graphics.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/board/load.h"
#include "sim/board/reading.h"

#include <inttypes.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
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

bool instance_has_failed(struct instance *instance)
{
    if (failed(&instance->error) && !instance->error_is_told)
        say(instance, "error: %s", instance->error.text);
    instance->error_is_told = failed(&instance->error);
    return instance->error_is_told;
}

static void on_preview(void *context, picoseconds time, const struct outputs *outputs)
{
    (void)time, (void)outputs;
    ((struct instance *)context)->shows_preview = true;
}

/* To listen is what has the chip work out its next change. */
static void on_outputs(void *context, picoseconds time, const struct outputs *outputs)
{
    (void)context, (void)time, (void)outputs;
}

static bool check_volts(const char *name, double volts, struct error *error)
{
    return (volts >= 0 && volts <= MAX_PORT_VOLTS) ||
           fail(error, "%s is %g; give volts, from 0 to %d", name, volts, MAX_PORT_VOLTS);
}

static bool check_parameters(const struct instance_setup *setup, struct error *error)
{
    if (setup->fosc != 0 && !(setup->fosc >= 1 && setup->fosc <= MAX_FOSC))
        return fail(error, "FOSC must be from 1 to %d, or 0 for the typical figure", MAX_FOSC);
    if (!(setup->poll_ns >= 0))
        return fail(error, "POLL_NS is %g; give the period of POLL, or leave it out",
                    setup->poll_ns);
    return check_volts("VDD", setup->vdd, error) && check_volts("VLCD", setup->vlcd, error) &&
           check_volts("VLCD4", setup->vlcd4, error);
}

static bool power_on(struct instance *instance, const struct instance_setup *setup)
{
    if (!check_parameters(setup, &instance->error))
        return false;
    struct board_request request = {
        .chip = *setup->chip ? setup->chip : NULL,
        .layout = *setup->layout ? setup->layout : NULL,
        .panel = *setup->panel ? setup->panel : NULL,
        .conditions = {.fosc = llround(setup->fosc),
                       .vdd = setup->vdd,
                       .vlcd = setup->vlcd > 0 ? setup->vlcd : (double)NAN,
                       .vlcd4 = setup->vlcd4},
        .wires_osc = true,
        .measure_areas = measure_areas};
    return board_open(&instance->board, &request, &instance->error);
}

struct instance *instance_open(const struct instance_setup *setup)
{
    struct instance *instance = NEW(struct instance);
    struct chip *chip = &instance->board.chip;
    instance->path = copy_text(setup->path);
    instance->print = setup->print;
    if (!power_on(instance, setup)) {
        instance_has_failed(instance);
        instance_free(instance);
        return NULL;
    }
    chip->diagnostics.on_first = on_diagnostic;
    chip->diagnostics.context = instance;
    board_scene(&instance->board);
    instance->inputs.wires = IDLE_WIRES;
    instance->preview.model = chip->model;
    instance->listener = (struct listener){.on_outputs = on_outputs};
    instance->preview_listener = (struct listener){.context = instance, .on_outputs = on_preview};
    chip_listen(chip, &instance->listener);
    return instance;
}

void instance_set_unread(struct instance *instance, unsigned groups)
{
    struct chip *chip = &instance->board.chip;
    if (groups == instance->unread)
        return;
    instance->unread = groups;
    for (int i = 0; i < chip->model.pinout.count; i++)
        instance->watched[i] = groups_of(&chip->model.pinout.pins[i]) & ~groups;
    instance->listener.watched = instance->watched;
    instance->next_change = instance->now;
    chip_listen(chip, &instance->listener);
}

static void give_inputs(const struct instance *instance, struct chip *chip)
{
    if (!chip->started || instance->inputs.wires != chip->wires)
        chip_feed(chip, &(struct sample){instance->now, instance->inputs.wires}, 1);
    if (instance->inputs.keys != chip->keys.pressed)
        chip_press(chip, instance->now, instance->inputs.keys);
}

static void end_instant(struct instance *instance)
{
    struct chip *chip = &instance->board.chip;
    if (instance->inputs.keys & ~chip->keys.pressed && !chip->model.part->key_address)
        report(&chip->diagnostics, warning_of("no-such-key", 0, instance->now),
               "a key is pressed, but the %s scans none; tie KEYS to 0", chip->model.part->name);
    give_inputs(instance, chip);
    instance->inh_was_high |= wire_level(instance->inputs.wires, WIRE_INH) == 1;
    instance->clocks_now = 0;
}

void instance_advance(struct instance *instance, picoseconds time)
{
    struct chip *chip = &instance->board.chip;
    if (MIN(time, TIME_LIMIT) <= instance->now)
        return;
    end_instant(instance);
    instance->now = MIN(time, TIME_LIMIT);
    chip_advance(chip, instance->now);
    if (time >= TIME_LIMIT)
        report(&chip->diagnostics, warning_of("time-limit", 0, chip->now),
               "the simulation has passed 46 days, where the chip's time ends; check the "
               "test bench's `timescale");
}

/* Most changes only clock a bit in, or tick a clock that is not in use. */
static bool may_move_outputs(const struct instance *instance)
{
    const struct chip *chip = &instance->board.chip;
    uint32_t heeded = SAMPLE_MASK(WIRE_CE) | SAMPLE_MASK(WIRE_INH) |
                      (chip->keys.reading ? SAMPLE_MASK(WIRE_CL) : 0) |
                      (chip_counts_edges(chip) ? SAMPLE_MASK(WIRE_OSC) : 0);
    return !chip->started || (instance->inputs.wires ^ chip->wires) & heeded ||
           instance->inputs.keys != chip->keys.pressed;
}

/* The model and the diagnostics are most of a chip's size, and need not be copied. */
static void make_preview(struct instance *instance)
{
    enum { FROM = sizeof(struct model), TO = offsetof(struct chip, diagnostics) };
    _Static_assert(offsetof(struct chip, model) == 0 &&
                       TO + sizeof(struct diagnostics) == sizeof(struct chip),
                   "a chip's state lies between its model and its diagnostics");
    struct chip *preview = &instance->preview;
    memcpy((char *)preview + FROM, (const char *)&instance->board.chip + FROM, TO - FROM);
    preview->diagnostics.count = 0;
    preview->listeners = &instance->preview_listener;
    give_inputs(instance, preview);
}

void instance_set_inputs(struct instance *instance, struct input_pins inputs)
{
    bool rises =
        wire_level(inputs.wires, WIRE_CL) == 1 && wire_level(instance->inputs.wires, WIRE_CL) == 0;
    instance->inputs = inputs;
    if (rises && ++instance->clocks_now == ADDRESS_BITS)
        report(&instance->board.chip.diagnostics, warning_of("time-stands-still", 0, instance->now),
               "CL pulses again and again while no time passes, so the chip sees none of it; put "
               "delays between the edges, or in a C++ harness call timeInc() on the thread's "
               "current context");
}

static picoseconds whole_nanoseconds(picoseconds time)
{
    return time >= TIME_LIMIT ? NEVER : (time + NANOSECOND - 1) / NANOSECOND * NANOSECOND;
}

bool instance_step(struct instance *instance)
{
    board_update_sinks(&instance->board);

    bool showed_preview = instance->shows_preview;
    instance->shows_preview = false;
    if (may_move_outputs(instance))
        make_preview(instance);
    bool is_due = instance->now >= whole_nanoseconds(instance->next_change);
    if (!is_due && !showed_preview && !instance->shows_preview)
        return false;

    struct chip *chip = &instance->board.chip;
    pack_outputs(&instance->outputs, instance->shows_preview ? &instance->preview : chip);
    instance->next_change = instance->shows_preview ? instance->now + 1 : chip->next_event;
    return true;
}

picoseconds instance_deadline(const struct instance *instance)
{
    picoseconds due = instance->next_change;
    if (instance->has_window)
        due = MIN(due, (instance->now / WINDOW_HEARTBEAT + 1) * WINDOW_HEARTBEAT);
    return whole_nanoseconds(due);
}

/* A port that is left out reads as low, or as Z. */
static void check_inh(struct instance *instance)
{
    struct chip *chip = &instance->board.chip;
    if (!instance->inh_was_high && chip->tally.latched > 0 && part_has_inh(chip->model.part))
        report(&chip->diagnostics, note_of("inh-low", 0, chip->now),
               "data has arrived, but INH has never been high, so nothing is shown; if the "
               "design does not drive INH, tie it to 1");
}

bit instance_segment(struct instance *instance, int d)
{
    check_inh(instance);
    return board_segment(&instance->board, (struct binding){d, 0, 0});
}

const char *instance_text(struct instance *instance, const char *row)
{
    check_inh(instance);
    board_text(&instance->board, row, &instance->text);
    return instance->text.text;
}

int instance_warnings(const struct instance *instance)
{
    return (int)MIN(instance->board.chip.diagnostics.warnings, INT32_MAX);
}

static void say_totals(const struct instance *instance)
{
    const struct diagnostics *diagnostics = &instance->board.chip.diagnostics;
    bool is_counted[MAX_DIAGNOSTICS] = {0};
    for (int i = 0; i < diagnostics->count; i++) {
        const char *code = diagnostics->list[i].finding.code;
        int64_t total = 0;
        for (int k = i; k < diagnostics->count; k++) {
            const struct finding *finding = &diagnostics->list[k].finding;
            if (finding->severity == WARNING && !is_counted[k] &&
                strcmp(finding->code, code) == 0) {
                total += finding->count;
                is_counted[k] = true;
            }
        }
        if (total > 0)
            say(instance, "warning [%s] came %" PRId64 " time%s in all", code, total,
                plural(total));
    }
}

/* No call of warnings() could have counted what only the end shows, so that is told in notes. */
static void make_last_checks(struct instance *instance)
{
    struct diagnostics *diagnostics = &instance->board.chip.diagnostics;
    int known = diagnostics->count;
    int64_t warnings = diagnostics->warnings;
    diagnostics->on_first = NULL;
    board_finish(&instance->board, NOTE);
    for (int i = known; i < diagnostics->count; i++)
        say(instance, "note [%s] at the end: %s", diagnostics->list[i].finding.code,
            diagnostics->list[i].message);
    if (instance->board.chip.tally.latched == 0 && instance->board.chip.tally.ignored > 0)
        say(instance, "note [other-address] at the end: none of the traffic was for this chip");
    diagnostics->on_first = on_diagnostic;
    diagnostics->warnings = warnings;
}

bool instance_finish(struct instance *instance)
{
    struct board *board = &instance->board;
    end_instant(instance);
    check_inh(instance);
    scene_finish(board->scene);
    say_totals(instance);
    board->is_cut_short |= board->over;
    if (board->is_cut_short && board->sinks)
        say(instance, "note [cut-short]: the run failed or was interrupted, and its files end "
                      "here; an earlier run's are kept as NAME.previous");
    make_last_checks(instance);
    board_close_sinks(board);
    return !instance_has_failed(instance);
}

void instance_free(struct instance *instance)
{
    board_close(&instance->board);
    free(instance->path);
    free(instance);
}
