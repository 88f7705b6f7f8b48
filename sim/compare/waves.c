/* The comparison itself: two streams of changes, merged in time. */
#include "sim/compare/waves.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/compare/wave_side.h"
#include "sim/compare/wave_twins.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool agree(const struct waves *waves, const struct track *track)
{
    const struct value *a = &track->values[EXPECTED];
    const struct value *b = &track->values[ACTUAL];
    if (isnan(a->number) || isnan(b->number))
        return isnan(a->number) && isnan(b->number) && a->pattern == b->pattern;
    return a->number == b->number ||
           (track->is_real && fabs(a->number - b->number) <= waves->options.volts);
}

static picoseconds window_start(const struct waves *waves)
{
    return MAX(waves->options.from,
               MAX(waves->extents[EXPECTED].start, waves->extents[ACTUAL].start));
}

static picoseconds window_end(const struct waves *waves)
{
    return MIN(waves->options.until, MIN(waves->extents[EXPECTED].end, waves->extents[ACTUAL].end));
}

/* `lasting`: it is still so at the end, and with no slack that counts however brief it was. */
static void end_disagreement(struct waves *waves, struct track *track, picoseconds time,
                             bool lasting)
{
    picoseconds begin = MAX(track->since, window_start(waves));
    picoseconds end = MIN(time, window_end(waves));
    track->disagrees = false;
    waves->disagreeing--;
    if (end < begin ||
        (end - begin <= waves->options.slack && !(lasting && waves->options.slack == 0)))
        return;
    if (track->differences++ == 0) {
        track->first = begin;
        memcpy(track->first_values, track->values_since, sizeof track->first_values);
    }
}

static void apply(struct waves *waves, enum side side, int index, picoseconds time,
                  struct value value)
{
    if (index == NO_TRACK || time > waves->options.until)
        return;
    waves_note_change(waves, side, time);
    for (; index != NO_TRACK; index = waves->tracks[index].next[side]) {
        struct track *track = &waves->tracks[index];
        track->values[side] = value;
        if (!track->present[!side] || agree(waves, track)) {
            if (track->disagrees)
                end_disagreement(waves, track, time, false);
            continue;
        }
        if (!track->disagrees)
            track->since = time;
        waves->disagreeing += !track->disagrees;
        track->disagrees = true;
        if (time == track->since || time <= window_start(waves))
            memcpy(track->values_since, track->values, sizeof track->values);
    }
}

static void take_change(struct waves *waves, enum side side)
{
    struct wave_file *file = &waves->files[side];
    int track = file->tracks[file->next->signal];
    if (track != NO_TRACK)
        apply(waves, side, track, file_time(waves, side), wave_value(&file->vcd, file->next));
    if (++file->next == file->end)
        waves_read_ahead(waves, side, WAVE_BATCH);
}

static void catch_up(struct waves *waves, picoseconds time)
{
    while (has_change(waves, EXPECTED) && file_time(waves, EXPECTED) <= time)
        take_change(waves, EXPECTED);
}

static bool is_chosen(const struct waves *waves, const char *name)
{
    if (!waves->options.signals)
        return true;
    char *list = copy_text(waves->options.signals);
    char *rest = list;
    const char *leaf = strrchr(name, '.') ? strrchr(name, '.') + 1 : name;
    bool chosen = false;
    for (const char *pattern = NULL; (pattern = next_item(&rest, ","));)
        chosen |= matches_pattern(pattern, name) || matches_pattern(pattern, leaf);
    free(list);
    return chosen;
}

static int by_track_name(const void *a, const void *b)
{
    const struct named_track *first = a;
    const struct named_track *second = b;
    int order = strcmp(first->name, second->name);
    return order || second->track == NO_TRACK || first->track == NO_TRACK
               ? order
               : first->track - second->track;
}

