#include "sim/vcd/tracer.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

unsigned traced_wires(const struct part *part, bool has_osc)
{
    return WIRE(CE) | WIRE(CL) | WIRE(DI) | (part->resets_itself ? 0 : WIRE(INH)) |
           (has_osc ? WIRE(OSC) : 0);
}

static bool choose_matching(bool pins[MAX_PINS], const struct pinout *pinout, const char *pattern)
{
    bool any = false;
    int by_role = pinout_find(pinout, pattern);
    for (int pin = 0; pin < pinout->count; pin++)
        if (pin == by_role || matches_pattern(pattern, pinout->pins[pin].name))
            any = pins[pin] = true;
    for (int wire = 0; wire < WIRE_DO; wire++)
        any |= matches_pattern(pattern, wire_name(wire));
    return any;
}

bool choose_pins(bool pins[MAX_PINS], const struct model *model, const char *patterns,
                 struct error *error)
{
    char *list = copy_text(patterns ? patterns : "*");
    char *rest = list;
    for (const char *pattern = NULL; (pattern = next_item(&rest, ","));)
        if (!choose_matching(pins, &model->pinout, pattern))
            error_set(error, "--pins: '%s' matches no pin of the %s, which has %s", pattern,
                      model->part->name, model->part->pins);
    free(list);
    return !failed(error);
}

int ladder_step(pin_level level)
{
    static const int logic[] = {0, 7, -1};
    return level < LEVEL_LOW ? level : logic[level - LEVEL_LOW];
}

/* To the nearest, on both sides of zero. */
static int64_t units_in(picoseconds time, picoseconds unit)
{
    picoseconds shifted = time + unit / 2;
    return shifted / unit - (shifted % unit < 0);
}

static bool looks_the_same(const struct tracer *tracer, pin_level before, pin_level after)
{
    if (tracer->options.ladder || before == LEVEL_UNDEFINED || after == LEVEL_UNDEFINED)
        return ladder_step(before) == ladder_step(after);
    return tracer->told.volts[before] == tracer->outputs.volts[after];
}

static void find_changed_pins(struct tracer *tracer, struct changes *changes)
{
    bool differs[LEVEL_COUNT][LEVEL_COUNT];
    for (int before = 0; before < LEVEL_COUNT; before++) {
        for (int after = 0; after < LEVEL_COUNT; after++)
            differs[before][after] =
                tracer->is_first || !looks_the_same(tracer, (pin_level)before, (pin_level)after);
        changes->volts_moved |= differs[before][before];
    }
    int count = 0;
    for (int pin = 0; pin < MAX_PINS; pin++) {
        changes->pins[count] = (uint8_t)pin;
        count += tracer->options.pins[pin] & differs[tracer->told.levels[pin]][tracer->outputs.levels[pin]];
    }
    changes->pin_count = count;
    tracer->told = tracer->outputs;
    tracer->outputs_touched = false;
}

static void flush(struct tracer *tracer, bool even_if_empty)
{
    struct changes changes;
    changes.step = tracer->step;
    changes.wires = 0;
    changes.pin_count = 0;
    changes.volts_moved = false;

    uint32_t moved = tracer->is_first ? UINT32_MAX : tracer->wires ^ tracer->wires_told;
    for (int wire = 0; wire < WIRE_DO; wire++)
        changes.wires |= (unsigned)((moved & SAMPLE_MASK(wire)) != 0) << wire;
    changes.wires &= tracer->options.wires;
    if (tracer->outputs_touched)
        find_changed_pins(tracer, &changes);
    if (changes.wires || changes.pin_count || changes.volts_moved || even_if_empty)
        tracer->sink(tracer->context, tracer, &changes);
    tracer->wires_told = tracer->wires;
    tracer->is_first = false;
}

static inline void move_to(struct tracer *tracer, picoseconds time)
{
    if (time < tracer->step_end)
        return;
    picoseconds unit = tracer->options.unit;
    flush(tracer, false);
    tracer->step = units_in(time, unit) - tracer->zero;
    tracer->step_end = tracer_time(tracer, tracer->step) + (unit + 1) / 2;
}

void tracer_start(struct tracer *tracer, const struct trace_options *options, trace_sink *sink,
                  void *context)
{
    int64_t first = units_in(options->from, options->unit);
    *tracer = (struct tracer){.options = *options, .zero = MIN(first, 0), .wires = IDLE_WIRES,
                              .sink = sink, .context = context, .step = MAX(first, 0),
                              .step_end = first * options->unit + (options->unit + 1) / 2,
                              .is_first = true};
}

void tracer_inputs(void *tracer, struct sample sample)
{
    move_to(tracer, sample.time);
    ((struct tracer *)tracer)->wires = sample.wires;
}

static void on_outputs(void *context, picoseconds time, const struct outputs *outputs)
{
    struct tracer *tracer = context;
    move_to(tracer, time);
    tracer->outputs = *outputs;
    tracer->outputs_touched = true;
}

void tracer_follow(struct tracer *tracer, struct chip *chip)
{
    tracer->wires = chip->wires;
    on_outputs(tracer, chip->now, chip_outputs(chip));
    tracer->listener = (struct listener){.context = tracer, .on_inputs = tracer_inputs,
                                         .on_outputs = on_outputs, .watched = tracer->options.pins};
    chip_listen(chip, &tracer->listener);
}

void tracer_finish(struct tracer *tracer, picoseconds end)
{
    move_to(tracer, end);
    flush(tracer, true);
}
