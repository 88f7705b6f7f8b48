/* From a run's settled states to the appearances that differ from the one before. */
#include "sim/compare/shown_side.h"

#include "sim/base/bytes.h"
#include "sim/base/memory.h"
#include "sim/chip/describe.h"

#include <stdlib.h>
#include <string.h>

/* A level that INH takes this soon, with no data yet, is the level that it starts with. */
#define RESET_TIME MILLISECOND

/* The padding is zeroed too, so that appearances can be compared as bytes. */
static void find_visible(struct visible *visible, const struct chip *chip,
                         const struct state *state)
{
    const struct model *model = &chip->model;
    const struct drive *drive = &state->drive;
    const int16_t *of = drive->settings.of;
    memset(visible, 0, sizeof *visible);
    visible->enabled = drive->enabled;
    if (drive->enabled != 1)
        return;
    if (drive_is_running(drive) && of[SET_EXTERNAL_CLOCK] == 1 && !(chip->setup.wired & WIRE(OSC)))
        visible->clock = CLOCK_IS_ABSENT;
    else if (state->is_stalled)
        visible->clock = CLOCK_IS_STOPPED;
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        if (setting_matters(model, &drive->settings, setting))
            visible->settings.of[setting] = of[setting];

    bool is_lit = of[SET_DUTY] > 0 && of[SET_BLANK] != 1 && of[SET_POWER_SAVE] != 1;
    for (int pin = 0; pin < model->pinout.count; pin++) {
        int port = model->pinout.pins[pin].port;
        if (port) {
            double duty = port_duty(model, drive, pin);
            visible->ports[port] = isnan(duty) ? -1 : duty;
        }
        if (is_lit && pin_role(model, &drive->settings, pin) == ROLE_SEGMENT) {
            int first = model->pinout.first_d[of[SET_DUTY]][pin] - 1;
            memcpy(visible->segments + first, drive->display + first, (size_t)of[SET_DUTY]);
        }
    }
}

static const char *bytes_of(const struct appearance *appearance)
{
    return (const char *)&appearance->visible;
}

bool look_alike(const struct appearance *a, const struct appearance *b)
{
    return memcmp(bytes_of(a), bytes_of(b), sizeof a->visible) == 0;
}

uint64_t appearance_key(const struct appearance *appearance)
{
    const char *end = bytes_of(appearance) + sizeof appearance->visible;
    uint64_t hash = HASH_START;
    for (const char *at = bytes_of(appearance); at != end; at++)
        hash = hash_step(hash, (uint8_t)*at);
    return hash;
}

static void on_settled(void *context, const struct state *state)
{
    struct shown_side *side = context;
    const struct chip *chip = side->session->chip;
    struct appearance next = {.state = *state};
    find_visible(&next.visible, chip, state);
    if (look_alike(&next, &side->newest) ||
        (state->is_before_data && state->time - chip->setup.start < RESET_TIME))
        return;
    if (state->time <= side->from)
        side->queued = 0;
    memcpy(&side->newest, &next, sizeof next);
    memcpy(APPEND(side->queue, side->queued), &next, sizeof next);
}

static void on_inputs(void *settler, const struct sample *samples, size_t count)
{
    (void)samples;
    (void)count;
    settler_watch_clock(settler);
}

void shown_side_open(struct shown_side *side, struct session *session, picoseconds from,
                     picoseconds settle_time)
{
    memset(side, 0, sizeof *side);
    side->session = session;
    side->from = from;
    side->settler = (struct settler){session->chip, settle_time, on_settled, side};
    side->listener = (struct listener){.context = &side->settler, .on_inputs = on_inputs};
    settler_start(&side->settler);
    chip_listen(session->chip, &side->listener);
}

void shown_side_close(struct shown_side *side)
{
    chip_unlisten(side->session->chip, &side->settler.listener);
    chip_unlisten(side->session->chip, &side->listener);
    free(side->queue);
}

const struct appearance *shown_side_peek(struct shown_side *side)
{
    while (!side->has_ended && (side->queued == 0 || side->newest.state.time <= side->from)) {
        side->has_ended = !board_step(&side->session->board, NEVER);
        if (side->has_ended && session_finish(side->session)) {
            settler_watch_clock(&side->settler);
            settler_flush(&side->settler);
        }
    }
    return side->queued ? &side->queue[side->taken] : NULL;
}

void shown_side_pop(struct shown_side *side)
{
    if (++side->taken == side->queued)
        side->taken = side->queued = 0;
}
