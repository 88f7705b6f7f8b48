/* Playing a span of the bus log into columns and fields. */
#include "sim/report/scope.h"

#include "sim/base/memory.h"
#include "sim/report/transfers.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* About a tenth of a second's work, counted in samples. */
enum { MOST_WORK = 1500000, WORK_OF_OUTPUTS = 20, WORK_OF_STRETCH = 1000 };

/* A transfer that is under way at the end is followed for so many more samples. */
enum { LONGEST_TAIL = 4 * FRAME_CAPACITY };

/* In columns: the least for a transfer to be marked, divided into fields, and a bit to be named. */
enum { ROOM_FOR_TRANSFER = 1, ROOM_FOR_FIELDS = 100, ROOM_FOR_BIT = 30 };

struct sweep {
    struct scope *scope;
    struct chip *chip;
    struct listener listener;
    bool watched[MAX_PINS];
    bool has_pins;
    double columns_per_picosecond;
    int64_t work;
    size_t tail;
    struct pen {
        int column; /* the last that has been drawn in */
        float level;
    } pens[MOST_TRACES];

    uint32_t wires;
    picoseconds ce_rise;
    int64_t clock_count;
    picoseconds clocks[FRAME_CAPACITY]; /* a ring of CL's rises while CE is high */
};

static float lower(float a, float b)
{
    return isnan(a) || a < b ? a : b;
}

static float higher(float a, float b)
{
    return isnan(a) || a > b ? a : b;
}

static void draw(struct sweep *sweep, int trace, picoseconds time, float level)
{
    const struct scope *scope = sweep->scope;
    struct pen *pen = &sweep->pens[trace];
    struct scope_column *columns = scope->columns + (size_t)trace * (size_t)scope->column_count;
    if (time > scope->from) {
        double place = (double)(time - scope->from) * sweep->columns_per_picosecond;
        int column = (int)MIN(place, scope->column_count - 1);
        while (pen->column < column)
            columns[++pen->column] = (struct scope_column){pen->level, pen->level, pen->level};
        columns[column] = (struct scope_column){lower(columns[column].low, level),
                                                higher(columns[column].high, level), level};
    }
    pen->level = level;
}

static void draw_wires(struct sweep *sweep, picoseconds time, uint32_t changed)
{
    for (int i = 0; i < sweep->scope->trace_count && time <= sweep->scope->to; i++) {
        const struct trace_choice *trace = &sweep->scope->traces[i];
        if (!trace->is_wire || !(changed & SAMPLE_MASK(trace->index)))
            continue;
        bit level = wire_level(sweep->wires, trace->index);
        draw(sweep, i, time, level == BIT_UNDEFINED ? NAN : (float)level);
    }
}

static void on_inputs(void *context, const struct sample *samples, size_t count)
{
    struct sweep *sweep = context;
    for (const struct sample *sample = samples; sample < samples + count; sample++) {
        uint32_t changed = sweep->wires ^ sample->wires;
        bool ce_was_high = wire_level(sweep->wires, WIRE_CE) == 1;
        if (ce_was_high && changed & SAMPLE_MASK(WIRE_CL) &&
            wire_level(sample->wires, WIRE_CL) == 1)
            sweep->clocks[sweep->clock_count++ % FRAME_CAPACITY] = sample->time;
        if (!ce_was_high && wire_level(sample->wires, WIRE_CE) == 1) {
            sweep->ce_rise = sample->time;
            sweep->clock_count = 0;
        }
        sweep->wires = sample->wires;
        draw_wires(sweep, sample->time, changed);
    }
}

static void on_outputs(void *context, picoseconds time, const struct outputs *outputs)
{
    struct sweep *sweep = context;
    sweep->work += WORK_OF_OUTPUTS;
    for (int i = 0; i < sweep->scope->trace_count; i++) {
        const struct trace_choice *trace = &sweep->scope->traces[i];
        if (trace->is_wire)
            continue;
        double less = trace->less == NO_PIN ? 0 : outputs->volts[outputs->levels[trace->less]];
        draw(sweep, i, time, (float)(outputs->volts[outputs->levels[trace->index]] - less));
    }
}

static bool has_room(const struct sweep *sweep, picoseconds from, picoseconds to, int64_t columns)
{
    return (double)(to - from) * sweep->columns_per_picosecond >= (double)columns;
}

