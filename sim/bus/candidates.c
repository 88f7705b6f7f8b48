/* The channels that are worth trying as CE, CL or DI, each judged by itself. */
#include "sim/bus/candidates.h"

#include "sim/base/memory.h"

#include <stdlib.h>

enum { FEWEST_CLOCKS = ADDRESS_BITS + SHORTEST_DATA };

/*
 * Whether, for as long as a transfer, it mostly keeps to a width for its high times or for its low
 * ones. From one pulse to the next, a bit of data doubles or halves each more often than not.
 */
static bool has_steady_stretch(const struct channel_trace *trace, picoseconds blur)
{
    enum { FOR_A_LIKE_WIDTH = 2, AGAINST_A_JUMP = 3 };
    const picoseconds *at = trace->toggles;
    int scores[2] = {0};
    for (int i = 3; i < trace->count; i++) {
        picoseconds width = at[i] - at[i - 1];
        picoseconds before = at[i - 2] - at[i - 3];
        bool jumps = llabs(width - before) >= MAX(MIN(width, before), blur + 1);
        scores[i & 1] = MAX(scores[i & 1] + (jumps ? -AGAINST_A_JUMP : FOR_A_LIKE_WIDTH), 0);
        if (scores[i & 1] >= FOR_A_LIKE_WIDTH * (FEWEST_CLOCKS - 2))
            return true;
    }
    return false;
}

static picoseconds briefest_data(const struct channel_trace *clock)
{
    enum { SPAN = 2 * (SHORTEST_DATA - 1) };
    picoseconds briefest = NEVER;
    for (int i = SPAN; i < clock->count; i++)
        briefest = MIN(briefest, clock->toggles[i] - clock->toggles[i - SPAN]);
    return briefest;
}

static bool may_serve(const struct traces *traces, const struct wiring *wiring, int channel,
                      int wire)
{
    const struct capture *capture = traces->capture;
    const struct channel_trace *trace = &traces->of[channel];
    if (wire == WIRE_CL && trace->count < 2 * FEWEST_CLOCKS)
        return false;
    if (wiring->basis[wire] != UNSETTLED)
        return capture->channels[wiring->channels[wire]].same_as == channel;
    /* A CE that never moves can be known only by its name. */
    if (trace->count == 0 && (wire != WIRE_CE || trace->last == BIT_UNDEFINED ||
                              traces->is_design || !name_fit(&capture->channels[channel], wire)))
        return false;
    return !wiring_uses(wiring, capture, channel) &&
           (wire != WIRE_CL || !traces->is_design ||
            has_steady_stretch(trace, capture->sample_period));
}

static bool are_copies(const struct channel_trace *a, const struct channel_trace *b, int wire)
{
    return a->digest == b->digest && a->count == b->count && a->first == b->first &&
           a->until == b->until && a->inverted[wire] == b->inverted[wire];
}

static void find_originals(struct candidates *candidates, int wire)
{
    size_t size = 2 * (size_t)candidates->count;
    const struct channel_trace **table = allocate(size, sizeof(void *));
    for (int i = 0; i < candidates->count; i++) {
        const struct channel_trace *trace = candidates->list[i].trace;
        size_t slot = trace->digest % size;
        while (table[slot] && !are_copies(table[slot], trace, wire))
            slot = (slot + 1) % size;
        if (!table[slot])
            table[slot] = trace;
        candidates->list[i].original = table[slot]->channel;
    }
    free((void *)table);
}

void list_candidates(struct candidates *candidates, const struct traces *traces,
                     const struct wiring *wiring, int wire)
{
    candidates->count = 0;
    for (int i = 0; i < traces->capture->channel_count; i++)
        if (may_serve(traces, wiring, i, wire))
            *APPEND(candidates->list, candidates->count) = (struct candidate){
                &traces->of[i], i, wire == WIRE_CL ? briefest_data(&traces->of[i]) : 0};
    find_originals(candidates, wire);
}
