/*
 * INH and DO among unnamed channels. A wrong INH would blank the display, so a channel is taken
 * only if it behaves as one for the whole capture, in a way that chance would not, and no other
 * does.
 */
#include "sim/bus/side_wires.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_INH_EDGES = 16, NEAR_IN_A_PORT = 6 };
enum { ODDS_FOR_INH = 100, ODDS_FOR_ONE_RISE = 25 };

/* A channel that is still low this long after the first write is an idle probe. */
#define LATEST_INH (10 * LONGEST_INH_DELAY)

#define PROMPT (2 * MILLISECOND)
#define NOTICEABLE (30 * MILLISECOND)

struct lookalike {
    int channel;
    bool may_be_inh, may_be_do;

    /* The rest is of the present pass. */
    struct behaviour {
        bool has_level;
        bit level, level_before_ce;
        bool moved_in_data, cuts_into_data; /* of this transfer, and of any */
        int edges;
        bool has_risen;
        bool rose_early;      /* before a whole refresh was in */
        bool rose_late;       /* after more than the first */
        picoseconds exposure; /* the time in which its rise would have looked as timely */
        int reads_answered;
    } seen;
};

struct side_watch {
    struct capture *capture;
    picoseconds glitch;
    int address, key_address;
    int64_t fewest_writes, most_writes; /* in a refresh */
    struct rivalry namesakes;
    bool seeks[WIRE_COUNT];
    struct lookalike suspects[MOST_PROBES];
    int count, in_question;
    struct lookalike **suspect_on; /* each channel, or NULL */

    struct edge *queue; /* the suspects' edges that the samples have yet to catch up with */
    size_t queued;
    bool has_started;
    uint32_t wires;
    struct receiver receiver;
    int64_t writes;
    picoseconds first_write, last_write, now;
};

static void judge_inh(const struct side_watch *watch, struct lookalike *suspect, picoseconds time)
{
    const struct receiver *receiver = &watch->receiver;
    struct behaviour *seen = &suspect->seen;
    seen->cuts_into_data |= seen->moved_in_data;
    suspect->may_be_inh &= seen->has_risen || !seen->moved_in_data;
    if (seen->level == 1 && !seen->has_risen && watch->writes > 0) {
        seen->has_risen = true;
        seen->rose_early = watch->writes < watch->fewest_writes;
        seen->rose_late = watch->writes > watch->most_writes;
        seen->exposure = MIN(time - watch->last_write, LONGEST_INH_DELAY) *
                         MAX(watch->writes / watch->fewest_writes, 1);
        suspect->may_be_inh &= time - watch->last_write <= LONGEST_INH_DELAY &&
                               time - watch->first_write <= LATEST_INH &&
                               receiver->address_clocks == 0;
    }
    bool is_restless = ++seen->edges > MOST_INH_EDGES || (seen->rose_early && seen->level != 1);
    suspect->may_be_inh &= !is_restless;
}

static void take_edge(const struct side_watch *watch, struct edge edge)
{
    struct lookalike *suspect = watch->suspect_on[edge.channel];
    struct behaviour *seen = &suspect->seen;
    bool moves = seen->has_level && edge.level != seen->level;
    if (!watch->receiver.ce || !seen->has_level)
        seen->level_before_ce = edge.level;
    seen->has_level = true;
    seen->level = edge.level;
    seen->moved_in_data |= moves && watch->receiver.ce && watch->receiver.frame.length > 0;
    if (moves)
        judge_inh(watch, suspect, edge.time);
}

/* DO stands high through a write; before a read it is low, and in one it moves. */
static void judge_frame(struct side_watch *watch)
{
    const struct frame *frame = &watch->receiver.frame;
    bool is_write = frame->address == watch->address && frame->length > 0;
    bool is_read = watch->key_address && frame->address == watch->key_address;
    for (struct lookalike *each = watch->suspects; each < watch->suspects + watch->count; each++) {
        struct behaviour *seen = &each->seen;
        if (is_write && watch->writes == 0)
            each->may_be_inh &= seen->has_level && seen->level == 0;
        if (is_write)
            each->may_be_do &= !seen->moved_in_data && seen->level == 1;
        seen->reads_answered += is_read && seen->moved_in_data && seen->level_before_ce == 0;
        seen->level_before_ce = seen->level;
        seen->moved_in_data = false;
    }
    if (is_write) {
        watch->writes++;
        watch->first_write = MIN(watch->first_write, frame->end);
        watch->last_write = frame->end;
    }
}

static void follow_bus(struct side_watch *watch, const struct sample *samples, size_t count)
{
    struct receiver *receiver = &watch->receiver;
    for (size_t i = 0; i < count; i++) {
        bool may_run = watch->has_started && wire_level(watch->wires, WIRE_CL) != BIT_UNDEFINED;
        size_t run = may_run ? receiver_run(receiver, samples + i, count - i, watch->wires) : 0;
        if (run > 0)
            i += run - 1;
        else if (!watch->has_started)
            receiver_start(receiver, 0, samples[i]);
        else if (receiver_step(receiver, samples[i]))
            judge_frame(watch);
        watch->has_started = true;
        watch->wires = samples[i].wires;
    }
}

