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

bool lanes_restart(struct capture *capture)
{
    struct lanes *lanes = capture->reader;
    lanes->live_count = 0;
    for (int i = 0; i < lanes->count; i++) {
        struct lane *lane = lanes->all[i];
        stream_rewind(&lane->stream);
        if (lane->kind->start(lane) && capture->channels[lane->edge.channel].wanted &&
            lane->kind->next(lane))
            lanes->live[lanes->live_count++] = lane;
    }
    return !failed(capture->error);
}

size_t lanes_read(struct capture *capture, struct edge *edges)
{
    struct lanes *lanes = capture->reader;
    size_t count = 0;
    while (count < EDGE_BATCH && lanes->live_count > 0 && !failed(capture->error)) {
        int first = 0;
        for (int i = 1; i < lanes->live_count; i++)
            if (lanes->live[i]->edge.time < lanes->live[first]->edge.time)
                first = i;
        struct lane *lane = lanes->live[first];
        /* Field by field, as it was written: one wide load would stall on those stores. */
        edges[count].time = lane->edge.time;
        edges[count].channel = lane->edge.channel;
        edges[count++].level = lane->edge.level;
        if (!lane->kind->next(lane))
            lanes->live[first] = lanes->live[--lanes->live_count];
        else if (lane->edge.time < edges[count - 1].time)
            error_set_at(
                capture->error, capture->input.name, 0,
                "time runs backwards on '%s', so the file is damaged; save the capture again",
                capture->channels[lane->edge.channel].name);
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
