/* Merging edges into samples, and bridging gaps. */
#include "sim/bus/bus_reader.h"

#include "sim/base/memory.h"

#include <stdlib.h>

#define ALL_UNDEFINED 0xAAAAAAAAU

/* No writer stops this long in the middle of one moment's changes. */
enum { LONG_QUIET_MS = 60 };

static void route(struct bus_reader *reader, const struct wiring *wiring, int channel, int wire)
{
    struct channel *channels = reader->capture->channels;
    struct route *route = &reader->routes[channels[channel].same_as];
    bit low = wiring_inverts(wiring, &channels[channel], wire);
    *route = (struct route){
        ~SAMPLE_MASK(wire),
        {with_wire(0, wire, low), with_wire(0, wire, !low), with_wire(0, wire, BIT_UNDEFINED)}};
    channels[channels[channel].same_as].wanted = true;
    reader->pending.wires = with_wire(reader->pending.wires, wire, BIT_UNDEFINED);
}

bool bus_reader_open(struct bus_reader *reader, struct capture *capture,
                     const struct wiring *wiring, struct side_watch *watch, bool last)
{
    size_t most = EDGE_BATCH + (size_t)capture->channel_count + 1;
    *reader = (struct bus_reader){
        .capture = capture,
        .watch = watch,
        .routes = allocate((size_t)capture->channel_count, sizeof *reader->routes),
        .pending = {LONG_AGO, IDLE_WIRES},
        .known = ALL_UNDEFINED,
        .gap_start = NEVER,
        .filter = {wiring->glitch, wiring->finds_glitches ? WIRE(OSC) : 0},
        .merged = allocate(most, sizeof(struct sample)),
        .bridged = allocate(most + 1, sizeof(struct sample))};
    capture_want_all(capture, false);
    for (int i = 0; i < capture->channel_count; i++)
        reader->routes[i].keep = UINT32_MAX;
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        if (wiring->channels[wire] != NO_CHANNEL)
            route(reader, wiring, wiring->channels[wire], wire);
    if (watch)
        side_watch_restart(watch);
    return capture_restart(capture, last);
}

void bus_reader_close(struct bus_reader *reader)
{
    free(reader->routes);
    free(reader->merged);
    free(reader->bridged);
    glitch_filter_close(&reader->filter);
    *reader = (struct bus_reader){0};
}

/* An idle bus brings no later edge, so the time that has passed must show a sample complete. */
static size_t wait_for_more(struct bus_reader *reader)
{
    const struct capture *capture = reader->capture;
    reader->quiet_ms = MIN(reader->quiet_ms + capture->input.arrival.patience, LONG_QUIET_MS);
    if (reader->gave_pending || reader->pending.time == LONG_AGO ||
        (capture->end - reader->pending.time <= reader->filter.width &&
         reader->quiet_ms < LONG_QUIET_MS))
        return 0;
    reader->gave_pending = true;
    reader->merged[0] = reader->pending;
    return 1;
}

/* Edges at one time make one sample, which is held back until a later time shows it complete. */
static size_t merge(struct bus_reader *reader)
{
    size_t edge_count = capture_read(reader->capture);
    const struct edge *edges = reader->capture->edges;
    const struct route *routes = reader->routes;
    struct sample *out = reader->merged;
    struct sample pending = reader->pending;
    reader->is_waiting = edge_count == 0 && capture_is_waiting(reader->capture);
    if (reader->is_waiting)
        return wait_for_more(reader);
    if (reader->watch)
        side_watch_add_edges(reader->watch, edges, edge_count);
    reader->quiet_ms = 0;
    reader->gave_pending = false;
    if (edge_count == 0) {
        reader->ended = true;
        *out = pending;
        return pending.time != LONG_AGO;
    }
    if (pending.time == LONG_AGO)
        pending.time = edges[0].time;

    for (const struct edge *edge = edges; edge < edges + edge_count; edge++) {
        const struct route *route = &routes[edge->channel];
        /* No branch, since whether DI moves with CL is as good as random. */
        *out = pending;
        out += edge->time != pending.time;
        pending.time = edge->time;
        pending.wires = (pending.wires & route->keep) | route->set[edge->level];
    }
    reader->pending = pending;
    return (size_t)(out - reader->merged);
}

/*
 * Where an analyzer has no data for CE, CL or DI, it has none for the bus: all three are undefined,
 * which the receiver takes for a gap. Other wires keep their levels. A gap that never ends is
 * simply the end.
 */
static size_t bridge_gaps(struct bus_reader *reader, size_t merged_count)
{
    const uint32_t bus = SAMPLE_MASK(WIRE_CE) | SAMPLE_MASK(WIRE_CL) | SAMPLE_MASK(WIRE_DI);
    size_t count = 0;
    for (size_t i = 0; i < merged_count; i++) {
        struct sample sample = reader->merged[i];
        uint32_t lapsed = sample.wires & ~reader->known & ALL_UNDEFINED;
        if (lapsed & bus) {
            reader->gap_start = MIN(reader->gap_start, sample.time);
            continue;
        }
        if (reader->gap_start != NEVER)
            reader->bridged[count++] =
                (struct sample){reader->gap_start, (reader->known & ~bus) | (ALL_UNDEFINED & bus)};
        reader->gap_start = NEVER;
        lapsed |= lapsed >> 1;
        reader->known = (sample.wires & ~lapsed) | (reader->known & lapsed);
        reader->bridged[count++] = (struct sample){sample.time, reader->known};
    }
    return count;
}

size_t bus_read(struct bus_reader *reader, const struct sample **samples)
{
    size_t count = 0;
    *samples = reader->merged;
    reader->is_waiting = false;
    while (count == 0 && !reader->ended && !reader->is_waiting) {
        count = merge(reader);
        *samples = reader->merged;
        picoseconds time =
            count > 0 ? reader->merged[count - 1].time - reader->filter.width : LONG_AGO;
        if (reader->capture->gaps.begun) {
            count = bridge_gaps(reader, count);
            *samples = reader->bridged;
        } else if (count > 0) {
            reader->known = reader->merged[count - 1].wires;
        }
        if (reader->filter.width > 0)
            count = glitch_filter_pass(&reader->filter, samples, count,
                                       reader->ended || reader->gave_pending);
        if (reader->watch)
            side_watch_add_samples(reader->watch, *samples, count,
                                   reader->ended ? TIME_LIMIT : time);
    }
    return count;
}
