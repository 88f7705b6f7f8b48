/* Merges the edges of channels that are stored apart. */
#include "sim/capture/lanes.h"

#include "sim/base/memory.h"
#include "sim/capture/format.h"

#include <stdlib.h>

void *lanes_add(struct capture *capture, const struct lane_kind *kind, const char *name)
{
    struct lanes *lanes = capture->reader;
    if (lanes->count == MAX_LANES) {
        error_set_at(
            capture->error, capture->input.name, 0,
            "it is past the limit of %d channels for this format; save only the bus's channels",
            MAX_LANES);
        return NULL;
    }
    int channel = name ? capture_add_channel(capture, "", name) : 0;
    if (channel < 0)
        return NULL;
    struct lane *lane = allocate(1, kind->size);
    *lane = (struct lane){.kind = kind, .capture = capture, .edge.channel = name ? channel : -1};
    lanes->all[lanes->count++] = lane;
    return lane;
}

static inline bool refill(struct lane *lane)
{
    if (!lane->kind->next(lane))
        return false;
    lane->head = lane->last = &lane->edge;
    if (lane->kind->read_ahead && !lane->capture->options.portable) {
        lane->ahead[0] = lane->edge;
        lane->head = lane->ahead;
        lane->last = lane->ahead + lane->kind->read_ahead(lane, lane->ahead + 1, MOST_AHEAD - 1);
        lane->edge = *lane->last;
    }
    return true;
}

bool lanes_restart(struct capture *capture)
{
    struct lanes *lanes = capture->reader;
    lanes->live_count = 0;
    for (int i = 0; i < lanes->count; i++) {
        struct lane *lane = lanes->all[i];
        stream_rewind(&lane->stream);
        if (lane->kind->start(lane) && capture->channels[lane->edge.channel].wanted && refill(lane))
            lanes->live[lanes->live_count++] = lane;
    }
    return !failed(capture->error);
}

/* Of lanes that tie, the first. It is `other` itself if there is no other. */
static inline int earliest_but(const struct lanes *lanes, int other)
{
    int first = other == 0 && lanes->live_count > 1;
    for (int i = first + 1; i < lanes->live_count; i++)
        if (i != other && lanes->live[i]->head->time < lanes->live[first]->head->time)
            first = i;
    return first;
}

/* Two lanes mostly take turns, as CL and DI do, until a third is due or one must be refilled. */
static size_t merge_two(struct lanes *lanes, int first, struct edge *edges, size_t room)
{
    int second = earliest_but(lanes, first);
    if (second == first)
        return 0;
    picoseconds until = NEVER;
    for (int i = 0; i < lanes->live_count; i++)
        if (i != first && i != second)
            until = MIN(until, lanes->live[i]->head->time);
    struct lane *a = lanes->live[MIN(first, second)];
    struct lane *b = lanes->live[MAX(first, second)];
    const struct edge *from_a = a->head;
    const struct edge *from_b = b->head;
    until = MIN(until, MIN(a->last->time, b->last->time));
    size_t count = 0;
    while (count < room && MIN(from_a->time, from_b->time) < until)
        edges[count++] = from_b->time < from_a->time ? *from_b++ : *from_a++;
    a->head = from_a;
    b->head = from_b;
    return count;
}

size_t lanes_read(struct capture *capture, struct edge *edges)
{
    struct lanes *lanes = capture->reader;
    size_t count = 0;
    while (count < EDGE_BATCH && lanes->live_count > 0 && !failed(capture->error)) {
        int first = earliest_but(lanes, -1);
        struct lane *lane = lanes->live[first];
        /* Field by field, as it was written: one wide load would stall on those stores. */
        edges[count].time = lane->head->time;
        edges[count].channel = lane->head->channel;
        edges[count++].level = lane->head->level;
        if (lane->head != lane->last) {
            lane->head++;
            count += merge_two(lanes, first, edges + count, EDGE_BATCH - count);
        } else if (!refill(lane)) {
            lanes->live[first] = lanes->live[--lanes->live_count];
        } else if (lane->head->time < edges[count - 1].time) {
            error_set_at(
                capture->error, capture->input.name, 0,
                "time runs backwards on '%s', so the file is damaged; save the capture again",
                capture->channels[lane->edge.channel].name);
        }
    }
    if (lanes->live_count == 0)
        capture->end = MAX(capture->end, capture->length);
    return count;
}

void lanes_close(struct capture *capture)
{
    struct lanes *lanes = capture->reader;
    for (int i = 0; i < lanes->count; i++) {
        if (lanes->all[i]->kind->close)
            lanes->all[i]->kind->close(lanes->all[i]);
        stream_close(&lanes->all[i]->stream);
        free(lanes->all[i]);
    }
    archive_close(lanes->zip);
}
