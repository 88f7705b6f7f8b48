/* Comparisons, as text and as JSON. A pass says what was compared, and what was not. */
#include "frontends/cli/commands.h"

#include <inttypes.h>

enum { MOST_NAMES_LISTED = 10 };

static struct words count_words(int64_t count, const char *noun)
{
    return words_of("%" PRId64 " %s%s", count, noun, plural(count));
}

static struct words span_words(picoseconds from, picoseconds until)
{
    if (from == until)
        return words_of("at %.30s alone", time_words(from).text);
    return words_of("from %.30s to %.30s", time_words(from).text, time_words(until).text);
}

static void add_span(cJSON *json, picoseconds from, picoseconds until)
{
    cJSON_AddNumberToObject(json, "from", to_seconds(from));
    cJSON_AddNumberToObject(json, "until", to_seconds(until));
}

static void print_equal_waves(FILE *file, const struct waves *waves)
{
    struct line names = {0};
    for (int i = 0; i < MIN(waves->track_count, MOST_NAMES_LISTED); i++)
        line_item(&names, "%s", waves->tracks[i].name);
    if (waves->track_count > MOST_NAMES_LISTED)
        line_add(&names, " and %d more", waves->track_count - MOST_NAMES_LISTED);
    fprintf(file, "The waveforms are equal (%s) %s: %s.\n",
            count_words(waves->track_count, "signal").text,
            span_words(waves_from(waves), waves_until(waves)).text, names.text);
    if (waves->forgiven > 0)
        fprintf(file, "  --time-tolerance forgave %s\n",
                count_words(waves->forgiven, "difference").text);
    if (waves->options.volts > WAVE_DEFAULTS.volts)
        fprintf(file, "  voltages were compared to within %s\n",
                volt_words(waves->options.volts).text);
    if (waves->left_out.length > 0)
        fprintf(file, "  not compared, since the expected side lacks them: %s\n",
                waves->left_out.text);
}

void print_waves(FILE *file, const struct waves *waves)
{
    if (!waves_differ(waves)) {
        print_equal_waves(file, waves);
        return;
    }
    const struct track *first = waves_first(waves);
    if (first)
        fprintf(file, "The waveforms differ: %s\n", track_difference(first).text);
    else
        fputs(waves_are_cut_short(waves) ? "The comparison is incomplete.\n"
                                         : "The waveforms differ.\n",
              file);
    for (int i = 0; i < waves->track_count; i++) {
        const struct track *track = &waves->tracks[i];
        if (track->differences > 0)
            fprintf(file, "  %-10s %7" PRId64 " difference%s, first %s\n", track->name,
                    track->differences, plural(track->differences), track_difference(track).text);
        else if (!track->present[EXPECTED] || !track->present[ACTUAL])
            fprintf(file, "  %-10s only on the %s side\n", track->name,
                    side_name(track->present[ACTUAL]));
    }
    struct line overhang = {0};
    if (waves_overhang(waves, &overhang))
        fprintf(file, "  %s\n", overhang.text);
}

cJSON *waves_json(const struct waves *waves)
{
    cJSON *json = new_json();
    const struct track *first = waves_first(waves);
    struct line overhang = {0};
    cJSON_AddBoolToObject(json, "equal", !waves_differ(waves));
    if (first)
        cJSON_AddStringToObject(json, "message", track_difference(first).text);
    if (waves_overhang(waves, &overhang))
        cJSON_AddStringToObject(json, "length", overhang.text);
    add_span(json, waves_from(waves), waves_until(waves));
    cJSON_AddNumberToObject(json, "forgiven", (double)waves->forgiven);
    if (waves->left_out.length > 0)
        cJSON_AddStringToObject(json, "left_out", waves->left_out.text);

    cJSON *compared = cJSON_AddArrayToObject(json, "compared");
    cJSON *signals = cJSON_AddArrayToObject(json, "signals");
    cJSON *only[SIDES] = {cJSON_AddArrayToObject(json, "only_expected"),
                          cJSON_AddArrayToObject(json, "only_actual")};
    for (int i = 0; i < waves->track_count; i++) {
        const struct track *track = &waves->tracks[i];
        bool is_on_both = track->present[EXPECTED] && track->present[ACTUAL];
        cJSON_AddItemToArray(is_on_both ? compared : only[track->present[ACTUAL]],
                             cJSON_CreateString(track->name));
        if (track->differences == 0)
            continue;
        cJSON *signal = cJSON_CreateObject();
        cJSON_AddStringToObject(signal, "name", track->name);
        cJSON_AddNumberToObject(signal, "count", (double)track->differences);
        cJSON_AddNumberToObject(signal, "first", to_seconds(track->first));
        cJSON_AddItemToArray(signals, signal);
    }
    return json;
}

