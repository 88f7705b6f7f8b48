#include "sim/compare/shown.h"

#include "sim/base/memory.h"
#include "sim/chip/describe.h"

#include <stdlib.h>
#include <string.h>

/* A level that INH takes this soon, with no data yet, is the level that it starts with. */
#define RESET_TIME MILLISECOND

/* A state with everything taken out that cannot be seen. */
struct view {
    struct state state;
    struct settings settings;
    bit segments[MAX_DISPLAY_BITS];
    double ports[MAX_PORTS + 1]; /* negative if undefined */
};

struct side_run {
    struct session *session;
    struct settler settler;
    picoseconds from;
    struct view last;
    struct view *queue;
    int queued, taken;
    bool ended;
};

static struct view view_of(const struct model *model, const struct state *state)
{
    const struct drive *drive = &state->drive;
    const int16_t *of = drive->settings.of;
    struct view view = {.state = *state};
    if (drive->enabled != 1)
        return view;
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        if (setting_matters(model, &drive->settings, setting))
            view.settings.of[setting] = of[setting];

    bool is_lit = of[SET_DUTY] > 0 && of[SET_BLANK] != 1 && of[SET_POWER_SAVE] != 1;
    for (int pin = 0; pin < model->pinout.count; pin++) {
        int port = model->pinout.pins[pin].port;
        double duty = port ? port_duty(model, drive, pin) : 0;
        view.ports[port] = isnan(duty) ? -1 : duty;
        if (is_lit && pin_role(model, &drive->settings, pin) == ROLE_SEGMENT) {
            int first = model->pinout.first_d[of[SET_DUTY]][pin] - 1;
            memcpy(view.segments + first, drive->display + first, (size_t)of[SET_DUTY]);
        }
    }
    return view;
}

static bool look_alike(const struct view *a, const struct view *b)
{
    for (int port = 1; port <= MAX_PORTS; port++)
        if (a->ports[port] != b->ports[port])
            return false;
    return a->state.drive.enabled == b->state.drive.enabled &&
           memcmp(&a->settings, &b->settings, sizeof a->settings) == 0 &&
           memcmp(a->segments, b->segments, sizeof a->segments) == 0;
}

static void on_settled(void *context, const struct state *state)
{
    struct side_run *run = context;
    struct view view = view_of(&run->session->chip->model, state);
    picoseconds age = state->time - run->session->chip->setup.start;
    if (look_alike(&view, &run->last) || (state->is_before_data && age < RESET_TIME))
        return;
    if (state->time <= run->from)
        run->queued = 0;
    *APPEND(run->queue, run->queued) = run->last = view;
}

/* False at the end, where *view is left as the last. */
static bool next_view(struct side_run *run, struct view *view)
{
    if (run->taken == run->queued)
        run->taken = run->queued = 0;
    while (!run->ended && (run->queued == 0 || run->last.state.time <= run->from)) {
        run->ended = !board_step(&run->session->board, NEVER);
        if (run->ended && session_finish(run->session))
            settler_flush(&run->settler);
    }
    if (run->queued == 0)
        return false;
    *view = run->queue[run->taken++];
    return true;
}

struct scene *scene_of_state(const struct session *session, const struct state *state)
{
    struct scene *scene =
        scene_new(&session->chip->model, &session->chip->setup.conditions, session->board.panel);
    scene_drive(scene, state->time, &state->drive, NOT_STALLED);
    glass_settle(&scene->glass);
    return scene;
}

static void add_detail(struct shown_verdict *verdict, const char *what, const char *actual,
                       const char *expected)
{
    if (verdict->detail_count == MAX_SHOWN_DETAILS) {
        verdict->details_left_out++;
        return;
    }
    line_add(&verdict->details[verdict->detail_count++], "at %s %s %s, expected %s",
             time_words(verdict->first[ACTUAL].time).text, what, actual, expected);
}