/* A pulse shorter than a glitch has both of its edges in the queue at once. */
static bool cancels_glitch(struct side_watch *watch, struct edge edge)
{
    for (size_t i = watch->queued; i-- > 0 && edge.time - watch->queue[i].time < watch->glitch;) {
        if (watch->queue[i].channel == edge.channel) {
            watch->queue[i].level = edge.level;
            return true;
        }
    }
    return false;
}

void side_watch_add_edges(struct side_watch *watch, const struct edge *edges, size_t count)
{
    /* Where an analyzer recorded nothing, a wire is taken to keep its level. */
    bool has_gaps = watch->capture->gaps.begun;
    for (const struct edge *edge = edges; watch->in_question && edge < edges + count; edge++)
        if (watch->suspect_on[edge->channel] && !(has_gaps && edge->level == BIT_UNDEFINED) &&
            !cancels_glitch(watch, *edge))
            *APPEND(watch->queue, watch->queued) = *edge;
}

void side_watch_add_samples(struct side_watch *watch, const struct sample *samples, size_t count,
                            picoseconds time)
{
    if (!watch->in_question)
        return;
    size_t followed = 0;
    size_t taken = 0;
    for (; taken < watch->queued && watch->queue[taken].time <= time; taken++) {
        size_t until = followed;
        while (until < count && samples[until].time <= watch->queue[taken].time)
            until++;
        follow_bus(watch, samples + followed, until - followed);
        followed = until;
        take_edge(watch, watch->queue[taken]);
    }
    follow_bus(watch, samples + followed, count - followed);
    watch->queued -= taken;
    if (watch->queued > 0)
        memmove(watch->queue, watch->queue + taken, watch->queued * sizeof *watch->queue);

    watch->now = MIN(time, watch->capture->end);
    watch->in_question = 0;
    for (struct lookalike *each = watch->suspects; each < watch->suspects + watch->count; each++) {
        each->may_be_inh &= each->seen.has_risen || time - LATEST_INH <= watch->first_write;
        watch->in_question += each->may_be_inh || each->may_be_do;
    }
}

void side_watch_restart(struct side_watch *watch)
{
    watch->queued = 0;
    watch->writes = 0;
    watch->has_started = false;
    watch->first_write = NEVER;
    for (struct lookalike *each = watch->suspects; each < watch->suspects + watch->count; each++) {
        bool is_in_question = each->may_be_inh || each->may_be_do;
        each->seen = (struct behaviour){0};
        watch->suspect_on[each->channel] = is_in_question ? each : NULL;
        watch->capture->channels[each->channel].wanted |= is_in_question;
    }
}

bool side_watch_is_over(const struct side_watch *watch)
{
    return watch->in_question == 0;
}

picoseconds side_watch_first_write(const struct side_watch *watch)
{
    return watch->first_write;
}

static bool acts_as_inh(const struct side_watch *watch, const struct lookalike *suspect)
{
    return suspect->may_be_inh && suspect->seen.has_risen &&
           !watch->capture->channels[suspect->channel].is_input;
}

/*
 * Any slow line rises at some time, and on a busy bus that is always soon after a write. So it must
 * be too prompt for chance. Less is asked of one that hides only the loading of the first picture.
 */
static bool is_evidence_of_inh(const struct side_watch *watch, const struct behaviour *seen)
{
    picoseconds span = watch->now - watch->first_write;
    if (seen->cuts_into_data)
        return false;
    if (seen->edges == 1 && !seen->rose_late &&
        (seen->exposure <= MAX(PROMPT, span / ODDS_FOR_ONE_RISE) ||
         watch->writes <= watch->most_writes))
        return true;
    int tries = 0;
    for (int i = 0; i < watch->count; i++)
        tries += watch->suspects[i].seen.edges > 0;
    return seen->exposure <= span / ODDS_FOR_INH / MAX(seen->edges * tries, 1);
}

/* How much a channel behaves like a wire; zero if not at all. */
static int likeness(const struct side_watch *watch, const struct lookalike *suspect, int wire)
{
    if (wire == WIRE_DO)
        return suspect->may_be_do && suspect->seen.reads_answered > 0;
    bool is_inh = acts_as_inh(watch, suspect) && is_evidence_of_inh(watch, &suspect->seen);
    return is_inh ? 2 - suspect->seen.rose_early : 0;
}

/* The user is told wherever the picture hangs on the guess, either way. */
static struct inh_guess guess_at_inh(const struct side_watch *watch, const struct wiring *wiring)
{
    bool is_taken = wiring->channels[WIRE_INH] != NO_CHANNEL;
    for (const struct lookalike *each = watch->suspects; each < watch->suspects + watch->count;
         each++) {
        const struct behaviour *seen = &each->seen;
        bool matters = is_taken
                           ? each->channel == wiring->channels[WIRE_INH] &&
                                 (seen->edges > 1 || seen->rose_late || seen->exposure > NOTICEABLE)
                           : acts_as_inh(watch, each) && !seen->rose_late && seen->level == 0;
        if (matters && !wiring->rivalry.exists)
            return (struct inh_guess){true, each->channel};
    }
    return (struct inh_guess){0};
}

