/* Each sample is held until its changes have lasted, and a change that does not is taken back. */
#include "sim/bus/glitch_filter.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

static void release(struct glitch_filter *filter, picoseconds now)
{
    while (filter->passed < filter->count &&
           now - filter->queue[filter->passed].time >= filter->width)
        filter->settled = filter->queue[filter->passed++].wires;
}

/* A wire has one change in hand at most, so without it the wire is at its settled level. */
static void take_back(struct glitch_filter *filter, int wire)
{
    size_t kept = filter->passed;
    uint32_t previous = filter->settled;
    for (size_t i = filter->passed; i < filter->count; i++) {
        struct sample sample = filter->queue[i];
        sample.wires = with_wire(sample.wires, wire, wire_level(filter->settled, wire));
        if (sample.wires != previous)
            filter->queue[kept++] = sample;
        previous = sample.wires;
    }
    filter->count = kept;
}

static uint32_t latest_wires(const struct glitch_filter *filter)
{
    return filter->count > filter->passed ? filter->queue[filter->count - 1].wires
                                          : filter->settled;
}

static void hold(struct glitch_filter *filter, struct sample sample)
{
    uint32_t moved = sample.wires ^ latest_wires(filter);
    uint32_t in_hand = latest_wires(filter) ^ filter->settled;
    for (int wire = 0; in_hand && wire < WIRE_COUNT; wire++)
        if (moved & SAMPLE_MASK(wire) && in_hand & SAMPLE_MASK(wire) &&
            !(filter->spared >> wire & 1))
            take_back(filter, wire);
    if (sample.wires != latest_wires(filter))
        filter->queue[filter->count++] = sample;
}

size_t glitch_filter_pass(struct glitch_filter *filter, const struct sample **samples, size_t count,
                          bool is_last)
{
    filter->count -= filter->passed;
    if (filter->passed > 0)
        memmove(filter->queue, filter->queue + filter->passed, filter->count * sizeof **samples);
    filter->passed = 0;
    if (filter->count + count > filter->room) {
        filter->room = filter->count + count;
        filter->queue = reallocate(filter->queue, filter->room, sizeof **samples);
    }

    for (size_t i = 0; i < count; i++) {
        if (filter->has_started) {
            release(filter, (*samples)[i].time);
            hold(filter, (*samples)[i]);
        } else {
            filter->queue[filter->count++] = (*samples)[i];
            release(filter, NEVER);
            filter->has_started = true;
        }
    }
    if (is_last)
        release(filter, NEVER);
    *samples = filter->queue;
    return filter->passed;
}

void glitch_filter_close(struct glitch_filter *filter)
{
    free(filter->queue);
}
