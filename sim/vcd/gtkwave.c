/* GTKWave's save file: a list of traces, each under the display flags that precede it. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/vcd/writer.h"

#include <math.h>
#include <stdlib.h>

enum trace_flag {
    DECIMAL = 0x4,
    BINARY = 0x8,
    RIGHT_JUSTIFIED = 0x20,
    BLANK = 0x200,
    ANALOG_STEP = 0x8000,
    ANALOG_EXTENSION = 0x20000,
    SCALED_TO_ALL_DATA = 0x80000
};

void write_gtkwave_layout(FILE *file, const char *dump_path, const struct model *model,
                          const struct trace_options *options)
{
    char *plain_path = make_plain(copy_text(dump_path));
    const char *scope = model->part->name;
    fprintf(file, "[dumpfile] \"%s\"\n[size] 1280 800\n[sst_expanded] 0\n", plain_path);
    free(plain_path);
    /* A zoom of -24 shows some tens of milliseconds at 1 ns: a few frames. */
    long zoom = lround(log2((double)options->unit / NANOSECOND)) - 24;
    fprintf(file, "*%ld.0 -1\n@%x\n", MIN(zoom, -1), (unsigned)(BINARY | RIGHT_JUSTIFIED));
    for (int wire = 0; wire < WIRE_DO; wire++)
        if (options->wires >> wire & 1)
            fprintf(file, "%s.%s\n", scope, wire_name(wire));
    for (int pin = 0; pin < model->pinout.count; pin++)
        if (options->pins[pin])
            fprintf(file, "@%x\n%s.%s%s\n@%x\n-\n-\n",
                    (unsigned)(ANALOG_STEP | SCALED_TO_ALL_DATA | DECIMAL | RIGHT_JUSTIFIED), scope,
                    model->pinout.pins[pin].name, options->ladder ? "[2:0]" : "",
                    (unsigned)(ANALOG_EXTENSION | BLANK));
}