/* Among tracks of one name, the first that the actual side has not yet claimed. */
static int find_expected(const struct waves *waves, const char *name)
{
    const struct named_track key = {name, NO_TRACK};
    const struct named_track *first = waves->by_name;
    const struct named_track *end = first + waves->expected_count;
    const struct named_track *found =
        bsearch(&key, first, (size_t)waves->expected_count, sizeof key, by_track_name);
    while (found && found > first && strcmp(found[-1].name, name) == 0)
        found--;
    for (; found && found < end && strcmp(found->name, name) == 0; found++)
        if (!waves->tracks[found->track].present[ACTUAL])
            return found->track;
    return NO_TRACK;
}

/* Puts a side's signal on the track of its name, chained before the track at *chain. */
static void declare(struct waves *waves, enum side side, const char *name, bool is_real, int *chain)
{
    if (!is_chosen(waves, name))
        return;
    int index = side == ACTUAL ? find_expected(waves, name) : NO_TRACK;
    if (index == NO_TRACK) {
        index = waves->track_count;
        *APPEND(waves->tracks, waves->track_count) =
            (struct track){.name = copy_text(name), .values = {UNKNOWN_VALUE, UNKNOWN_VALUE}};
    }
    struct track *track = &waves->tracks[index];
    track->present[side] = true;
    track->is_real |= is_real;
    track->next[side] = *chain;
    *chain = index;
}

/* The outermost scope is left out of the names if it holds everything. */
static size_t shared_scope_length(const struct vcd *vcd)
{
    const char *first = vcd->variable_count ? vcd->variables[0].scope : "";
    size_t length = *first ? strcspn(first, ".") + 1 : 0;
    for (int i = 0; i < vcd->variable_count; i++)
        if (strncmp(vcd->variables[i].scope, first, length) != 0)
            return 0;
    return length;
}

static bool open_file(struct waves *waves, enum side side, const char *path)
{
    struct wave_file *file = &waves->files[side];
    const struct vcd *vcd = &file->vcd;
    if (!input_open(&file->input, path, waves->error) || !vcd_open(&file->vcd, &file->input, 0))
        return false;
    file->input.committed = true;
    file->tracks = allocate((size_t)vcd->signal_count, sizeof *file->tracks);
    for (int i = 0; i < vcd->signal_count; i++)
        file->tracks[i] = NO_TRACK;

    size_t shared = shared_scope_length(vcd);
    for (int i = 0; i < vcd->variable_count; i++) {
        const struct vcd_variable *variable = &vcd->variables[i];
        char *name = new_text("%s%s", variable->scope + shared, variable->name);
        declare(waves, side, name, vcd->signals[variable->signal].kind == VCD_REAL,
                &file->tracks[variable->signal]);
        free(name);
    }
    waves_read_ahead(waves, side, WAVE_BATCH);
    waves->extents[side].start = file_time(waves, side);
    return !failed(waves->error);
}

bool waves_open(struct waves *waves, const char *expected, const struct wave_options *options,
                struct error *error)
{
    const struct extent open_ended = {LONG_AGO, NEVER, LONG_AGO, NEVER};
    *waves =
        (struct waves){.options = *options, .error = error, .extents = {open_ended, open_ended}};
    if (!open_file(waves, EXPECTED, expected))
        return false;
    waves->expected_count = waves->track_count;
    waves->by_name = allocate((size_t)waves->track_count, sizeof *waves->by_name);
    for (int i = 0; i < waves->track_count; i++)
        waves->by_name[i] = (struct named_track){waves->tracks[i].name, i};
    qsort(waves->by_name, (size_t)waves->track_count, sizeof *waves->by_name, by_track_name);
    return true;
}

void waves_close(struct waves *waves)
{
    for (int side = 0; side < SIDES; side++) {
        vcd_close(&waves->files[side].vcd);
        input_close(&waves->files[side].input);
        free(waves->files[side].tracks);
    }
    for (int i = 0; i < waves->track_count; i++)
        free(waves->tracks[i].name);
    free(waves->tracks);
    free(waves->by_name);
}