static void add_field(struct scope *scope, struct scope_field field)
{
    if (field.to > scope->from && field.from < scope->to)
        *APPEND(scope->fields, scope->field_count) = field;
}

/* Where a bit of the data begins: halfway from the clock before. */
static picoseconds bit_start(const struct sweep *sweep, const struct frame *frame, int64_t index)
{
    if (index <= 0 || index >= frame->length)
        return index <= 0 ? sweep->ce_rise : frame->end;
    picoseconds before = sweep->clocks[(index - 1) % FRAME_CAPACITY];
    return before + (sweep->clocks[index % FRAME_CAPACITY] - before) / 2;
}

static void add_bits(struct sweep *sweep, const struct frame *frame, int64_t first, int64_t count,
                     enum field_kind kind, struct words name)
{
    if (count > 0 && first + count > 0)
        add_field(sweep->scope,
                  (struct scope_field){bit_start(sweep, frame, first),
                                       bit_start(sweep, frame, first + count), kind, name});
}

static struct words bit_name(const struct model *model, const struct span *span, int offset)
{
    if (span->kind == SPAN_DISPLAY)
        return words_of("D%d", span->index + offset + 1);
    return words_of("%s",
                    span->kind == SPAN_ZERO ? "0" : model->control.names[span->index + offset]);
}

/* Spans of one kind, from `first` to `last`, of a transfer that begins at bit `start`. */
static void add_spans(struct sweep *sweep, const struct frame *frame, int64_t start,
                      const struct span *first, const struct span *last)
{
    static const enum field_kind kinds[] = {
        [SPAN_DISPLAY] = FIELD_DISPLAY, [SPAN_CONTROL] = FIELD_CONTROL, [SPAN_ZERO] = FIELD_OTHER};
    const struct model *model = &sweep->chip->model;
    int count = last->position + last->count - first->position;
    if (count == 1 || has_room(sweep, sweep->ce_rise, frame->end, frame->length * ROOM_FOR_BIT)) {
        for (const struct span *span = first; span <= last; span++)
            for (int i = 0; i < span->count; i++)
                add_bits(sweep, frame, start + span->position + i, 1, kinds[span->kind],
                         bit_name(model, span, i));
        return;
    }
    struct words name = first->kind == SPAN_ZERO
                            ? words_of("zeros")
                            : words_of("%.40s-%.40s", bit_name(model, first, 0).text,
                                       bit_name(model, last, last->count - 1).text);
    add_bits(sweep, frame, start + first->position, count, kinds[first->kind], name);
}

/* The chip keeps the last bits of a transfer, so the layout is counted back from its end. */
static void add_layout(struct sweep *sweep, const struct frame *frame, int block,
                       const struct transfer *transfer)
{
    const struct layout *layout = &sweep->chip->model.layout;
    int64_t start = frame->length - transfer->length;
    int64_t dd_bits = (int64_t)strlen(layout->dd[block]);
    add_bits(sweep, frame, 0, start, FIELD_OTHER, words_of("not kept"));
    const struct span *first = &layout->spans[transfer->first_span];
    for (const struct span *last = first, *end = first + transfer->span_count; last < end; last++) {
        if (last + 1 < end && last->kind == SPAN_CONTROL && last[1].kind == SPAN_CONTROL &&
            last[1].position == last->position + last->count)
            continue;
        add_spans(sweep, frame, start, first, last);
        first = last + 1;
    }
    add_bits(sweep, frame, frame->length - dd_bits, dd_bits, FIELD_ADDRESS,
             words_of("DD %s", layout->dd[block]));
}

