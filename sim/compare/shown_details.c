/* How two appearances differ, in the terms of the display. */
#include "sim/chip/describe.h"
#include "sim/compare/shown.h"

#include <string.h>

struct scene *scene_of_state(const struct session *session, const struct state *state)
{
    struct scene *scene =
        scene_new(&session->chip->model, &session->chip->setup.conditions, session->board.panel);
    scene->clock_hz = state->clock_hz;
    scene_drive(scene, state->time, &state->drive,
                state->is_stalled ? state->stalled_at : NOT_STALLED);
    glass_settle(&scene->glass);
    return scene;
}

static void add_detail(struct shown *shown, const char *what, const char *actual,
                       const char *expected)
{
    if (shown->detail_count == MAX_SHOWN_DETAILS) {
        shown->details_left_out++;
        return;
    }
    line_add(&shown->details[shown->detail_count++], "at %s %s %s, expected %s",
             time_words(shown->first[ACTUAL].time).text, what, actual, expected);
}

static void describe_text(struct shown *shown, const struct session *session)
{
    const struct panel *panel = session->board.panel;
    struct scene *expected = scene_of_state(session, &shown->first[EXPECTED]);
    struct scene *actual = scene_of_state(session, &shown->first[ACTUAL]);
    for (int row = 0; row < panel->row_count; row++) {
        struct line texts[SIDES] = {{0}};
        line_add(&texts[EXPECTED], "\"%s\"", scene_read(expected, row).text);
        line_add(&texts[ACTUAL], "\"%s\"", scene_read(actual, row).text);
        if (strcmp(texts[EXPECTED].text, texts[ACTUAL].text) != 0)
            add_detail(shown, words_of("%s reads", panel->rows[row]).text, texts[ACTUAL].text,
                       texts[EXPECTED].text);
    }
    scene_free(expected);
    scene_free(actual);
}

static const char *const CLOCK_WORDS[] = {[CLOCK_RUNS] = "running",
                                          [CLOCK_IS_STOPPED] = "stopped (DC on the glass)",
                                          [CLOCK_IS_ABSENT] = "absent (there is no OSC wire)"};

static void describe_settings_that_differ(struct shown *shown, const struct model *model)
{
    const struct settings *was = &shown->first[EXPECTED].drive.settings;
    const struct settings *is = &shown->first[ACTUAL].drive.settings;
    for (int i = 0; i < SETTING_COUNT; i++)
        if (was->of[i] != is->of[i] && setting_matters(model, was, i) &&
            setting_matters(model, is, i))
            add_detail(shown, words_of("%s is", setting_key(i).text).text,
                       setting_value(i, is->of[i]).text, setting_value(i, was->of[i]).text);
}

void shown_describe(struct shown *shown, const struct session *session,
                    const struct appearance pair[SIDES])
{
    const struct model *model = &session->chip->model;
    const struct visible *was = &pair[EXPECTED].visible;
    const struct visible *is = &pair[ACTUAL].visible;
    int duty = pair[ACTUAL].state.drive.settings.of[SET_DUTY];

    if (was->clock != is->clock && was->enabled == is->enabled)
        add_detail(shown, "the clock is", CLOCK_WORDS[is->clock], CLOCK_WORDS[was->clock]);
    if (session->board.panel)
        describe_text(shown, session);
    if (was->enabled != is->enabled) {
        add_detail(shown, "the chip is", enable_words(model->part, is->enabled).text,
                   enable_words(model->part, was->enabled).text);
        return;
    }
    describe_settings_that_differ(shown, model);
    for (int port = 1; port <= MAX_PORTS; port++)
        if (was->ports[port] != is->ports[port])
            add_detail(shown, words_of("P%d is", port).text, duty_words(is->ports[port]).text,
                       duty_words(was->ports[port]).text);
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        if (was->segments[i] != is->segments[i])
            add_detail(shown, words_of("%s is", segment_words(model, duty, i + 1).text).text,
                       bit_words(is->segments[i]), bit_words(was->segments[i]));
}
