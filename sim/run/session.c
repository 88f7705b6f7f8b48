#include "sim/run/session.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/bus/identify.h"
#include "sim/layout/model_file.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_KEY_PRESS (100 * MILLISECOND)

/* With listeners at work, a long wait is cut up so that a failed write is noticed soon. */
#define LONGEST_STEP SECOND

struct conditions conditions_from(const struct run_options *options, const struct part *part)
{
    struct conditions conditions = typical_conditions(part);
    conditions.fosc = llround(options->fosc);
    conditions.vdd = isnan(options->vdd) ? conditions.vdd : options->vdd;
    conditions.vlcd = isnan(options->vlcd) ? conditions.vlcd : options->vlcd;
    conditions.vlcd4 = isnan(options->vlcd4) ? conditions.vlcd4 : options->vlcd4;
    return conditions;
}

static int by_time(const void *a, const void *b)
{
    const struct key_change *first = a;
    const struct key_change *second = b;
    int order = (first->time > second->time) - (first->time < second->time);
    return order ? order : first->pressed - second->pressed;
}

static bool add_press(struct session *session, const char *press)
{
    struct words text = words_of("%s", press);
    char *from = strchr(text.text, '@');
    char *to = from ? strstr(from, "..") : NULL;
    if (from)
        *from++ = '\0';
    if (to)
        *to = '\0';
    int key = name_number(text.text, "KD");
    picoseconds down = 0;
    picoseconds up = 0;
    if (!from || key < 1 || key > KEY_COUNT || !parse_time(from, &down) ||
        (to && (!parse_time(to + 2, &up) || up <= down)))
        return fail(session->error,
                    "--press: '%s' is not a key from KD1 to KD30 and its times, as in "
                    "KD25@4.15s..4.32s or KD25@4.15s",
                    press);
    *APPEND(session->keys, session->key_count) = (struct key_change){down, key, true};
    *APPEND(session->keys, session->key_count) =
        (struct key_change){to ? up : down + USUAL_KEY_PRESS, key, false};
    return true;
}

static bool schedule_presses(struct session *session, const struct part *part)
{
    if (!session->options.presses)
        return true;
    if (!part->key_address)
        return fail(session->error, "--press: the %s scans no keys; leave that out", part->name);
    char *list = copy_text(session->options.presses);
    char *rest = list;
    for (const char *press = NULL; (press = next_item(&rest, ",")) && add_press(session, press);)
        continue;
    free(list);
    if (session->keys)
        qsort(session->keys, (size_t)session->key_count, sizeof *session->keys, by_time);
    return !failed(session->error);
}

/* Leaves the model without a part if that is in doubt. */
static bool choose_model(struct session *session, const struct part *given, struct model *model)
{
    const char *layout =
        session->options.layout ? session->options.layout : session->capture.layout;
    session->part_basis = "as given";
    if (!given && !layout) {
        if (!session->capture.part && session->panel)
            session->capture.part = session->panel->part;
        given = identify_part(&session->capture, &session->wiring, &session->doubt);
        session->part_basis =
            given == session->capture.part ? "as named in the files" : "from the traffic";
    }
    return !failed(session->error) &&
           ((!given && !layout) || model_load(model, given, layout, session->error));
}

static void peek(struct session *session)
{
    if (session->samples_left == 0)
        session->samples_left = bus_read(&session->reader, &session->samples);
}

static void power_on(struct session *session, const struct model *model)
{
    const int *channels = session->wiring.channels;
    struct chip_setup setup = {
        .conditions = conditions_from(&session->options, model->part),
        .start = MIN(session->samples_left ? session->samples[0].time : 0, session->options.until),
        .sample_period = session->capture.sample_period,
        .wired = (channels[WIRE_OSC] != NO_CHANNEL ? WIRE(OSC) : 0) |
                 (channels[WIRE_DO] != NO_CHANNEL && !session->keys ? WIRE(DO) : 0)};
    session->chip = NEW(struct chip);
    chip_power_on(session->chip, model, &setup);
    session->chip->diagnostics.muted = session->options.ignore;
    if (session->panel)
        session_scene(session);
}

static bool open_files(struct session *session, const char *path)
{
    struct run_options *options = &session->options;
    options->capture.chip = options->chip;
    options->capture.layout = options->layout;
    options->capture.panel = options->panel;
    if (!capture_open(&session->capture, path, &options->capture, session->error))
        return false;
    const char *panel = options->panel ? options->panel : session->capture.panel;
    session->panel = panel ? panel_load(panel, session->error) : NULL;
    return !failed(session->error);
}

