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

/* `lasting`: it is still so at the end, and with no slack that counts however brief it was. */
static void end_disagreement(struct waves *waves, struct track *track, picoseconds time,
                             bool lasting)
{
    picoseconds begin = MAX(track->since, waves_from(waves));
    picoseconds end = MIN(time, waves_until(waves));
    track->disagrees = false;
    waves->disagreeing--;
    if (end < begin)
        return;
    if (end - begin <= waves->options.slack && !(lasting && waves->options.slack == 0)) {
        waves->forgiven += end > begin;
    } else if (track->differences++ == 0) {
        track->first = begin;
        memcpy(track->first_values, track->values_since, sizeof track->first_values);
    }
}

/* Both sides have made all their changes of one moment, so no agreement is only in passing. */
static void judge_touched(struct waves *waves)
{
    for (; waves->touched != NO_TRACK;
         waves->touched = waves->tracks[waves->touched].next_touched) {
        struct track *track = &waves->tracks[waves->touched];
        track->is_touched = false;
        if (agree(waves, track)) {
            if (track->disagrees)
                end_disagreement(waves, track, waves->now, false);
            continue;
        }
        if (!track->disagrees || waves->now <= waves_from(waves)) {
            track->since = waves->now;
            memcpy(track->values_since, track->values, sizeof track->values);
        }
        waves->disagreeing += !track->disagrees;
        track->disagrees = true;
    }
}

