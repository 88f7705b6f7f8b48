/*
 * INH and DO among unnamed channels. A wrong INH would blank the display, so a channel is taken
 * only if it behaves as one for the whole capture, and no other does.
 */
#include "sim/bus/side_wires.h"
#include "sim/base/memory.h"
#include "sim/bus/bus_reader.h"

#include <stdlib.h>

enum { MAX_SPARES = MAX_TAPS - WIRE_COUNT, MOST_INH_EDGES = 16 };

/* The power-on sequence raises INH soon after the data is in. */
#define LONGEST_INH_DELAY (100 * MILLISECOND)

struct lookalike {
    int channel;
    bool may_be_inh, may_be_do;
    int edges;
    bool has_risen;
    bool rose_early; /* before a whole refresh was in */
    int reads_answered;
};

struct watch {
    int address, key_address;
    int64_t writes, writes_per_refresh;
    struct receiver receiver;
    picoseconds last_write;
    uint32_t wires, wires_before_ce;
    uint32_t moved_in_frame;
    struct lookalike suspects[MAX_SPARES];
    int count;
};

static void follow_inh(const struct watch *watch, struct lookalike *suspect, bit level,
                       picoseconds time)
{
    if (level == 1 && !suspect->has_risen && watch->last_write != LONG_AGO) {
        suspect->has_risen = true;
        suspect->rose_early = watch->writes < watch->writes_per_refresh;
        suspect->may_be_inh &=
            time - watch->last_write <= LONGEST_INH_DELAY && watch->receiver.address_clocks == 0;
    }
    bool in_data = watch->receiver.ce && watch->receiver.frame.length > 0;
    bool is_restless = ++suspect->edges > MOST_INH_EDGES || (suspect->rose_early && level != 1);
    suspect->may_be_inh &= !is_restless && !in_data;
}

/* DO stands high through a write; before a read it is low, and in one it moves. */
static void judge_frame(struct watch *watch, uint32_t wires_at_end)
{
    const struct frame *frame = &watch->receiver.frame;
    bool is_write = frame->address == watch->address && frame->length > 0;
    bool is_read = watch->key_address && frame->address == watch->key_address;
    for (int i = 0; i < watch->count; i++) {
        struct lookalike *suspect = &watch->suspects[i];
        int wire = WIRE_COUNT + i;
        bool moved = watch->moved_in_frame & SAMPLE_MASK(wire);
        if (is_write && watch->last_write == LONG_AGO)
            suspect->may_be_inh &= wire_level(wires_at_end, wire) == 0;
        if (is_write)
            suspect->may_be_do &= !moved && wire_level(wires_at_end, wire) == 1;
        suspect->reads_answered +=
            is_read && moved && wire_level(watch->wires_before_ce, wire) == 0;
    }
    watch->writes += is_write;
    if (is_write)
        watch->last_write = frame->end;
}

static void follow(struct watch *watch, struct sample sample)
{
    struct receiver *receiver = &watch->receiver;
    uint32_t moved = sample.wires ^ watch->wires;
    if (!receiver->ce) {
        watch->wires_before_ce = watch->wires;
        watch->moved_in_frame = 0;
    }
    if (receiver_step(receiver, sample))
        judge_frame(watch, watch->wires);
    else if (receiver->frame.length > 0)
        watch->moved_in_frame |= moved;
    for (int i = 0; moved >> 2 * WIRE_COUNT && i < watch->count; i++)
        if (moved & SAMPLE_MASK(WIRE_COUNT + i))
            follow_inh(watch, &watch->suspects[i], wire_level(sample.wires, WIRE_COUNT + i),
                       sample.time);
    watch->wires = sample.wires;
}

/* A channel that is still low long after the first write is an idle probe, not a waiting INH. */
static bool any_in_question(const struct watch *watch, picoseconds now, picoseconds first_write)
{
    bool is_late = first_write != LONG_AGO && now - first_write > 10 * LONGEST_INH_DELAY;
    for (int i = 0; i < watch->count; i++) {
        const struct lookalike *suspect = &watch->suspects[i];
        if (suspect->may_be_do || (suspect->may_be_inh && (suspect->has_risen || !is_late)))
            return true;
    }
    return false;
}

static void watch_capture(struct watch *watch, struct capture *capture, const struct wiring *wiring)
{
    int spares[MAX_SPARES];
    for (int i = 0; i < watch->count; i++)
        spares[i] = watch->suspects[i].channel;
    struct bus_reader reader;
    const struct sample *samples = NULL;
    picoseconds first_write = watch->last_write = LONG_AGO;
    picoseconds live_end = capture->end + 2 * LONGEST_INH_DELAY;
    bool started = false;
    watch->writes = 0;
    bus_reader_open(&reader, capture, wiring, spares, watch->count, false);
    for (size_t count = 0; (count = bus_read(&reader, &samples)); started = true) {
        if (!started) {
            receiver_start(&watch->receiver, 0, samples[0]);
            watch->wires = samples[0].wires;
        }
        for (size_t i = 0; i < count; i++)
            follow(watch, samples[i]);
        first_write = first_write == LONG_AGO ? watch->last_write : first_write;
        if (!any_in_question(watch, samples[count - 1].time, first_write) ||
            (capture->is_live && samples[count - 1].time > live_end))
            break;
    }
    bus_reader_close(&reader);
}

