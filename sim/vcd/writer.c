#include "sim/vcd/writer.h"

#include "sim/base/format.h"
#include "sim/base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_ID = '!', ID_CHARACTERS = 94, LOWER_RANGE = 100000000 };

static struct fragment fragment_of(struct words words)
{
    struct fragment fragment = {.length = (uint8_t)MIN(strlen(words.text), sizeof fragment.text)};
    memcpy(fragment.text, words.text, fragment.length);
    return fragment;
}

static inline char *put(char *out, const struct fragment *fragment)
{
    size_t length = fragment->length;
    memcpy(out, fragment, sizeof *fragment);
    return out + length;
}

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

static char *put_digits(char *out, uint64_t number)
{
    char digits[20];
    size_t count = 0;
    do
        digits[sizeof digits - ++count] = (char)('0' + number % 10);
    while (number /= 10);
    memcpy(out, digits + sizeof digits - count, count);
    return out + count;
}

/* One word of eight digits, the first in its lowest byte: split in fours, then twos, then ones. */
static inline uint64_t eight_digits(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return (tens | (twos - 10 * tens) << 8) | UINT64_C(0x3030303030303030);
}

/* All but the last eight digits seldom change, so their text is kept. */
static inline char *put_timestamp(struct vcd_writer *restrict writer, char *restrict out,
                                  int64_t step)
{
    if (step < LOWER_RANGE || !is_little_endian()) {
        *out++ = '#';
        out = put_digits(out, (uint64_t)step);
    } else {
        if (step - writer->upper_value >= LOWER_RANGE) {
            writer->upper_value = step - step % LOWER_RANGE;
            writer->upper_text = fragment_of(words_of("#%" PRId64, step / LOWER_RANGE));
        }
        uint64_t digits = eight_digits((uint32_t)(step - writer->upper_value));
        out = put(out, &writer->upper_text);
        memcpy(out, &digits, sizeof digits);
        out += sizeof digits;
    }
    *out++ = '\n';
    return out;
}

/* The line is written, and kept only if the wire moved: DI would defeat a branch. */
static inline char *put_wire(char *out, struct step step, int wire)
{
    const char line[] = {"01x"[wire_level(step.wires, wire)], (char)(FIRST_ID + wire), '\n', '\0'};
    memcpy(out, line, sizeof line);
    return out + (step.moved & SAMPLE_MASK(wire) ? sizeof line - 1 : 0);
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
        out = put_timestamp(writer, out, step.number);
        if (step.moved & ~(SAMPLE_MASK(WIRE_CL) | SAMPLE_MASK(WIRE_DI)))
            out = put_wire(put_wire(put_wire(out, step, WIRE_CE), step, WIRE_INH), step, WIRE_OSC);
        out = put_wire(put_wire(out, step, WIRE_CL), step, WIRE_DI);
    }
    if (pins && pins->volts_moved)
        spell_values(writer);
    for (int i = 0, changed = pins ? pins->count : 0; i < changed; i++) {
        int pin = pins->pins[i];
        out = put(out, &writer->values[tracer->outputs.levels[pin]]);
        out = put(out, &writer->identifiers[pin]);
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

struct vcd_writer *vcd_writer_new(FILE *file, const struct model *model,
                                  const struct trace_options *options)
{
    struct vcd_writer *writer = NEW(struct vcd_writer);
    writer->file = file;
    tracer_start(&writer->tracer, options, write_changes, writer);

    fprintf(file, "$comment format %d $end\n", DUMP_FORMAT);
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

void vcd_writer_finish(struct vcd_writer *writer, picoseconds end)
{
    if (!writer)
        return;
    tracer_finish(&writer->tracer, end);
    drain(writer, writer->used);
    free(writer);
}