static void on_transfer(void *context, const struct transfer_event *event)
{
    struct sweep *sweep = context;
    const struct frame *frame = event->frame;
    const struct chip *chip = sweep->chip;
    struct words address = bus_address_words(frame->address);
    if (!has_room(sweep, frame->start, frame->end, ROOM_FOR_TRANSFER))
        return;
    if (!has_room(sweep, frame->start, frame->end, ROOM_FOR_FIELDS) ||
        sweep->clock_count != frame->length || frame->length > FRAME_CAPACITY) {
        add_field(sweep->scope,
                  (struct scope_field){frame->start, frame->end, FIELD_ADDRESS, address});
        return;
    }
    if (frame->address != NO_ADDRESS)
        add_field(sweep->scope,
                  (struct scope_field){frame->start, sweep->ce_rise, FIELD_ADDRESS, address});
    const struct transfer *transfer =
        event->outcome == LATCHED
            ? layout_transfer(&chip->model.layout, event->block, chip->drive.settings.of[SET_DUTY])
            : NULL;
    if (transfer)
        add_layout(sweep, frame, event->block, transfer);
    else
        add_bits(sweep, frame, 0, frame->length, FIELD_OTHER,
                 event->outcome == KEYS_READ ? words_of("key data")
                                             : words_of("%" PRId64 " bits", frame->length));
}

/* Feeds the samples up to a time, and returns how many have been fed in all. */
static size_t feed(const struct stretch *stretch, size_t fed, picoseconds time)
{
    size_t end = fed;
    while (end < stretch->count && stretch->samples[end].time <= time)
        end++;
    chip_feed(stretch->chip, stretch->samples + fed, end - fed);
    chip_advance(stretch->chip, MAX(time, stretch->chip->now));
    return end;
}

/* The pins cost nothing while nobody listens, and they may run for hours between two samples. */
static void listen(struct sweep *sweep, bool to_pins)
{
    sweep->listener = (struct listener){.context = sweep,
                                        .on_transfer = on_transfer,
                                        .on_inputs = on_inputs,
                                        .on_outputs = to_pins ? on_outputs : NULL,
                                        .watched = sweep->watched};
    chip_listen(sweep->chip, &sweep->listener);
    if (to_pins)
        on_outputs(sweep, sweep->chip->now, chip_outputs(sweep->chip));
}

static bool sweep_stretch(void *context, const struct stretch *stretch)
{
    struct sweep *sweep = context;
    struct scope *scope = sweep->scope;
    struct chip *chip = sweep->chip = stretch->chip;
    sweep->wires = chip->wires;
    sweep->work += WORK_OF_STRETCH;
    draw_wires(sweep, chip->now, UINT32_MAX);
    listen(sweep, false);
    size_t fed = feed(stretch, 0, MIN(scope->from, stretch->end));
    if (stretch->end < scope->from)
        return true;

    picoseconds end = MIN(scope->to, stretch->end);
    picoseconds step = sweep->has_pins ? SECOND / 10 : NEVER - end;
    if (chip->now <= end)
        listen(sweep, sweep->has_pins);
    while (chip->now < end && !(scope->is_too_dense = sweep->work > MOST_WORK)) {
        size_t before = fed;
        fed = feed(stretch, fed, MIN(chip->now + step, end));
        sweep->work += (int64_t)(fed - before) + 1;
    }
    scope->reached = MIN(chip->now, scope->to);
    if (scope->is_too_dense)
        return false;

    size_t tail = MIN(stretch->count - fed, LONGEST_TAIL - sweep->tail);
    listen(sweep, false);
    chip_feed(chip, stretch->samples + fed, tail);
    sweep->tail += tail;
    return sweep->tail < LONGEST_TAIL && sweep->work / 2 <= MOST_WORK;
}

void scope_capture(struct scope *scope, struct bus_log *log)
{
    struct sweep *sweep = NEW(struct sweep);
    sweep->scope = scope;
    sweep->columns_per_picosecond = scope->column_count / (double)(scope->to - scope->from);
    scope->reached = scope->from;
    scope->columns =
        allocate((size_t)scope->trace_count * (size_t)scope->column_count, sizeof *scope->columns);
    for (int i = 0; i < scope->trace_count; i++) {
        const struct trace_choice *trace = &scope->traces[i];
        sweep->pens[i] = (struct pen){-1, NAN};
        if (trace->is_wire)
            continue;
        sweep->has_pins = sweep->watched[trace->index] = true;
        if (trace->less != NO_PIN)
            sweep->watched[trace->less] = true;
    }
    bus_log_play(log, scope->from, sweep_stretch, sweep);
    for (int i = 0; i < scope->trace_count; i++)
        draw(sweep, i, scope->to, sweep->pens[i].level);
    free(sweep);
}

void scope_free(struct scope *scope)
{
    free(scope->columns);
    free(scope->fields);
}