/* The channels that behave most like one wire. */
struct finds {
    int likeness, count;
    int channels[2];
};

static void note_find(struct finds *finds, int channel, int likeness)
{
    if (likeness > finds->likeness)
        *finds = (struct finds){.likeness = likeness};
    if (likeness == finds->likeness)
        finds->channels[finds->count++ > 0] = channel;
}

static void take_find(struct wiring *wiring, int wire, const struct finds *finds)
{
    if (finds->count == 1) {
        wiring->channels[wire] = finds->channels[0];
        wiring->basis[wire] = FROM_TRAFFIC;
    } else if (finds->count > 1) {
        wiring->rivalry = (struct rivalry){true, wire, {finds->channels[0], finds->channels[1]}};
    }
}

/* A design is too rich in lookalikes, so there only the bits next to CE in its port are tried. */
static bool is_suspect(const struct wiring *wiring, const struct capture *capture, int channel)
{
    int ce = wiring->channels[WIRE_CE];
    bool is_near = capture->channel_count <= MOST_PROBES
                       ? capture->channels[channel].same_as == channel
                       : abs(channel - ce) <= MAX_SPARES / 2 + 1 &&
                             share_vector(&capture->channels[ce], &capture->channels[channel]);
    return is_near && !wiring_uses(wiring, capture, channel);
}

static void search_traffic(struct wiring *wiring, struct capture *capture, struct watch *watch,
                           struct lookalike blank)
{
    struct finds inh = {0};
    struct finds data_out = {0};
    for (int next = 0; next < capture->channel_count;) {
        for (watch->count = 0; watch->count < MAX_SPARES && next < capture->channel_count; next++) {
            blank.channel = next;
            if (is_suspect(wiring, capture, next))
                watch->suspects[watch->count++] = blank;
        }
        if (watch->count > 0)
            watch_capture(watch, capture, wiring);
        for (int i = 0; i < watch->count; i++) {
            const struct lookalike *suspect = &watch->suspects[i];
            if (suspect->may_be_inh && suspect->has_risen)
                note_find(&inh, suspect->channel, !suspect->rose_early);
            if (suspect->may_be_do && suspect->reads_answered > 0)
                note_find(&data_out, suspect->channel, 1);
        }
    }
    take_find(wiring, WIRE_INH, &inh);
    take_find(wiring, WIRE_DO, &data_out);
}

static int fewest_writes_per_refresh(const struct model *model)
{
    const struct layout *layout = &model->layout;
    int fewest = layout->block_count;
    for (int duty = 1; duty <= MAX_DUTY; duty++) {
        int count = 0;
        for (int i = 0; i < layout->transfer_count; i++)
            count += transfer_is_used(&layout->transfers[i], duty, layout->transfers[0].mode);
        if (model->pinout.display_bits[duty] > 0)
            fewest = MIN(fewest, count);
    }
    return fewest;
}

bool find_side_wires(struct wiring *wiring, struct capture *capture, const struct model *model)
{
    const struct part *part = model->part;
    const bool has[WIRE_COUNT] = {[WIRE_INH] = part_has_inh(part),
                                  [WIRE_OSC] = part->external_clock.max > 0,
                                  [WIRE_DO] = part->key_address != 0};
    bool lacks[WIRE_COUNT] = {false};
    for (int wire = WIRE_INH; wire < WIRE_COUNT; wire++) {
        if (has[wire])
            lacks[wire] = !wiring_take_name(wiring, capture, wire, NAME_IS_ALIAS);
        else if (wiring->basis[wire] == AS_GIVEN && wiring->channels[wire] != NO_CHANNEL)
            return fail(capture->error, "--map: the %s has no %s; leave that out", part->name,
                        wire_name(wire));
        else
            wiring->channels[wire] = NO_CHANNEL;
    }
    /* Our own files name all their wires. */
    if (capture->part || (!lacks[WIRE_INH] && !lacks[WIRE_DO]))
        return true;

    struct watch *watch = NEW(struct watch);
    watch->address = model->layout.address;
    watch->writes_per_refresh = fewest_writes_per_refresh(model);
    watch->key_address = part->key_address;
    search_traffic(wiring, capture, watch,
                   (struct lookalike){.may_be_inh = lacks[WIRE_INH], .may_be_do = lacks[WIRE_DO]});
    free(watch);
    return !failed(capture->error);
}