static bool finish(struct waves *waves)
{
    catch_up(waves, waves->options.until);
    for (int i = 0; i < waves->track_count; i++)
        if (waves->tracks[i].disagrees)
            end_disagreement(waves, &waves->tracks[i], NEVER, true);
    if (waves->track_count == 0)
        return fail(waves->error, "there is no signal to compare; check the files and any pattern");
    if (window_end(waves) < window_start(waves))
        return fail(waves->error,
                    "there is no time that both sides cover; check --from, --until and --offset");
    return !failed(waves->error);
}

bool waves_compare_file(struct waves *waves, const char *actual)
{
    if (!open_file(waves, ACTUAL, actual))
        return false;
    struct twins *twins = twins_find(waves);
    for (;;) {
        if (waves->disagreeing == 0)
            twins_take(twins, waves);
        picoseconds time = file_time(waves, ACTUAL);
        if (!has_change(waves, ACTUAL) || time > waves->options.until)
            break;
        catch_up(waves, time);
        while (has_change(waves, ACTUAL) && file_time(waves, ACTUAL) == time)
            take_change(waves, ACTUAL);
    }
    free(twins);
    return finish(waves);
}

static void on_changes(void *context, const struct tracer *tracer, const struct step *steps,
                       int count, const struct pin_changes *pins)
{
    struct waves *waves = context;
    picoseconds time = 0;
    for (const struct step *step = steps; step < steps + count; step++) {
        time = tracer_time(tracer, step->number) - waves->options.offset;
        catch_up(waves, time);
        for (int wire = 0; wire < WIRE_DO; wire++) {
            bit level = wire_level(step->wires, wire);
            if (step->moved & SAMPLE_MASK(wire))
                apply(waves, ACTUAL, waves->wire_tracks[wire], time,
                      level == BIT_UNDEFINED ? UNKNOWN_VALUE : (struct value){level, 0});
        }
    }
    for (int i = 0; pins && i < pins->count; i++) {
        pin_level level = tracer->outputs.levels[pins->pins[i]];
        struct value value = {
            tracer->options.ladder ? ladder_step(level) : tracer->outputs.volts[level], 0};
        apply(waves, ACTUAL, waves->pin_tracks[pins->pins[i]], time,
              level == LEVEL_UNDEFINED ? UNKNOWN_VALUE : value);
    }
}

picoseconds waves_start_time(const struct waves *waves)
{
    return waves->extents[EXPECTED].start + waves->options.offset;
}

/* A golden dump of only some pins asks for only those. */
void waves_follow(struct waves *waves, struct chip *chip)
{
    const struct vcd *vcd = &waves->files[EXPECTED].vcd;
    struct trace_options options = {
        .unit = MIN(MAX(vcd->unit, 1), SECOND),
        .from = chip->now,
        .wires = traced_wires(chip->model.part, chip->setup.wired & WIRE(OSC))};
    for (int i = 0; i < vcd->signal_count; i++)
        options.ladder |= vcd->signals[i].kind != VCD_REAL && vcd->signals[i].width > 1;
    for (int wire = 0; wire < WIRE_DO; wire++) {
        waves->wire_tracks[wire] = NO_TRACK;
        if (options.wires >> wire & 1 && find_expected(waves, wire_name(wire)) != NO_TRACK)
            declare(waves, ACTUAL, wire_name(wire), false, &waves->wire_tracks[wire]);
    }
    for (int pin = 0; pin < chip->model.pinout.count; pin++) {
        const char *name = chip->model.pinout.pins[pin].name;
        waves->pin_tracks[pin] = NO_TRACK;
        options.pins[pin] = find_expected(waves, name) != NO_TRACK;
        if (options.pins[pin])
            declare(waves, ACTUAL, name, false, &waves->pin_tracks[pin]);
    }
    tracer_start(&waves->tracer, &options, on_changes, waves);
    waves->extents[ACTUAL].start =
        tracer_time(&waves->tracer, waves->tracer.step) - waves->options.offset;
    tracer_follow(&waves->tracer, chip);
}

bool waves_finish_chip(struct waves *waves, picoseconds end)
{
    tracer_finish(&waves->tracer, end);
    waves->extents[ACTUAL].end =
        tracer_time(&waves->tracer, waves->tracer.step) - waves->options.offset;
    return finish(waves);
}
