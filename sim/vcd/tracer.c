/* Gathers what a chip does into steps of time, for a dump or a comparison. */
#include "sim/vcd/tracer.h"

#include "sim/vcd/selection.h"

unsigned traced_wires(const struct part *part, bool has_osc)
{
    return WIRE(CE) | WIRE(CL) | WIRE(DI) | (part_has_inh(part) ? WIRE(INH) : 0) |
           (has_osc ? WIRE(OSC) : 0);
}

bool choose_pins(struct trace_options *options, const struct model *model, const char *patterns,
                 struct error *error)
{
    const struct pinout *pinout = &model->pinout;
    struct selection selection;
    selection_open(&selection, patterns);
    for (int wire = 0; wire < WIRE_DO; wire++)
        if (options->wires >> wire & 1)
            selection_take(&selection, wire_name(wire));
    for (int pin = 0; pin < pinout->count; pin++)
        options->pins[pin] = selection_take(&selection, pinout->pins[pin].name) != NO_MATCH;
    for (int pin = 0; pin < pinout->count; pin++)
        options->is_optional[pin] =
            selection_match(&selection, pinout->pins[pin].name) == WILDCARD_ON_A_ROLE &&
            selection_widens_to(&selection, pinout->pins[pin].name);
    const char *unmatched = selection_unmatched(&selection);
    if (unmatched)
        error_set(error, "--pins: '%.60s' matches no pin of the %s; it has %s", unmatched,
                  model->part->name, model->part->pins);
    selection_close(&selection);
    return !failed(error);
}

int ladder_step(pin_level level)
{
    static const int logic[] = {0, 7, -1};
    return level < LEVEL_LOW ? level : logic[level - LEVEL_LOW];
}

/* To the nearest, on both sides of zero. The usual unit is spelt out, which spares a division. */
static inline int64_t units_in(picoseconds time, picoseconds unit)
{
    picoseconds shifted = time + unit / 2;
    if (unit == NANOSECOND && shifted >= 0)
        return (int64_t)((uint64_t)shifted / NANOSECOND);
    return shifted / unit - (shifted % unit < 0);
}

static bool looks_the_same(const struct tracer *tracer, pin_level before, pin_level after)
{
    if (tracer->options.ladder || before == LEVEL_UNDEFINED || after == LEVEL_UNDEFINED)
        return ladder_step(before) == ladder_step(after);
    return tracer->told.volts[before] == tracer->outputs.volts[after];
}

static void find_changed_pins(struct tracer *tracer, struct pin_changes *changes)
{
    changes->volts_moved = tracer->is_first;
    for (int level = 0; level < LEVEL_UNDEFINED; level++)
        changes->volts_moved |= tracer->told.volts[level] != tracer->outputs.volts[level];
    for (int before = 0; (changes->volts_moved || tracer->differs_is_stale) && before < LEVEL_COUNT;
         before++)
        for (int after = 0; after < LEVEL_COUNT; after++)
            tracer->differs[before][after] =
                tracer->is_first || !looks_the_same(tracer, (pin_level)before, (pin_level)after);
    tracer->differs_is_stale = changes->volts_moved;

    int count = 0;
    for (int pin = 0; pin < tracer->pin_count; pin++) {
        changes->pins[count] = (uint8_t)pin;
        count += tracer->options.pins[pin] &
                 tracer->differs[tracer->told.levels[pin]][tracer->outputs.levels[pin]];
    }
    changes->count = count;
    tracer->told = tracer->outputs;
    tracer->outputs_touched = false;
}

static void hand_over(struct tracer *tracer, const struct pin_changes *pins)
{
    tracer->sink(tracer->context, tracer, tracer->steps, tracer->step_count, pins);
    tracer->step_count = 0;
}

