/* Comparisons, as text and as JSON. */
#include "frontends/cli/commands.h"

#include <inttypes.h>

static const char *const SIDE_NAMES[SIDES] = {"expected", "actual"};

void print_wave_verdict(FILE *file, const struct waves *waves)
{
    const struct track *first = waves_first(waves);
    struct line overhang = {0};
    if (!waves_differ(waves))
        fprintf(file, "The waveforms are equal (%d signal%s).\n", waves->track_count,
                plural(waves->track_count));
    else
        fprintf(file, "The waveforms differ%s%s\n", first ? ": " : ".",
                first ? track_difference(first).text : "");
    for (int i = 0; i < waves->track_count; i++) {
        const struct track *track = &waves->tracks[i];
        if (track->differences > 0)
            fprintf(file, "  %-10s %7" PRId64 " difference%s, first %s\n", track->name,
                    track->differences, plural(track->differences), track_difference(track).text);
        else if (!track->present[EXPECTED] || !track->present[ACTUAL])
            fprintf(file, "  %-10s only on the %s side\n", track->name,
                    SIDE_NAMES[track->present[ACTUAL]]);
    }
    if (waves_overhang(waves, &overhang))
        fprintf(file, "  %s\n", overhang.text);
}

cJSON *wave_verdict_json(const struct waves *waves)
{
    cJSON *verdict = new_report();
    const struct track *first = waves_first(waves);
    struct line overhang = {0};
    cJSON_AddBoolToObject(verdict, "equal", !waves_differ(waves));
    if (first)
        cJSON_AddStringToObject(verdict, "message", track_difference(first).text);
    if (waves_overhang(waves, &overhang))
        cJSON_AddStringToObject(verdict, "length", overhang.text);

    cJSON *signals = cJSON_AddArrayToObject(verdict, "signals");
    cJSON *only[SIDES] = {cJSON_AddArrayToObject(verdict, "only_expected"),
                          cJSON_AddArrayToObject(verdict, "only_actual")};
    for (int i = 0; i < waves->track_count; i++) {
        const struct track *track = &waves->tracks[i];
        if (!track->present[EXPECTED] || !track->present[ACTUAL])
            cJSON_AddItemToArray(only[track->present[ACTUAL]], cJSON_CreateString(track->name));
        if (track->differences == 0)
            continue;
        cJSON *signal = cJSON_CreateObject();
        cJSON_AddStringToObject(signal, "name", track->name);
        cJSON_AddNumberToObject(signal, "count", (double)track->differences);
        cJSON_AddNumberToObject(signal, "first", to_seconds(track->first));
        cJSON_AddItemToArray(signals, signal);
    }
    return verdict;
}

void print_shown_verdict(FILE *file, const struct shown_verdict *verdict)
{
    const int64_t *states = verdict->states;
    if (verdict->differing == 0) {
        fprintf(file, "What is shown is equal (%" PRId64 " state%s).\n", states[ACTUAL],
                plural(states[ACTUAL]));
        return;
    }
    fprintf(file, "What is shown differs in %" PRId64 " of %" PRId64 " state%s", verdict->differing,
            states[ACTUAL], plural(states[ACTUAL]));
    if (states[ACTUAL] != states[EXPECTED])
        fprintf(file, " (%" PRId64 " expected)", states[EXPECTED]);
    fputs(". The first:\n", file);
    for (int i = 0; i < verdict->detail_count; i++)
        fprintf(file, "  %s\n", verdict->details[i].text);
    if (verdict->details_left_out > 0)
        fprintf(file, "  and %d more\n", verdict->details_left_out);
}

cJSON *shown_verdict_json(const struct shown_verdict *verdict)
{
    cJSON *json = new_report();
    cJSON_AddBoolToObject(json, "equal", verdict->differing == 0);
    cJSON *states = cJSON_AddObjectToObject(json, "states");
    for (int side = 0; side < SIDES; side++)
        cJSON_AddNumberToObject(states, SIDE_NAMES[side], (double)verdict->states[side]);
    cJSON_AddNumberToObject(states, "differing", (double)verdict->differing);
    if (verdict->differing > 0)
        cJSON_AddNumberToObject(json, "first", to_seconds(verdict->first[ACTUAL].time));
    cJSON *details = cJSON_AddArrayToObject(json, "differences");
    for (int i = 0; i < verdict->detail_count; i++)
        cJSON_AddItemToArray(details, cJSON_CreateString(verdict->details[i].text));
    return json;
}
