/* Records the toggles of the wanted channels, and says when they are due another look. */
#include "sim/bus/traces.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* In toggles. Half of ROOM is 60 transfers of CL, and ROOM_IN_DESIGN is a refresh of any part. */
enum { ROOM = 1 << 15, ROOM_IN_DESIGN = 1 << 11, FIRST_LOOK = 1 << 14 };

#define LIVE_LOOK (100 * MILLISECOND)

void traces_open(struct traces *traces, struct capture *capture, const struct wiring *wiring)
{
    *traces = (struct traces){.capture = capture,
                              .glitch = MAX(wiring->glitch, 1),
                              .of = allocate((size_t)capture->channel_count, sizeof *traces->of),
                              .start = NEVER};
    for (int i = 0; i < capture->channel_count; i++) {
        struct channel_trace *trace = &traces->of[i];
        *trace = (struct channel_trace){.channel = i,
                                        .last = BIT_UNDEFINED,
                                        .from = LONG_AGO,
                                        .until = NEVER,
                                        .shortest = NEVER};
        for (int wire = 0; wire <= WIRE_DI; wire++)
            trace->inverted[wire] = wiring_inverts(wiring, &capture->channels[i], wire);
    }
    traces->is_over = !capture_restart(capture, false);
}

void traces_close(struct traces *traces)
{
    for (int i = 0; i < traces->moving_count; i++) {
        free(traces->moving[i]->toggles);
        if (traces->moving[i]->dropped)
            free(traces->moving[i]->dropped->times);
        free(traces->moving[i]->dropped);
    }
    free((void *)traces->moving);
    free(traces->of);
}

static int count_until(const picoseconds *times, int count, picoseconds time)
{
    if (count == 0 || times[count - 1] <= time)
        return count;
    /* A choice of pointer, not a branch, since no processor could predict it. */
    const picoseconds *low = times;
    for (; count > 1; count -= count / 2)
        low = low[count / 2 - 1] <= time ? low + count / 2 : low;
    return (int)(low - times);
}

int toggles_until(const struct channel_trace *trace, picoseconds time)
{
    return count_until(trace->toggles, trace->count, time);
}

int dropped_until(const struct channel_trace *trace, picoseconds time)
{
    return trace->dropped ? count_until(trace->dropped->times, trace->dropped->count, time) : 0;
}

static void add_toggle(struct traces *traces, struct channel_trace *trace, picoseconds time)
{
    if (!trace->toggles) {
        // NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers
        *APPEND(traces->moving, traces->moving_count) = trace;
        traces->is_design = traces->moving_count > MOST_PROBES;
    }
    *APPEND(trace->toggles, trace->count) = time;
    trace->has_news = true;
    trace->moves++;
    traces->recorded++;
    if (traces->is_design && trace->count >= ROOM_IN_DESIGN) {
        trace->until = time;
        traces->capture->channels[trace->channel].wanted = false;
    } else if (trace->count >= ROOM) {
        traces->is_full = true;
    }
}

/* A pulse with no width, as between a simulator's delta cycles, reaches no pin at all. */
static void drop_pulse(struct traces *traces, struct channel_trace *trace, picoseconds width)
{
    trace->count--;
    if (width == 0 || traces->is_design)
        return;
    if (!trace->dropped) {
        trace->dropped = NEW(struct dropped);
        trace->dropped->all.narrowest = NEVER;
    }
    struct dropped *dropped = trace->dropped;
    dropped->all = (struct glitches){dropped->all.count + 1, MIN(dropped->all.narrowest, width),
                                     MAX(dropped->all.widest, width)};
    *APPEND(dropped->times, dropped->count) = trace->toggles[trace->count];
    traces->is_full |= dropped->count >= ROOM;
}

static void record(struct traces *traces, struct edge edge)
{
    struct channel_trace *trace = &traces->of[edge.channel];
    if (edge.level == BIT_UNDEFINED || edge.level == trace->last ||
        !traces->capture->channels[edge.channel].wanted)
        return;
    picoseconds width = trace->count > 0 ? edge.time - trace->toggles[trace->count - 1] : NEVER;
    if (trace->last == BIT_UNDEFINED) {
        trace->first = edge.level;
    } else if (width < traces->glitch) {
        drop_pulse(traces, trace, width);
    } else {
        trace->shortest = MIN(trace->shortest, width);
        add_toggle(traces, trace, edge.time);
    }
    trace->last = edge.level;
    trace->digest = (trace->digest + (uint64_t)edge.time) * UINT64_C(0x9E3779B97F4A7C15);
    trace->digest ^= trace->digest >> 32;
}

/* Returns how many have gone. */
static int keep_later_half(picoseconds *times, int *count)
{
    int gone = MAX(*count - ROOM / 2, 0);
    *count -= gone;
    if (gone > 0)
        memmove(times, times + gone, (size_t)*count * sizeof *times);
    return gone;
}

static void forget_the_earliest(struct channel_trace *trace)
{
    if (trace->count > ROOM / 2)
        trace->from = trace->toggles[trace->count - ROOM / 2 - 1];
    trace->first ^= (bit)(keep_later_half(trace->toggles, &trace->count) & 1);
    if (trace->dropped)
        keep_later_half(trace->dropped->times, &trace->dropped->count);
}

/* The looks grow apart, so that together they cost little more than the last. */
static bool is_look_due(const struct traces *traces)
{
    picoseconds since_look = traces->capture->end - traces->time_of_look;
    if ((is_live(traces->capture) || is_costly(traces->capture)) && since_look >= LIVE_LOOK)
        return true;
    if (traces->is_design)
        return traces->recorded >= FIRST_LOOK && since_look > traces->time_of_look - traces->start;
    return traces->is_full || traces->recorded >= MAX(FIRST_LOOK, 2 * traces->recorded_at_look);
}

bool traces_extend(struct traces *traces)
{
    struct capture *capture = traces->capture;
    if (traces->is_over)
        return false;
    for (int i = 0; i < traces->moving_count; i++) {
        struct channel_trace *trace = traces->moving[i];
        trace->has_news = false;
        if (traces->is_full)
            forget_the_earliest(trace);
    }
    traces->is_full = false;

    size_t count = 0;
    while ((count = capture_read(capture))) {
        if (traces->start == NEVER)
            traces->start = traces->time_of_look = capture->edges[0].time;
        for (size_t i = 0; i < count; i++)
            record(traces, capture->edges[i]);
        if (is_look_due(traces))
            break;
    }
    traces->is_waiting = count == 0 && capture_is_waiting(capture);
    traces->is_over = count == 0 && !traces->is_waiting;
    traces->recorded_at_look = traces->recorded;
    traces->time_of_look = capture->end;
    return !failed(capture->error);
}
