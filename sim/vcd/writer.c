/* Writes a trace as VCD. */
#include "sim/vcd/writer.h"

#include "sim/base/format.h"
#include "sim/base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static struct words identifier(int number)
{
    if (number < ID_CHARACTERS)
        return words_of("%c", FIRST_ID + number);
    return words_of("%c%c", FIRST_ID + number % ID_CHARACTERS, FIRST_ID + number / ID_CHARACTERS);
}

static void spell_values(struct vcd_writer *writer)
{
    for (int level = 0; level < LEVEL_COUNT; level++) {
        int step = ladder_step((pin_level)level);
        struct words text = words_of(writer->tracer.options.ladder ? "bx " : "rNaN ");
        if (step >= 0 && writer->tracer.options.ladder)
            text = words_of("b%d%d%d ", step >> 2, step >> 1 & 1, step & 1);
        else if (step >= 0)
            text = words_of("r%s ", short_words(writer->tracer.outputs.volts[level], 6).text);
        writer->values[level] = fragment_of(text);
    }
}

static char *put_wire(char *out, struct step step, int wire)
{
    if (step.moved & SAMPLE_MASK(wire)) {
        *out++ = "01xx"[wire_level(step.wires, wire)];
        *out++ = (char)(FIRST_ID + wire);
        *out++ = '\n';
    }
    return out;
}

/* These two are looked up together, for DI would defeat a branch. */
#define CLOCK_AND_DATA (SAMPLE_MASK(WIRE_CL) | SAMPLE_MASK(WIRE_DI))

static inline size_t clock_and_data_index(struct step step)
{
    return ((step.moved & CLOCK_AND_DATA) << 4 | (step.wires & CLOCK_AND_DATA)) >> 2 * WIRE_CL;
}

static void spell_clock_and_data(struct vcd_writer *writer)
{
    for (uint32_t i = 0; i < COUNT_OF(writer->clock_and_data); i++) {
        struct step step = {.wires = (i & 15) << 2 * WIRE_CL, .moved = i >> 4 << 2 * WIRE_CL};
        struct fragment *lines = &writer->clock_and_data[clock_and_data_index(step)];
        char *end = put_wire(put_wire(lines->text, step, WIRE_CL), step, WIRE_DI);
        lines->length = (uint8_t)(end - lines->text);
    }
}

static void drain(struct vcd_writer *writer, size_t size)
{
    fwrite(writer->buffer, 1, size, writer->file);
    writer->used -= size;
    memmove(writer->buffer, writer->buffer + size, writer->used);
}

static void write_changes(void *context, const struct tracer *tracer, const struct step *steps,
                          int count, const struct pin_changes *pins)
{
    struct vcd_writer *writer = context;
    char *out = writer->buffer + writer->used;
    for (int i = 0; i < count; i++) {
        struct step step = steps[i];
        out = put_timestamp(&writer->stamps, out, (uint64_t)step.number);
        if (step.moved & ~CLOCK_AND_DATA)
            out = put_wire(put_wire(put_wire(out, step, WIRE_CE), step, WIRE_INH), step, WIRE_OSC);
        out = put_fragment(out, &writer->clock_and_data[clock_and_data_index(step)]);
    }
    if (pins && pins->volts_moved)
        spell_values(writer);
    for (int i = 0, changed = pins ? pins->count : 0; i < changed; i++) {
        int pin = pins->pins[i];
        out = put_fragment(out, &writer->values[tracer->outputs.levels[pin]]);
        out = put_fragment(out, &writer->identifiers[pin]);
    }
    writer->used = (size_t)(out - writer->buffer);
    if (writer->used >= WRITER_BUFFER)
        drain(writer, WRITER_BUFFER);
}

static struct words timescale_words(picoseconds unit)
{
    static const char *const names[] = {"ps", "ns", "us", "ms", "s"};
    int name = 0;
    for (; unit % 1000 == 0 && name + 1 < COUNT_OF(names); unit /= 1000)
        name++;
    return words_of("%" PRId64 " %s", unit, names[name]);
}

static void write_optional_pins(FILE *file, const struct pinout *pinout,
                                const struct trace_options *options)
{
    struct line names = {0};
    for (int pin = 0; pin < pinout->count; pin++)
        if (options->is_optional[pin])
            line_add(&names, " %s", pinout->pins[pin].name);
    if (names.length > 0)
        fprintf(file, "$comment " OPTIONAL_PINS_MARK "%s $end\n", names.text);
}

struct vcd_writer *vcd_writer_new(FILE *file, const struct model *model,
                                  const struct trace_options *options)
{
    struct vcd_writer *writer = NEW(struct vcd_writer);
    writer->file = file;
    spell_clock_and_data(writer);
    tracer_start(&writer->tracer, options, write_changes, writer);

    fprintf(file, "$comment format %d $end\n", DUMP_FORMAT);
    write_optional_pins(file, &model->pinout, options);
    fprintf(file, "$timescale %s $end\n", timescale_words(options->unit).text);
    if (writer->tracer.zero)
        fprintf(file, "$timezero %" PRId64 " $end\n", writer->tracer.zero);
    fprintf(file, "$scope module %s $end\n", model->part->name);
    for (int wire = 0; wire < WIRE_DO; wire++)
        if (options->wires >> wire & 1)
            fprintf(file, "$var wire 1 %s %s $end\n", identifier(wire).text, wire_name(wire));
    for (int pin = 0; pin < model->pinout.count; pin++) {
        struct words id = identifier(WIRE_DO + pin);
        writer->identifiers[pin] = fragment_of(words_of("%s\n", id.text));
        if (options->pins[pin])
            fprintf(file,
                    options->ladder ? "$var wire 3 %s %s [2:0] $end\n"
                                    : "$var real 64 %s %s $end\n",
                    id.text, model->pinout.pins[pin].name);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", file);
    return writer;
}

void vcd_mark_cut_short(FILE *file)
{
    fputs("$comment " CUT_SHORT_MARK ": the run failed or was interrupted $end\n", file);
}

void vcd_writer_finish(struct vcd_writer *writer, picoseconds end)
{
    if (!writer)
        return;
    tracer_finish(&writer->tracer, end);
    drain(writer, writer->used);
    free(writer);
}
