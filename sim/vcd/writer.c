#include "sim/vcd/writer.h"

#include "sim/base/format.h"
#include "sim/base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_ID = '!', ID_CHARACTERS = 94, LOWER_DIGITS = 4, LOWER_RANGE = 10000 };

static struct fragment fragment_of(struct words words)
{
    struct fragment fragment = {.length = (uint8_t)MIN(strlen(words.text), sizeof fragment.text)};
    memcpy(fragment.text, words.text, fragment.length);
    return fragment;
}

static inline char *put(char *out, const struct fragment *fragment)
{
    memcpy(out, fragment, sizeof *fragment);
    return out + fragment->length;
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

static inline void put_four_digits(char *out, unsigned number)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    memcpy(out, pairs + (size_t)number / 100 * 2, 2);
    memcpy(out + 2, pairs + (size_t)number % 100 * 2, 2);
}

/* All but the last eight digits seldom change, so their text is kept. */
static inline char *put_timestamp(struct vcd_writer *writer, char *out, int64_t step)
{
    const int64_t range = (int64_t)LOWER_RANGE * LOWER_RANGE;
    *out++ = '#';
    if (step < range) {
        out = put_digits(out, (uint64_t)step);
    } else {
        if (step / range != writer->upper_digits) {
            writer->upper_digits = step / range;
            writer->upper_text = fragment_of(words_of("%" PRId64, step / range));
        }
        out = put(out, &writer->upper_text);
        put_four_digits(out, (unsigned)(step % range) / LOWER_RANGE);
        put_four_digits(out + LOWER_DIGITS, (unsigned)(step % range) % LOWER_RANGE);
        out += (size_t)2 * LOWER_DIGITS;
    }
    *out++ = '\n';
    return out;
}

static void drain(struct vcd_writer *writer, size_t size)
{
    fwrite(writer->buffer, 1, size, writer->file);
    writer->used -= size;
    memmove(writer->buffer, writer->buffer + size, writer->used);
}

static void write_changes(void *context, const struct tracer *tracer, const struct changes *changes)
{
    struct vcd_writer *writer = context;
    if (changes->volts_moved)
        spell_values(writer);
    char *out = put_timestamp(writer, writer->buffer + writer->used, changes->step);
    /* Each wire's line is written, and kept only if it changed: DI would defeat a branch. */
    for (int wire = 0; wire < WIRE_DO; wire++) {
        out[0] = "01x"[wire_level(tracer->wires, wire)];
        out[1] = (char)(FIRST_ID + wire);
        out[2] = '\n';
        out += (size_t)3 * (changes->wires >> wire & 1);
    }
    for (int i = 0; i < changes->pin_count; i++) {
        int pin = changes->pins[i];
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
            fprintf(file, options->ladder ? "$var wire 3 %s %s [2:0] $end\n" : "$var real 64 %s %s $end\n",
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