bool session_open(struct session *session, const char *path, const struct run_options *options,
                  struct error *error)
{
    *session = (struct session){.options = *options, .error = error};
    struct capture *capture = &session->capture;
    struct wiring *wiring = &session->wiring;
    const struct part *given = options->chip ? choose_part(options->chip, error) : NULL;
    struct model *model = NEW(struct model);
    bool good = !failed(error) && open_files(session, path) &&
                wiring_start(wiring, capture, options->map, options->invert, options->glitch) &&
                wiring_find_bus(wiring, capture) && choose_model(session, given, model);
    if (good && model->part)
        good = schedule_presses(session, model->part) && find_side_wires(wiring, capture, model);
    else if (good)
        wiring_take_name(wiring, capture, WIRE_DO, NAME_IS_ALIAS);

    if (good && bus_reader_open(&session->reader, capture, wiring, NULL, 0, true))
        peek(session);
    if (!failed(error) && model->part)
        power_on(session, model);
    free(model);
    return !failed(error);
}

bool session_open_chip(struct session *session, const char *path, const struct run_options *options,
                       struct error *error)
{
    return session_open(session, path, options, error) &&
           (session->chip || fail(error, "%s", session->doubt.text));
}

void session_close(struct session *session)
{
    scene_free(session->scene);
    panel_free(session->panel);
    free(session->chip);
    free(session->keys);
    bus_reader_close(&session->reader);
    capture_close(&session->capture);
}

struct scene *session_scene(struct session *session)
{
    struct chip *chip = session->chip;
    if (!session->scene) {
        session->scene = scene_new(&chip->model, &chip->setup.conditions, session->panel);
        scene_follow(session->scene, chip);
    }
    return session->scene;
}

size_t session_take(struct session *session, picoseconds limit, const struct sample **samples)
{
    peek(session);
    size_t count = session->samples_left;
    while (count > 0 && session->samples[count - 1].time > limit)
        count--;
    *samples = session->samples;
    session->samples += count;
    session->samples_left -= count;
    return count;
}

static void press_due_keys(struct session *session)
{
    struct chip *chip = session->chip;
    for (; session->next_key < session->key_count &&
           session->keys[session->next_key].time <= chip->now;
         session->next_key++) {
        const struct key_change *change = &session->keys[session->next_key];
        uint32_t mask = 1U << (change->key - 1);
        chip_press(chip, chip->now, (chip->keys.pressed & ~mask) | (change->pressed ? mask : 0));
    }
}

bool session_step(struct session *session, picoseconds limit)
{
    struct chip *chip = session->chip;
    picoseconds until = session->options.until;
    picoseconds stop = MIN(limit, until);
    if (session->next_key < session->key_count)
        stop = MIN(stop, MAX(session->keys[session->next_key].time, chip->now));
    if (chip->next_event != NEVER)
        stop = MIN(stop, chip->now + LONGEST_STEP);

    const struct sample *samples = NULL;
    size_t count = session->over ? 0 : session_take(session, stop, &samples);
    chip_feed(chip, samples, count);
    if (count > 0 || session->over || failed(session->error))
        return count > 0;

    picoseconds end = until == NEVER && session->samples_left == 0 ? session->capture.end : until;
    chip_advance(chip, MAX(MIN(stop, end), chip->now));
    press_due_keys(session);
    session->over = chip->now >= end;
    return !session->over && chip->now < limit;
}

static void check_capture(struct session *session)
{
    const struct capture *capture = &session->capture;
    struct chip *chip = session->chip;
    if (capture->cut_short[0] && session->samples_left == 0)
        report(&chip->diagnostics, warning_of("truncated", 0, capture->end),
               "the capture is cut short: %s; the results go as far as the cut",
               capture->cut_short);
    const struct rivalry *rivalry = &session->wiring.rivalry;
    if (rivalry->exists)
        report(&chip->diagnostics, note_of("unsure-wire", 0, chip->setup.start),
               "%s could be '%.60s' or '%.60s', so neither is used; choose with --map %s=NAME",
               wire_name(rivalry->wire), capture->channels[rivalry->channels[0]].name,
               capture->channels[rivalry->channels[1]].name, wire_name(rivalry->wire));
    picoseconds pulse = chip->receiver.shortest_pulse;
    if (capture->rate > 0 && !capture->rate_is_guess && pulse < capture->sample_period * 3 / 2)
        report(&chip->diagnostics, warning_of("sample-rate", 0, chip->setup.start),
               "at %s some CL pulses are only one sample long, so clocks may have been missed; "
               "capture again at %s or more, or drop glitches with --glitch",
               hertz_words(capture->rate).text, hertz_words(4 * capture->rate).text);
}

bool session_finish(struct session *session)
{
    while (session_step(session, NEVER))
        continue;
    if (failed(session->error))
        return false;
    check_capture(session);
    chip_finish(session->chip, session->samples_left == 0 ? WARNING : NOTE);
    if (session->scene)
        scene_catch_up(session->scene);
    return true;
}
