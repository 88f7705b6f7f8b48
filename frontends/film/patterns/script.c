/* The patterns as a script, which is what `ccbsim map` takes as the capture. */
#include "sim/script/script.h"
#include "frontends/film/patterns/patterns.h"

#include <inttypes.h>

/* A film may start anywhere in a round, and must still find a whole one after that. */
#define SHORTEST_SCRIPT (30 * SECOND)
enum { FEWEST_ROUNDS = 2, PAGE_WIDTH = 100 };

static void write_picture(FILE *file, const bit *display)
{
    int column = fprintf(file, "    off all");
    bool is_open = false;
    for (int first = 0; first < MAX_DISPLAY_BITS; first++) {
        if (!display[first])
            continue;
        int last = first;
        while (last + 1 < MAX_DISPLAY_BITS && display[last + 1])
            last++;
        if (!is_open || column > PAGE_WIDTH - (int)sizeof " D100-D200")
            column = fprintf(file, "\n    on");
        column += last > first ? fprintf(file, " D%d-D%d", first + 1, last + 1)
                               : fprintf(file, " D%d", first + 1);
        is_open = true;
        first = last;
    }
    fputc('\n', file);
}

void write_pattern_script(FILE *file, const struct patterns *patterns, const char *layout)
{
    const struct part *part = patterns->encoder.model->part;
    picoseconds round = patterns_duration(patterns);
    fprintf(file,
            "# %d patterns that tell %d segments apart. Film the glass while they play, then:\n"
            "#     ccbsim map FILM --capture THIS-FILE -o panel.svg\n"
            "format %d\n",
            patterns->count, patterns->segment_count, SCRIPT_FORMAT);
    if (layout)
        fprintf(file, "layout \"%s\"\n", layout);
    else
        fprintf(file, "chip %s\n", part->name);

    bool has_inh = part_has_inh(part);
    fputs(has_inh ? "\ninh low\n" : "\n", file);
    if (patterns->settings.length)
        fprintf(file, "set%s\n", patterns->settings.text);
    fprintf(file, "send\nwait 1ms\n%s\nrepeat %" PRId64 "\n", has_inh ? "inh high\n" : "",
            MAX((SHORTEST_SCRIPT + round - 1) / round, FEWEST_ROUNDS));
    for (int i = 0; i < patterns->count; i++) {
        struct encoder encoder = patterns_encoder(patterns, i);
        fprintf(file, "%s    # %d\n", i ? "\n" : "", i + 1);
        write_picture(file, encoder.display);
        fprintf(file, "    send\n    wait %" PRId64 "ms\n", patterns->holds[i] / MILLISECOND);
    }
    fputs("end\n", file);
}
