/* What a finished comparison of waves comes to. */
#include "sim/compare/waves.h"

#include <inttypes.h>
#include <math.h>

/* By how much the ends of the two sides may lie apart. */
static double margin_of(const struct waves *waves)
{
    return (double)waves->options.slack + fabs((double)waves->options.offset);
}

static bool is_from_failed_run(const struct waves *waves, enum side side)
{
    return waves->files[side].vcd.is_cut_short && waves->extents[side].end < waves->options.until;
}

bool waves_are_cut_short(const struct waves *waves)
{
    for (enum side side = EXPECTED; side < SIDES; side++)
        if (waves->files[side].vcd.cut_line || is_from_failed_run(waves, side))
            return true;
    return false;
}

bool waves_overhang(const struct waves *waves, struct line *line)
{
    double margin = margin_of(waves);
    for (enum side side = EXPECTED; side < SIDES; side++) {
        const struct extent *own = &waves->extents[side];
        const struct extent *other = &waves->extents[!side];
        const struct vcd *vcd = &waves->files[side].vcd;
        if (vcd->cut_line)
            line_item(line, "the %s side is cut short at line %" PRId64, side_name(side),
                      vcd->cut_line);
        else if (is_from_failed_run(waves, side))
            line_item(line, "the %s side is from a run that failed or was interrupted",
                      side_name(side));
        if ((double)own->last_change - (double)other->end > margin)
            line_item(line, "the %s side ends at %s while the other goes on changing",
                      side_name(!side), time_words(other->end).text);
        if ((double)other->start - (double)own->first_change > margin)
            line_item(line, "the %s side starts only at %s", side_name(!side),
                      time_words(other->start).text);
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

/* One side reaches a bound that the user gave, and the other does not. */
static bool check_bounds(const struct waves *waves, enum side side)
{
    const struct wave_options *asked = &waves->options;
    const struct extent *own = &waves->extents[side];
    const struct extent *other = &waves->extents[!side];
    double margin = margin_of(waves) + waves->files[side].vcd.exact_unit;
    picoseconds other_start =
        waves->tracer.chip && side == EXPECTED ? waves->tracer.chip->setup.start : other->start;
    if (other_start <= asked->from && (double)own->start - (double)asked->from > margin)
        return fail(waves->error,
                    "the %s side starts only at %s, and --from asks for %s; give a later --from, "
                    "or dump from earlier",
                    side_name(side), time_words(own->start).text, time_words(asked->from).text);
    if (other->end >= asked->until && (double)asked->until - (double)own->end > margin)
        return fail(waves->error,
                    "the %s side ends at %s, and --until asks for %s; give an earlier --until, or "
                    "dump for longer",
                    side_name(side), time_words(own->end).text, time_words(asked->until).text);
    return true;
}

bool waves_check_coverage(const struct waves *waves)
{
    picoseconds slack = waves->options.slack;
    if (waves_until(waves) < waves_from(waves))
        return fail(waves->error,
                    "there is no time that both sides cover; check --from, --until and --offset");
    if (waves_differ(waves))
        return true;
    if (slack > 0 && waves_until(waves) - waves_from(waves) <= slack)
        return fail(waves->error,
                    "--time-tolerance is as long as all that is compared, %s, so it would forgive "
                    "anything; give a shorter one",
                    time_words(waves_until(waves) - waves_from(waves)).text);
    return check_bounds(waves, EXPECTED) && check_bounds(waves, ACTUAL);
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