static void settle_wire(const struct side_watch *watch, struct wiring *wiring, int wire)
{
    int most = 1;
    int count = 0;
    int channels[2] = {NO_CHANNEL, NO_CHANNEL};
    for (const struct lookalike *each = watch->suspects; each < watch->suspects + watch->count;
         each++) {
        int score = likeness(watch, each, wire);
        count = score > most ? 0 : count;
        most = MAX(most, score);
        if (score == most)
            channels[count++ > 0] = each->channel;
    }
    wiring->channels[wire] = count == 1 ? channels[0] : NO_CHANNEL;
    wiring->basis[wire] = count == 1 ? FROM_TRAFFIC : UNSETTLED;
    if (count > 1)
        wiring->rivalry = (struct rivalry){true, wire, {channels[0], channels[1]}};
}

bool side_watch_settle(const struct side_watch *watch, struct wiring *wiring)
{
    bool changes = false;
    wiring->rivalry.exists = false;
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        int before = wiring->channels[wire];
        if (watch->seeks[wire])
            settle_wire(watch, wiring, wire);
        changes |= wiring->channels[wire] != before;
    }
    if (wiring->channels[WIRE_INH] == NO_CHANNEL && watch->namesakes.exists)
        wiring->rivalry = watch->namesakes;
    if (watch->seeks[WIRE_INH])
        wiring->inh_guess = guess_at_inh(watch, wiring);
    return changes;
}

/* A design is too rich in lookalikes, so there only the bits next to CE in its port are tried. */
static bool is_suspect(const struct wiring *wiring, const struct capture *capture, int channel)
{
    int ce = wiring->channels[WIRE_CE];
    bool is_near = capture->channel_count <= MOST_PROBES
                       ? capture->channels[channel].same_as == channel
                       : abs(channel - ce) <= NEAR_IN_A_PORT &&
                             share_vector(&capture->channels[ce], &capture->channels[channel]);
    return is_near && !wiring_uses(wiring, capture, channel);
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
    return MAX(fewest, 1);
}

/* Returns whether the part has the wire, and it is still to be found. */
static bool take_name(struct wiring *wiring, struct capture *capture, const struct part *part,
                      int wire)
{
    const bool has[WIRE_COUNT] = {[WIRE_INH] = part_has_inh(part),
                                  [WIRE_OSC] = part->external_clock.max > 0,
                                  [WIRE_DO] = part->key_address != 0};
    if (has[wire])
        return !wiring_take_name(wiring, capture, wire, NAME_IS_ALIAS);
    if (wiring->basis[wire] == AS_GIVEN && wiring->channels[wire] != NO_CHANNEL)
        error_set(capture->error, "--map: the %s has no %s; leave that out", part->name,
                  wire_name(wire));
    wiring->channels[wire] = NO_CHANNEL;
    wiring->rivalry.exists &= wiring->rivalry.wire != wire;
    return false;
}

struct side_watch *side_watch_open(struct wiring *wiring, struct capture *capture,
                                   const struct model *model, bool another_has_do)
{
    bool lacks_inh = take_name(wiring, capture, model->part, WIRE_INH);
    take_name(wiring, capture, model->part, WIRE_OSC);
    bool lacks_do = false;
    /* With no chip there to move it, firmware's DO cannot be told by its edges, nor by its name. */
    if (another_has_do && !model->part->key_address)
        wiring_take_name(wiring, capture, WIRE_DO, NAME_IS_ALIAS);
    else if (!(capture->is_costly && model->part->key_address))
        lacks_do = take_name(wiring, capture, model->part, WIRE_DO);
    /* Our own files name all their wires. */
    if (capture->part || (!lacks_inh && !lacks_do))
        return NULL;

    struct side_watch *watch = NEW(struct side_watch);
    *watch = (struct side_watch){
        capture,
        wiring->glitch,
        model->layout.address,
        model->part->key_address,
        fewest_writes_per_refresh(model),
        model->layout.block_count,
        wiring->rivalry,
        {[WIRE_INH] = lacks_inh, [WIRE_DO] = lacks_do},
        .suspect_on = allocate((size_t)capture->channel_count, sizeof(struct lookalike *))};
    for (int i = 0; i < capture->channel_count; i++)
        if (is_suspect(wiring, capture, i))
            watch->suspects[watch->count++] =
                (struct lookalike){capture->channels[i].same_as, lacks_inh, lacks_do};
    watch->in_question = watch->count;
    return watch;
}

void side_watch_close(struct side_watch *watch)
{
    if (!watch)
        return;
    free((void *)watch->suspect_on);
    free(watch->queue);
    free(watch);
}
