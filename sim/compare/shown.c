/* Aligns the appearances of two runs, and makes sure that there was enough to compare. */
#include "sim/compare/shown.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

struct comparison {
    struct shown *shown;
    struct shown_side sides[SIDES];
    bool has_agreed;
    struct appearance agreed;      /* the last before any difference */
    struct appearance pair[SIDES]; /* the first that differ */
    bool knows_start;              /* of the actual side: nothing is undefined at `from` */
};

static bool take_key(void *context, enum side side, uint64_t *key)
{
    struct shown_side *run = &((struct comparison *)context)->sides[side];
    const struct appearance *next = shown_side_peek(run);
    if (next) {
        *key = appearance_key(next);
        shown_side_pop(run);
    }
    return next != NULL;
}

static bool is_defined(const struct appearance *appearance)
{
    return drive_is_running(&appearance->state.drive) &&
           !memchr(appearance->visible.segments, BIT_UNDEFINED, MAX_DISPLAY_BITS);
}

/* Appearances are compared in full as long as they agree, so a pass never rests on a hash. */
static void pass_over_agreement(struct comparison *comparison)
{
    for (struct shown_side *sides = comparison->sides;;) {
        const struct appearance *expected = shown_side_peek(&sides[EXPECTED]);
        const struct appearance *actual = shown_side_peek(&sides[ACTUAL]);
        comparison->pair[EXPECTED] = expected ? *expected : comparison->agreed;
        comparison->pair[ACTUAL] = actual ? *actual : comparison->agreed;
        comparison->knows_start |=
            actual && actual->state.time <= sides[ACTUAL].from && is_defined(actual);
        if (!expected || !actual || !look_alike(expected, actual))
            return;
        comparison->has_agreed = true;
        comparison->agreed = *actual;
        comparison->shown->alignment.counts[SAME]++;
        shown_side_pop(&sides[EXPECTED]);
        shown_side_pop(&sides[ACTUAL]);
    }
}

/* A side that lacks a state goes on showing the one before. */
static void describe_first(struct comparison *comparison)
{
    struct appearance *pair = comparison->pair;
    struct shown *shown = comparison->shown;
    enum edit edit = shown->alignment.first;
    if (edit == EXTRA)
        pair[EXPECTED] = comparison->agreed;
    if (edit == MISSING) {
        pair[ACTUAL] = comparison->agreed;
        pair[ACTUAL].state.time = pair[EXPECTED].state.time;
    }
    shown->first[EXPECTED] = pair[EXPECTED].state;
    shown->first[ACTUAL] = pair[ACTUAL].state;
    if (comparison->has_agreed || edit == CHANGED)
        shown_describe(shown, comparison->sides[ACTUAL].session, pair);
    else
        line_add(&shown->details[shown->detail_count++],
                 "at %s the %s side begins with a state that the other lacks",
                 time_words(pair[ACTUAL].state.time).text, side_name(edit == EXTRA));
}

/* A golden dump may have been made from a capture that is cut short, and then ends with it. */
static void note_cuts(struct shown *shown, struct session *const sessions[SIDES])
{
    const picoseconds needed[SIDES] = {sessions[EXPECTED]->options.until,
                                       sessions[EXPECTED]->chip->now - MICROSECOND};
    for (enum side side = EXPECTED; side < SIDES; side++) {
        const struct capture *capture = &sessions[side]->source.capture;
        if (capture->cut_short[0] && capture->end < needed[side])
            line_item(&shown->cut, "the %s side is cut short: %s", side_name(side),
                      capture->cut_short);
    }
}

/* A run may go on past that, with --until. */
static picoseconds input_end(const struct session *session)
{
    return session->board.feed.end(session->board.feed.context);
}

static int other_driver(const struct diagnostics *diagnostics)
{
    const struct diagnostic *found = find_diagnostic(diagnostics, "other-driver");
    return found ? (int)found->finding.subject : NO_ADDRESS;
}

static bool starts_too_late(const struct session *session)
{
    return fail_at(session->error, session->source.capture.input.name, 0,
                   "it starts at %s with the chip already running, so what it shows cannot be "
                   "compared; dump it without --from, or compare by waveform",
                   time_words(session->chip->setup.start).text);
}

static bool check_coverage(const struct comparison *comparison, picoseconds from)
{
    const struct session *expected = comparison->sides[EXPECTED].session;
    const struct session *actual = comparison->sides[ACTUAL].session;
    picoseconds end = MIN(expected->chip->now, actual->chip->now);
    if (expected->source.capture.starts_late && shown_differs(comparison->shown))
        return starts_too_late(expected);
    if (actual->source.capture.starts_late && !comparison->knows_start)
        return starts_too_late(actual);
    if (shown_differs(comparison->shown))
        return true;
    if (expected->chip->tally.latched == 0 || actual->chip->tally.latched == 0)
        return fail(actual->error,
                    "nothing was compared, since the %s side sends the %s no data; check the "
                    "files, the wires and any --until",
                    side_name(actual->chip->tally.latched ? EXPECTED : ACTUAL),
                    comparison->shown->part->name);
    picoseconds until = expected->options.until;
    if (input_end(actual) >= until && input_end(expected) < until - MICROSECOND)
        return fail(actual->error,
                    "the expected side ends at %s, and --until asks for %s; give an earlier "
                    "--until, or dump for longer",
                    time_words(input_end(expected)).text, time_words(until).text);
    return from <= end ||
           fail(actual->error, "--from is after a side's end at %s; give an earlier one",
                time_words(end).text);
}

bool compare_shown(struct shown *shown, struct session *const sessions[SIDES], picoseconds from,
                   picoseconds settle_time)
{
    const struct chip *chip = sessions[ACTUAL]->chip;
    const struct part *expected_part = sessions[EXPECTED]->chip->model.part;
    *shown = (struct shown){.part = chip->model.part, .from = MAX(from, chip->setup.start)};
    if (expected_part != shown->part)
        return fail(sessions[ACTUAL]->error,
                    "one side is for the %s and the other for the %s; compare runs of one part, or "
                    "give --chip",
                    expected_part->name, shown->part->name);

    struct comparison *comparison = NEW(struct comparison);
    comparison->shown = shown;
    for (enum side side = EXPECTED; side < SIDES; side++)
        shown_side_open(&comparison->sides[side], sessions[side], from, settle_time);
    pass_over_agreement(comparison);
    align(&shown->alignment, take_key, comparison);
    shown->until = MIN(chip->now, MAX(input_end(sessions[EXPECTED]), input_end(sessions[ACTUAL])));
    shown->lacks_clock = comparison->agreed.visible.clock == CLOCK_IS_ABSENT;
    shown->other_driver = other_driver(&chip->diagnostics);
    note_cuts(shown, sessions);
    if (shown_differing(shown) > 0)
        describe_first(comparison);
    else
        line_ranges(&shown->never_sent, "D", comparison->agreed.visible.segments, MAX_DISPLAY_BITS,
                    BIT_UNDEFINED);

    bool is_sound = !failed(sessions[EXPECTED]->error) && !failed(sessions[ACTUAL]->error) &&
                    check_coverage(comparison, from);
    for (enum side side = EXPECTED; side < SIDES; side++)
        shown_side_close(&comparison->sides[side]);
    free(comparison);
    return is_sound;
}