static void apply(struct waves *waves, enum side side, int index, picoseconds time,
                  struct value value)
{
    if (index == NO_TRACK || time > waves->options.until)
        return;
    if (time != waves->now)
        judge_touched(waves);
    waves->now = time;
    waves_note_change(waves, side, time);
    for (; index != NO_TRACK; index = waves->tracks[index].next[side]) {
        struct track *track = &waves->tracks[index];
        /* An event has no value, so it stands for how often it has come. */
        if (track->is_event)
            value.number = fmax(track->values[side].number, 0) + 1;
        track->values[side] = value;
        if (track->present[!side] && !track->is_touched) {
            track->is_touched = true;
            track->next_touched = waves->touched;
            waves->touched = index;
        }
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

static bool is_optional(const struct waves *waves, const char *name)
{
    const char *marked = waves->files[ACTUAL].vcd.optional_pins;
    return selection_match(&waves->selection, name) == WILDCARD_ON_A_ROLE ||
           (marked && is_one_of(name, marked));
}

/* Puts a side's signal on the track of its name, chained before the track at *chain. */
static void declare(struct waves *waves, enum side side, const char *name, enum vcd_kind kind,
                    int *chain)
{
    if (selection_match(&waves->selection, name) == NO_MATCH)
        return;
    int index = side == ACTUAL ? find_expected(waves, name) : NO_TRACK;
    if (index == NO_TRACK && side == ACTUAL && is_optional(waves, name)) {
        line_item(&waves->left_out, "%s", name);
        return;
    }
    selection_take(&waves->selection, name);
    if (index == NO_TRACK) {
        index = waves->track_count;
        *APPEND(waves->tracks, waves->track_count) =
            (struct track){.name = copy_text(name), .values = {UNKNOWN_VALUE, UNKNOWN_VALUE}};
    }
    struct track *track = &waves->tracks[index];
    track->present[side] = true;
    track->is_real |= kind == VCD_REAL;
    track->is_event |= kind == VCD_EVENT;
    track->next[side] = *chain;
    *chain = index;
}

static bool check_selection(const struct waves *waves)
{
    const char *unmatched = selection_unmatched(&waves->selection);
    const struct wave_file *file = &waves->files[EXPECTED];
    struct line names = {0};
    for (int i = 0; unmatched && i < file->vcd.variable_count; i++)
        line_item(&names, "%s", file->vcd.variables[i].name);
    if (unmatched)
        return fail_at(waves->error, file->input.name, 0,
                       "'%.60s' in --signals matches none of its signals; choose among %s",
                       unmatched, names.text);
    return waves->track_count > 0 ||
           fail_at(waves->error, file->input.name, 0,
                   "it declares no signal, so nothing can be compared; dump it again");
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
    file->input = input_open(path, waves->error);
    if (!file->input.kind || !vcd_open(&file->vcd, &file->input, 0))
        return false;
    file->input.arrival.committed = true;
    file->tracks = allocate((size_t)vcd->signal_count, sizeof *file->tracks);
    for (int i = 0; i < vcd->signal_count; i++)
        file->tracks[i] = NO_TRACK;

    size_t shared = shared_scope_length(vcd);
    for (int i = 0; i < vcd->variable_count; i++) {
        const struct vcd_variable *variable = &vcd->variables[i];
        char *name = new_text("%s%s", variable->scope + shared, variable->name);
        declare(waves, side, name, vcd->signals[variable->signal].kind,
                &file->tracks[variable->signal]);
        free(name);
    }
    waves_read_ahead(waves, side, WAVE_BATCH);
    waves->extents[side].start = file_time(waves, side);
    if (!has_change(waves, side) && !vcd->cut_line)
        error_set_at(waves->error, file->input.name, 0,
                     "it holds no values, so nothing can be compared; dump it again");
    return !failed(waves->error);
}

bool waves_open(struct waves *waves, const char *expected, const struct wave_options *options,
                struct error *error)
{
    const struct extent open_ended = {LONG_AGO, NEVER, LONG_AGO, NEVER};
    *waves = (struct waves){.options = *options,
                            .error = error,
                            .extents = {open_ended, open_ended},
                            .touched = NO_TRACK};
    selection_open(&waves->selection, options->signals);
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
    selection_close(&waves->selection);
}

static bool finish(struct waves *waves)
{
    catch_up(waves, waves->options.until);
    judge_touched(waves);
    for (int i = 0; i < waves->track_count; i++)
        if (waves->tracks[i].disagrees)
            end_disagreement(waves, &waves->tracks[i], NEVER, true);
    return !failed(waves->error) && waves_check_coverage(waves);
}

bool waves_compare_file(struct waves *waves, const char *actual)
{
    if (!open_file(waves, ACTUAL, actual) || !check_selection(waves))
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
        judge_touched(waves);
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

bool waves_require(struct waves *waves, const struct pinout *pinout,
                   const struct trace_options *options)
{
    const struct wave_file *file = &waves->files[EXPECTED];
    for (int pin = 0; pin < pinout->count; pin++) {
        const char *name = pinout->pins[pin].name;
        if (!options->pins[pin] || find_expected(waves, name) != NO_TRACK ||
            selection_match(&waves->selection, name) == NO_MATCH)
            continue;
        if (!options->is_optional[pin])
            return fail_at(waves->error, file->input.name, 0,
                           "it lacks %s, which --pins asks for; make the golden dump again", name);
        if (!waves->options.signals)
            line_item(&waves->left_out, "%s", name);
    }
    for (int i = 0; options->ladder && i < file->vcd.signal_count; i++)
        if (file->vcd.signals[i].kind == VCD_REAL)
            return fail_at(waves->error, file->input.name, 0,
                           "it holds volts, and --ladder asks for steps of the ladder; "
                           "make the golden dump again");
    return file->vcd.unit <= options->unit ||
           fail_at(waves->error, file->input.name, 0,
                   "its steps are %s, and --timescale asks for %s; make the golden dump again",
                   time_words(file->vcd.unit).text, time_words(options->unit).text);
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
            declare(waves, ACTUAL, wire_name(wire), VCD_BITS, &waves->wire_tracks[wire]);
    }
    for (int pin = 0; pin < chip->model.pinout.count; pin++) {
        const char *name = chip->model.pinout.pins[pin].name;
        waves->pin_tracks[pin] = NO_TRACK;
        options.pins[pin] = find_expected(waves, name) != NO_TRACK;
        if (options.pins[pin])
            declare(waves, ACTUAL, name, VCD_BITS, &waves->pin_tracks[pin]);
        else if (waves->options.signals && selection_match(&waves->selection, name) != NO_MATCH)
            line_item(&waves->left_out, "%s", name);
    }
    check_selection(waves);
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
