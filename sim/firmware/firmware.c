/* Running firmware on its core, and keeping a tape of what it does. */
#include "sim/firmware/firmware.h"

#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { LONGEST_TAPE = 1 << 21, SERIAL_CHANNEL = -1 };

picoseconds cycle_time(const struct firmware *firmware, int64_t cycle)
{
    int64_t hertz = firmware->setup.hertz;
    if (firmware->period)
        return cycle * firmware->period;
    int64_t rest = cycle % hertz;
    return cycle / hertz * SECOND + rest * (SECOND / hertz) + rest * (SECOND % hertz) / hertz;
}

/* The first that is not before a time. */
static int64_t cycle_at(const struct firmware *firmware, picoseconds time)
{
    int64_t cycle = (int64_t)floor(to_seconds(time) * firmware->setup.hertz) - 1;
    while (cycle_time(firmware, cycle) < time)
        cycle++;
    return cycle;
}

bool firmware_restart(struct firmware *firmware, bool afresh)
{
    struct firmware_run *run = &firmware->run;
    firmware->serial.size = 0;
    if (run->core && run->tape.is_whole && (!afresh || run->now == 0)) {
        run->tape.next = 0;
        run->reached = 0;
        return true;
    }
    core_stop(run->core);
    free(run->tape.edges);
    *run = (struct firmware_run){.tape.is_whole = true};
    run->core =
        core_start(&firmware->setup, &firmware->image, &run->description, firmware->capture->error);
    return run->core != NULL;
}

bool firmware_begin(struct firmware *firmware, bool afresh)
{
    enum { MOST_OVERSHOOT = 8 }; /* cycles: a run ends with a whole instruction */
    const struct firmware_run *run = &firmware->run;
    bool is_too_far = run->now - cycle_time(firmware, MOST_OVERSHOOT) > firmware->until;
    return firmware_restart(firmware, afresh || run->is_meddled_with || is_too_far);
}

/* Returns the time of the next. */
static picoseconds apply_stimuli(struct firmware *firmware)
{
    struct firmware_run *run = &firmware->run;
    for (; run->next_stimulus < firmware->stimuli.count; run->next_stimulus++) {
        const struct stimulus *stimulus = &firmware->stimuli.list[run->next_stimulus];
        const struct mcu_request *request = &stimulus->request;
        if (stimulus->time > run->now)
            return stimulus->time;
        core_ask(run->core, request->verb, request->index, request->value);
    }
    return NEVER;
}

static void note_listening(struct firmware_run *run)
{
    const struct mcu_status *status = &run->status;
    for (int port = 0; port < MCU_PORTS; port++) {
        run->listened.ports[port] |= status->polled.ports[port] | status->interrupting.ports[port];
        for (int i = 0; status->tested.ports[port] >> i; i++)
            if ((status->tested.ports[port] & status->polled.ports[port]) >> i & 1)
                run->tested_at[8 * port + i] = run->now;
    }
    for (int i = 0; status->converted >> i; i++)
        if (status->converted >> i & 1) {
            run->converted_at[i] = run->now;
            run->millivolts[i] = status->millivolts[i];
        }
}

static void take_event(struct firmware *firmware, struct mcu_event event, int64_t cycle)
{
    struct firmware_run *run = &firmware->run;
    struct tape *tape = &run->tape;
    picoseconds time = cycle_time(firmware, cycle);
    if (event.source < MCU_PINS) {
        tape->edges[tape->count++] =
            (struct edge){time, firmware->channel_of[event.source], event.value != 0};
        run->edge_counts[event.source]++;
    } else if (event.source == SERIAL_OUTPUT) {
        tape->edges[tape->count++] = (struct edge){time, SERIAL_CHANNEL, (uint8_t)event.value};
    } else if (run->remark_count < COUNT_OF(firmware->remarks)) {
        firmware->remarks[run->remark_count++] =
            (struct remark){(enum mcu_remark)(event.source - FIRST_REMARK), event.value, time};
    }
}

static void record(struct firmware *firmware, picoseconds limit)
{
    struct firmware_run *run = &firmware->run;
    struct tape *tape = &run->tape;
    tape->is_whole &= tape->count < LONGEST_TAPE;
    if (!tape->is_whole)
        tape->count = tape->next = 0;

    picoseconds next_stimulus = apply_stimuli(firmware);
    limit = MIN(MIN(limit, next_stimulus), run->now + firmware_stride(firmware));
    int64_t cycle = run->status.cycle;
    core_run(run->core, cycle_at(firmware, limit), &run->status, firmware->events);
    run->now = cycle_time(firmware, run->status.cycle);
    note_listening(run);
    size_t needed = tape->count + (size_t)run->status.event_count;
    if (needed > tape->room) {
        tape->room = 2 * needed;
        tape->edges = reallocate(tape->edges, tape->room, sizeof *tape->edges);
    }
    for (int i = 0; i < run->status.event_count; i++) {
        cycle += firmware->events[i].delay;
        take_event(firmware, firmware->events[i], cycle);
    }
}

size_t firmware_step(struct firmware *firmware, picoseconds limit)
{
    struct firmware_run *run = &firmware->run;
    struct tape *tape = &run->tape;
    if (tape->next == tape->count && run->now < limit && !run->status.fault)
        record(firmware, limit);

    size_t count = 0;
    for (; tape->next < tape->count && count < EDGE_BATCH; tape->next++) {
        struct edge edge = tape->edges[tape->next];
        if (edge.time > limit)
            break;
        if (edge.channel != SERIAL_CHANNEL)
            firmware->capture->edges[count++] = edge;
        else if (!run->is_branch)
            serial_log_add(&firmware->serial, (char)edge.level);
    }
    run->reached =
        count == EDGE_BATCH ? firmware->capture->edges[count - 1].time : MIN(run->now, limit);
    return count;
}

bool firmware_has_crashed(const struct firmware *firmware)
{
    const struct firmware_run *run = &firmware->run;
    return run->status.fault && run->reached >= run->now && run->tape.next == run->tape.count;
}

void firmware_branch(struct firmware *firmware, struct firmware_run *saved)
{
    *saved = firmware->run;
    firmware->run.tape = (struct tape){0};
    firmware->run.is_branch = true;
    core_ask(saved->core, MCU_BRANCH, 0, 0);
}

void firmware_return(struct firmware *firmware, const struct firmware_run *saved)
{
    core_ask(saved->core, MCU_RETURN, 0, 0);
    free(firmware->run.tape.edges);
    firmware->run = *saved;
}

void firmware_prod(struct firmware *firmware, bit level)
{
    struct firmware_run *run = &firmware->run;
    for (int pin = 0; pin < MCU_PINS; pin++)
        if (has_pin(&run->listened, pin))
            firmware_drive(firmware, pin, level);
}

void firmware_drive(struct firmware *firmware, int pin, bit level)
{
    uint8_t *levels = &firmware->run.status.levels.ports[pin / 8];
    firmware->run.is_meddled_with = true;
    *levels = (uint8_t)((*levels & ~(1 << pin % 8)) | level << pin % 8);
    core_ask(firmware->run.core, MCU_DRIVE, pin, (int64_t)level * firmware->setup.millivolts);
}

void firmware_set_analog(struct firmware *firmware, int input, int millivolts)
{
    firmware->run.millivolts[input] = millivolts;
    core_ask(firmware->run.core, MCU_DRIVE, firmware->run.description.analog_pins[input],
             millivolts);
}

void firmware_send(struct firmware *firmware, const char *text)
{
    for (; *text && firmware->run.description.has_serial; text++)
        core_ask(firmware->run.core, MCU_SEND, 0, (uint8_t)*text);
}