/* Steps in which only wires move are saved up, to be handed over together. */
static void end_step(struct tracer *tracer, bool even_if_empty)
{
    struct pin_changes pins = {0};
    uint32_t moved =
        (tracer->is_first ? UINT32_MAX : tracer->wires ^ tracer->wires_told) & tracer->wire_mask;
    if (tracer->outputs_touched)
        find_changed_pins(tracer, &pins);
    bool has_pins = pins.count > 0 || pins.volts_moved;
    if (moved || has_pins || even_if_empty)
        tracer->steps[tracer->step_count++] = (struct step){tracer->step, tracer->wires, moved};
    if (has_pins || even_if_empty || tracer->step_count == MAX_STEPS)
        hand_over(tracer, has_pins ? &pins : NULL);
    tracer->wires_told = tracer->wires;
    tracer->is_first = false;
}

static inline void begin_step(struct tracer *tracer, picoseconds time)
{
    tracer->step = units_in(time, tracer->options.unit) - tracer->zero;
    tracer->step_end = tracer_time(tracer, tracer->step) + (tracer->options.unit + 1) / 2;
}

static void move_to(struct tracer *tracer, picoseconds time)
{
    if (time < tracer->step_end)
        return;
    end_step(tracer, false);
    begin_step(tracer, time);
}

void tracer_start(struct tracer *tracer, const struct trace_options *options, trace_sink *sink,
                  void *context)
{
    int64_t first = units_in(options->from, options->unit);
    *tracer = (struct tracer){.options = *options,
                              .zero = MIN(first, 0),
                              .wires = IDLE_WIRES,
                              .sink = sink,
                              .context = context,
                              .step = MAX(first, 0),
                              .step_end = first * options->unit + (options->unit + 1) / 2,
                              .is_first = true};
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        tracer->wire_mask |= options->wires >> wire & 1 ? SAMPLE_MASK(wire) : 0;
}

/* The same as move_to(), for the usual steps in which only wires move. Returns `end`. */
static inline const struct sample *take_wire_steps(struct tracer *restrict tracer, picoseconds unit,
                                                   const struct sample *restrict sample,
                                                   const struct sample *end)
{
    struct step *out = tracer->steps + tracer->step_count;
    struct step step = {tracer->step, tracer->wires};
    picoseconds step_end = tracer->step_end;
    uint32_t told = tracer->wires_told;
    for (; sample < end; step.wires = sample++->wires) {
        if (sample->time < step_end)
            continue;
        step.moved = (step.wires ^ told) & tracer->wire_mask;
        told = step.wires;
        *out = step;
        out += step.moved != 0;
        int64_t units = units_in(sample->time, unit);
        step.number = units - tracer->zero;
        step_end = units * unit + (unit + 1) / 2;
    }
    tracer->step_count = (int)(out - tracer->steps);
    tracer->step = step.number;
    tracer->step_end = step_end;
    tracer->wires = step.wires;
    tracer->wires_told = told;
    return end;
}

void tracer_inputs(void *context, const struct sample *samples, size_t count)
{
    struct tracer *tracer = context;
    for (const struct sample *end = samples + count; samples < end;) {
        ptrdiff_t room = MIN(MAX_STEPS - 1 - tracer->step_count, end - samples);
        if (tracer->outputs_touched || tracer->is_first || room == 0) {
            move_to(tracer, samples->time);
            tracer->wires = samples++->wires;
        } else if (tracer->options.unit == NANOSECOND) {
            samples = take_wire_steps(tracer, NANOSECOND, samples, samples + room);
        } else {
            samples = take_wire_steps(tracer, tracer->options.unit, samples, samples + room);
        }
    }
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
    tracer->chip = chip;
    tracer->wires = chip->wires;
    tracer->pin_count = chip->model.pinout.count;
    on_outputs(tracer, chip->now, chip_outputs(chip));
    tracer->listener = (struct listener){.context = tracer,
                                         .on_inputs = tracer_inputs,
                                         .on_outputs = on_outputs,
                                         .watched = tracer->options.pins};
    chip_listen(chip, &tracer->listener);
}

void tracer_finish(struct tracer *tracer, picoseconds end)
{
    if (tracer->chip)
        chip_unlisten(tracer->chip, &tracer->listener);
    move_to(tracer, end);
    end_step(tracer, true);
}