static void describe_text(struct shown_verdict *verdict, const struct session *session)
{
    if (!session->board.panel)
        return;
    struct scene *expected = scene_of_state(session, &verdict->first[EXPECTED]);
    struct scene *actual = scene_of_state(session, &verdict->first[ACTUAL]);
    for (int row = 0; row < session->board.panel->row_count; row++) {
        struct line texts[SIDES] = {{0}};
        line_add(&texts[EXPECTED], "\"%s\"", scene_read(expected, row).text);
        line_add(&texts[ACTUAL], "\"%s\"", scene_read(actual, row).text);
        if (strcmp(texts[EXPECTED].text, texts[ACTUAL].text) != 0)
            add_detail(verdict, words_of("%s reads", session->board.panel->rows[row]).text,
                       texts[ACTUAL].text, texts[EXPECTED].text);
    }
    scene_free(expected);
    scene_free(actual);
}

static void describe(struct shown_verdict *verdict, const struct session *session,
                     const struct view *expected, const struct view *actual)
{
    const struct model *model = &session->chip->model;
    const struct drive *was = &expected->state.drive;
    const struct drive *is = &actual->state.drive;
    describe_text(verdict, session);
    if (was->enabled != is->enabled) {
        add_detail(verdict, "the chip is", enable_words(model->part, is->enabled).text,
                   enable_words(model->part, was->enabled).text);
        return;
    }
    for (int i = 0; i < SETTING_COUNT; i++)
        if (expected->settings.of[i] != actual->settings.of[i] &&
            was->settings.of[i] != is->settings.of[i] &&
            setting_matters(model, &was->settings, i) && setting_matters(model, &is->settings, i))
            add_detail(verdict, words_of("%s is", setting_key(i).text).text,
                       setting_value(i, is->settings.of[i]).text,
                       setting_value(i, was->settings.of[i]).text);
    for (int port = 1; port <= MAX_PORTS; port++)
        if (expected->ports[port] != actual->ports[port])
            add_detail(verdict, words_of("P%d is", port).text, duty_words(actual->ports[port]).text,
                       duty_words(expected->ports[port]).text);
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        if (expected->segments[i] != actual->segments[i])
            add_detail(
                verdict,
                words_of("%s is", segment_words(model, is->settings.of[SET_DUTY], i + 1).text).text,
                bit_words(actual->segments[i]), bit_words(expected->segments[i]));
}

static void note_difference(struct shown_verdict *verdict, const struct session *session,
                            struct view views[SIDES], const bool has[SIDES])
{
    if (verdict->differing++ > 0)
        return;
    /* A side that has ended goes on showing its last state. */
    if (!has[ACTUAL])
        views[ACTUAL].state.time = views[EXPECTED].state.time;
    verdict->first[EXPECTED] = views[EXPECTED].state;
    verdict->first[ACTUAL] = views[ACTUAL].state;
    describe(verdict, session, &views[EXPECTED], &views[ACTUAL]);
}

bool compare_shown(struct shown_verdict *verdict, struct session *sessions[SIDES], picoseconds from,
                   picoseconds settle_time)
{
    *verdict = (struct shown_verdict){0};
    const struct part *parts[SIDES] = {sessions[EXPECTED]->chip->model.part,
                                       sessions[ACTUAL]->chip->model.part};
    if (parts[EXPECTED] != parts[ACTUAL])
        return fail(sessions[ACTUAL]->error,
                    "one side is for the %s and the other for the %s; compare runs of one part, or "
                    "give --chip",
                    parts[EXPECTED]->name, parts[ACTUAL]->name);

    struct side_run *runs = allocate(SIDES, sizeof *runs);
    struct view *views = allocate(SIDES, sizeof *views);
    for (int side = 0; side < SIDES; side++) {
        runs[side] = (struct side_run){
            .session = sessions[side],
            .from = from,
            .settler = {sessions[side]->chip, settle_time, on_settled, &runs[side]}};
        settler_start(&runs[side].settler);
    }
    for (bool has[SIDES] = {true, true}; has[EXPECTED] || has[ACTUAL];) {
        for (int side = 0; side < SIDES; side++)
            verdict->states[side] += has[side] = next_view(&runs[side], &views[side]);
        if ((has[EXPECTED] || has[ACTUAL]) && !look_alike(&views[EXPECTED], &views[ACTUAL]))
            note_difference(verdict, sessions[ACTUAL], views, has);
    }
    for (int side = 0; side < SIDES; side++) {
        chip_unlisten(sessions[side]->chip, &runs[side].settler.listener);
        free(runs[side].queue);
    }
    free(runs);
    free(views);
    return !failed(sessions[EXPECTED]->error) && !failed(sessions[ACTUAL]->error);
}
