/* Putting each settled state, key press and change of clock into words. */
#include "sim/report/history.h"

#include "sim/chip/describe.h"

#include <string.h>

/* Firmware polls a held key faster than this, and a person cannot press twice so fast. */
#define SAME_PRESS (100 * MILLISECOND)

enum { SHORT_LIST = 32 };

static void add_line(struct history *history, picoseconds time, const struct line *what)
{
    if (what->length == 0 || history->count++ >= HISTORY_LENGTH)
        return;
    history->times[history->count - 1] = time;
    history->lines[history->count - 1] = *what;
    history->states[history->count - 1] = history->before;
}

static void describe_text(struct history *history, struct line *what, const struct state *state)
{
    struct scene *scene = &history->scene;
    scene->clock_hz = state->clock_hz;
    scene_drive(scene, state->time, &state->drive, NOT_STALLED);
    scene_settle(scene);
    struct line text = {0};
    for (int row = 0; row < scene->panel->row_count; row++) {
        struct line reading = scene_read(scene, row);
        struct line item = {0};
        line_add(&item, "%s \"%s\"", scene->panel->rows[row], reading.text);
        bool was_so = history->text_before.length
                          ? strstr(history->text_before.text, item.text) != NULL
                          : !reading.length;
        if (!was_so)
            line_item(what, "%s", item.text);
        line_item(&text, "%s", item.text);
    }
    history->text_before = text;
}

/* A panel's text says more than a list of bits, unless the list is short and all there is. */
static void describe_picture(struct history *history, struct line *what, const struct state *state)
{
    const struct panel *panel = history->session->board.panel;
    bool has_text = panel && panel->row_count > 0;
    size_t length = what->length;
    struct line bits = {0};
    if (has_text)
        describe_text(history, what, state);
    describe_display_change(&bits, history->before.drive.display, state->drive.display);
    if (bits.length > 0 && (!has_text || (what->length == length && bits.length < SHORT_LIST)))
        line_item(what, "%s", bits.text);
}

static void on_settled(void *context, const struct state *state)
{
    struct history *history = context;
    const struct model *model = &history->session->chip->model;
    const struct drive *before = &history->before.drive;
    if (drives_are_equal(before, &state->drive))
        return;
    struct line what = {0};
    if (history->count >= HISTORY_LENGTH) {
        history->count++;
    } else {
        if (before->enabled != state->drive.enabled)
            line_item(&what, "%s", enable_words(model->part, state->drive.enabled).text);
        describe_settings(&what, model, &before->settings, &state->drive.settings, state->clock_hz);
        describe_picture(history, &what, state);
    }
    history->before = *state;
    add_line(history, state->time, &what);
}

static void on_transfer(void *context, const struct transfer_event *event)
{
    struct history *history = context;
    if (event->outcome != KEYS_READ || !event->keys_are_known)
        return;
    if (event->keys != history->keys_before ||
        event->frame->end - history->last_read > SAME_PRESS) {
        struct line what = {0};
        settler_flush(&history->settler);
        line_add(&what, "key read: ");
        describe_keys(&what, event->keys);
        add_line(history, event->frame->end, &what);
    }
    history->keys_before = event->keys;
    history->last_read = event->frame->end;
}

static void on_clock(void *context)
{
    struct history *history = context;
    const struct chip *chip = history->settler.chip;
    int frame = chip->drive.settings.of[SET_FRAME];
    double hz = chip_clock_hz(chip);
    if (frame <= 0 || hz == history->settler.latest.clock_hz)
        return;
    settler_flush(&history->settler);
    struct line what = {0};
    line_add(&what, "clock %s, %s", hertz_words(hz).text, setting_words(SET_FRAME, frame, hz).text);
    add_line(history, chip->now, &what);
    history->settler.latest.clock_hz = hz;
}

void history_start(struct history *history, struct session *session, picoseconds settle_time)
{
    history->session = session;
    history->before.drive = session->chip->drive;
    if (session->source.samples_left > 0 && !session->chip->model.part->resets_itself)
        history->before.drive.enabled = wire_level(session->source.samples[0].wires, WIRE_INH);
    history->last_read = LONG_AGO;
    history->scene.skips_motion = true;
    if (session->board.panel)
        scene_start(&history->scene, &session->chip->model, &session->chip->setup.conditions,
                    session->board.panel);
    history->settler = (struct settler){session->chip, settle_time, on_settled, history};
    history->listener =
        (struct listener){.context = history, .on_transfer = on_transfer, .on_clock = on_clock};
    settler_start(&history->settler);
    chip_listen(session->chip, &history->listener);
}

void history_finish(struct history *history)
{
    settler_flush(&history->settler);
}