static void print_equal_states(FILE *file, const struct shown *shown)
{
    int64_t count = shown_states(shown, ACTUAL);
    fprintf(file, "What is shown is equal (%s) on the %s, %s.\n",
            count > 0 ? count_words(count, "state").text : "the display stays off",
            capitals(shown->part->name).text, span_words(shown->from, shown->until).text);
    if (shown->never_sent.length > 0)
        fprintf(file, "  undefined on both sides: %s\n", shown->never_sent.text);
    if (shown->lacks_clock)
        fputs("  not compared: the external clock, since neither side has an OSC wire\n", file);
    if (shown->other_driver != NO_ADDRESS)
        fprintf(file, "  not compared: the driver at %02XH, which --chip would choose\n",
                (unsigned)shown->other_driver);
}

static const char *const EDIT_NAMES[EDIT_COUNT] = {"same", "changed", "missing", "extra"};

static void print_edits(FILE *file, const struct shown *shown)
{
    const int64_t *counts = shown->alignment.counts;
    int64_t differing = shown_differing(shown);
    fprintf(file, "What is shown differs in %" PRId64 " of %s", differing,
            count_words(differing + counts[SAME], "state").text);
    if (differing > counts[CHANGED]) {
        struct line edits = {0};
        for (enum edit edit = CHANGED; edit < EDIT_COUNT; edit++)
            if (counts[edit] > 0)
                line_item(&edits, "%s %s %s", count_words(counts[edit], "state").text,
                          counts[edit] == 1 ? "is" : "are", EDIT_NAMES[edit]);
        fprintf(file, ": %s%s", edits.text, counts[SAME] ? ", and the others agree" : "");
    }
    if (shown->alignment.first == CHANGED)
        fputs(". The first:\n", file);
    else
        fprintf(file, ". The first is %s:\n", EDIT_NAMES[shown->alignment.first]);
}

void print_shown(FILE *file, const struct shown *shown)
{
    if (!shown_differs(shown))
        print_equal_states(file, shown);
    else if (shown_differing(shown) > 0)
        print_edits(file, shown);
    else
        fputs("What is shown agrees only as far as it goes.\n", file);
    for (int i = 0; i < shown->detail_count; i++)
        fprintf(file, "  %s\n", shown->details[i].text);
    if (shown->details_left_out > 0)
        fprintf(file, "  and %d more\n", shown->details_left_out);
    if (shown->cut.length > 0)
        fprintf(file, "  %s\n", shown->cut.text);
}

cJSON *shown_json(const struct shown *shown)
{
    cJSON *json = new_json();
    cJSON_AddBoolToObject(json, "equal", !shown_differs(shown));
    cJSON_AddStringToObject(json, "chip", shown->part->name);
    add_span(json, shown->from, shown->until);
    if (shown->cut.length > 0)
        cJSON_AddStringToObject(json, "length", shown->cut.text);
    cJSON *states = cJSON_AddObjectToObject(json, "states");
    for (enum side side = EXPECTED; side < SIDES; side++)
        cJSON_AddNumberToObject(states, side_name(side), (double)shown_states(shown, side));
    cJSON_AddNumberToObject(states, "differing", (double)shown_differing(shown));
    for (enum edit edit = CHANGED; edit < EDIT_COUNT; edit++)
        cJSON_AddNumberToObject(states, EDIT_NAMES[edit], (double)shown->alignment.counts[edit]);
    if (shown_differing(shown) > 0)
        cJSON_AddNumberToObject(json, "first", to_seconds(shown->first[ACTUAL].time));
    cJSON *details = cJSON_AddArrayToObject(json, "differences");
    for (int i = 0; i < shown->detail_count; i++)
        cJSON_AddItemToArray(details, cJSON_CreateString(shown->details[i].text));
    return json;
}
