/* What a finished comparison of waves comes to. */
#include "sim/compare/waves.h"

#include <inttypes.h>
#include <math.h>

bool waves_overhang(const struct waves *waves, struct line *line)
{
    static const char *const names[SIDES] = {"the expected side", "the actual side"};
    picoseconds offset = waves->options.offset;
    double margin = (double)waves->options.slack + (double)MAX(offset, -offset);
    for (int side = 0; side < SIDES; side++) {
        const struct extent *own = &waves->extents[side];
        const struct extent *other = &waves->extents[!side];
        if (waves->files[side].vcd.cut_line)
            line_item(line, "%s is cut short at line %" PRId64, names[side],
                      waves->files[side].vcd.cut_line);
        if (own->last_change > other->end && (double)(own->last_change - other->end) > margin)
            line_item(line, "%s ends at %s while the other goes on changing", names[!side],
                      time_words(other->end).text);
        if (own->first_change < other->start && (double)(other->start - own->first_change) > margin)
            line_item(line, "%s starts only at %s", names[!side], time_words(other->start).text);
    }
    return line->length > 0;
}

const struct track *waves_first(const struct waves *waves)
{
    const struct track *first = NULL;
    for (int i = 0; i < waves->track_count; i++)
        if (waves->tracks[i].differences > 0 && (!first || waves->tracks[i].first < first->first))
            first = &waves->tracks[i];
    return first;
}

bool waves_differ(const struct waves *waves)
{
    struct line overhang = {0};
    for (int i = 0; i < waves->track_count; i++)
        if (!waves->tracks[i].present[EXPECTED] || !waves->tracks[i].present[ACTUAL])
            return true;
    return waves_first(waves) || waves_overhang(waves, &overhang);
}

static struct words value_words(struct value value, bool is_real)
{
    if (value.pattern)
        return words_of("pattern %04X", (unsigned)(value.pattern >> 24 & 0xFFFF));
    if (isnan(value.number))
        return words_of("undefined");
    return words_of(is_real ? "%s V" : "%s", short_words(value.number, 6).text);
}

struct line track_difference(const struct track *track)
{
    struct line line = {0};
    line_add(&line, "at %s s %s is %s, expected %s", short_words(to_seconds(track->first), 9).text,
             track->name, value_words(track->first_values[ACTUAL], track->is_real).text,
             value_words(track->first_values[EXPECTED], track->is_real).text);
    return line;
}
