/* Shifting bits in, and timing the edges that bring them. */
#include "models/receiver.h"

#include <string.h>

const char *wire_name(int wire)
{
    static const char *const names[WIRE_COUNT] = {"CE", "CL", "DI", "INH", "OSC", "DO"};
    return names[wire];
}

uint8_t reverse_bits(uint8_t byte)
{
    unsigned reversed = 0;
    for (int i = 0; i < 8; i++)
        reversed = reversed << 1 | (byte >> i & 1);
    return (uint8_t)reversed;
}

int frame_tail(const struct frame *frame, bit *end, int most)
{
    int count = (int)MIN(frame->length, MIN(most, FRAME_CAPACITY));
    int after_wrap = (int)MIN(frame->length % FRAME_CAPACITY, count);
    int before_wrap = count - after_wrap;
    memcpy(end - count, frame->in + FRAME_CAPACITY - before_wrap, (size_t)before_wrap);
    memcpy(end - after_wrap, frame->in + frame->length % FRAME_CAPACITY - after_wrap,
           (size_t)after_wrap);
    return count;
}

static void record(struct violation *violation, picoseconds time, picoseconds measured)
{
    if (violation->count++ == 0 || time < violation->first)
        *violation = (struct violation){violation->count, time, measured};
}

static void violate(struct receiver *receiver, enum limit limit, picoseconds time,
                    picoseconds measured)
{
    int64_t clock = receiver->address_clocks;
    if (receiver->ce)
        record(&receiver->frame.violations[limit], time, measured);
    else if (clock > 0)
        receiver->suspects[clock % ADDRESS_BITS][limit] = (struct suspect){clock, time, measured};
}

static inline void check(struct receiver *receiver, enum limit limit, picoseconds since,
                         picoseconds time)
{
    if (time - since < receiver->limit)
        violate(receiver, limit, time, time - since);
}

static inline void clock_in(struct receiver *receiver, struct sample sample)
{
    struct frame *frame = &receiver->frame;
    if (receiver->ce) {
        size_t at = (size_t)frame->length++ % FRAME_CAPACITY;
        frame->in[at] = receiver->di;
        frame->out[at] = wire_level(sample.wires, WIRE_DO);
    } else {
        receiver->address[(size_t)receiver->address_clocks++ % ADDRESS_BITS] =
            (struct address_clock){sample.time, receiver->di};
    }
    check(receiver, TDS, receiver->di_change, sample.time);
    receiver->cl_rise = sample.time;
}

static inline void follow_di_and_cl(struct receiver *receiver, struct sample sample)
{
    /* DI is as good as random, so nothing on the common path branches on it. */
    bit di = wire_level(sample.wires, WIRE_DI);
    bool moved = di != receiver->di;
    if (sample.time - receiver->cl_rise < receiver->limit && moved &&
        receiver->di_change <= receiver->cl_rise)
        violate(receiver, TDH, sample.time, sample.time - receiver->cl_rise);
    receiver->di_change += (sample.time - receiver->di_change) & -(picoseconds)moved;
    receiver->di = di;

    /* An unknown CL makes no edge: it keeps its last level. */
    if (wire_level(sample.wires, WIRE_CL) != !receiver->cl) {
        if (moved && receiver->cl)
            receiver->shortest_hold = MIN(receiver->shortest_hold, sample.time - receiver->cl_edge);
        return;
    }
    receiver->cl = !receiver->cl;
    if (receiver->cl)
        clock_in(receiver, sample);
    check(receiver, receiver->cl ? TPHI_LOW : TPHI_HIGH, receiver->cl_edge, sample.time);
    if (receiver->cl_edge <= receiver->ce_rise && receiver->ce)
        check(receiver, TCS, receiver->ce_rise, sample.time);
    receiver->shortest_pulse = MIN(receiver->shortest_pulse, sample.time - receiver->cl_edge);
    receiver->cl_edge = sample.time;
}

static void take_address(struct receiver *receiver)
{
    struct frame *frame = &receiver->frame;
    int64_t first = receiver->address_clocks - ADDRESS_BITS;
    int address = 0;
    for (int i = 0; i < ADDRESS_BITS; i++) {
        int64_t clock = first + i;
        bit level = receiver->address[clock % ADDRESS_BITS].level;
        address |= (level & 1) << i;
        frame->undefined_address |= level == BIT_UNDEFINED;

        for (int limit = 0; limit < LIMIT_COUNT; limit++) {
            const struct suspect *suspect = &receiver->suspects[(clock + 1) % ADDRESS_BITS][limit];
            if (suspect->clock == clock + 1)
                record(&frame->violations[limit], suspect->time, suspect->measured);
        }
    }
    frame->start = receiver->address[first % ADDRESS_BITS].time;
    frame->address = frame->undefined_address ? NO_ADDRESS : address;
}

static void open_frame(struct receiver *receiver, struct sample sample)
{
    struct frame *frame = &receiver->frame;
    frame->start = sample.time;
    frame->address = NO_ADDRESS;
    frame->undefined_address = false;
    frame->cl_high_at_start = receiver->cl;
    frame->do_low_at_start = receiver->do_low;
    frame->length = 0;
    memset(frame->violations, 0, sizeof frame->violations);
    if (receiver->address_clocks >= ADDRESS_BITS)
        take_address(receiver);

    receiver->ce = true;
    receiver->ce_rise = sample.time;
    receiver->stray_clocks += MAX(receiver->address_clocks - ADDRESS_BITS, 0);
    receiver->address_clocks = 0;
    memset(receiver->suspects, 0, sizeof receiver->suspects);
    check(receiver, TCP, receiver->cl_edge, sample.time);
}

void receiver_start(struct receiver *receiver, picoseconds limit, struct sample first)
{
    *receiver = (struct receiver){
        .limit = limit,
        .shortest_pulse = NEVER,
        .shortest_hold = NEVER,
        .ce = wire_level(first.wires, WIRE_CE) == 1,
        .cl = wire_level(first.wires, WIRE_CL) == 1,
        .di = wire_level(first.wires, WIRE_DI),
        .do_low = wire_level(first.wires, WIRE_DO) == 0,
        .di_change = LONG_AGO,
        .cl_edge = LONG_AGO,
        .cl_rise = LONG_AGO,
        .ce_rise = LONG_AGO,
        .frame = {.start = first.time, .end = LONG_AGO, .address = NO_ADDRESS},
    };
}

static bool is_blind(uint32_t wires)
{
    return wire_level(wires, WIRE_CE) == BIT_UNDEFINED &&
           wire_level(wires, WIRE_CL) == BIT_UNDEFINED &&
           wire_level(wires, WIRE_DI) == BIT_UNDEFINED;
}

/* Nothing from before a blind spell may be joined to what comes after it. */
static void start_afresh(struct receiver *receiver, struct sample sample)
{
    picoseconds shortest_pulse = receiver->shortest_pulse;
    receiver_start(receiver, receiver->limit, sample);
    receiver->shortest_pulse = shortest_pulse;
    receiver->blind = is_blind(sample.wires);
    receiver->lost = true;
}

bool receiver_step(struct receiver *receiver, struct sample sample)
{
    if (receiver->blind || (is_blind(sample.wires) && receiver->di != BIT_UNDEFINED)) {
        start_afresh(receiver, sample);
        return false;
    }
    follow_di_and_cl(receiver, sample);
    bit ce = wire_level(sample.wires, WIRE_CE);
    bool falls = receiver->ce && ce == 0;
    if (!receiver->ce && ce == 1)
        open_frame(receiver, sample);
    receiver->do_low = wire_level(sample.wires, WIRE_DO) == 0;
    if (!falls)
        return false;
    check(receiver, TCH, receiver->cl_rise, sample.time);
    receiver->ce = false;
    receiver->frame.end = sample.time;
    receiver->frame.shortest_hold = receiver->shortest_hold;
    receiver->shortest_hold = NEVER;
    bool is_whole = !receiver->lost || receiver->frame.address != NO_ADDRESS;
    receiver->lost = false;
    return is_whole;
}

static const uint32_t CL_HIGH = 1U << 2 * WIRE_CL;
static const uint32_t STILL_WIRES = ~(SAMPLE_MASK(WIRE_DI) | 1U << 2 * WIRE_CL);

/*
 * Data bits, from samples that are at least the limit away from both neighbours. Those can break
 * no limit, now or later, so their times need not be kept. The one before `samples` was taken.
 */
static size_t run_unhurried(struct receiver *restrict receiver,
                            const struct sample *restrict samples, size_t count)
{
    struct frame *frame = &receiver->frame;
    picoseconds limit = receiver->limit;
    picoseconds cl_edge = receiver->cl_edge;
    picoseconds shortest_pulse = receiver->shortest_pulse;
    if (count < 2 || frame->length >= FRAME_CAPACITY || samples->time - samples[-1].time < limit)
        return 0;

    const struct sample *at = samples;
    const struct sample *end = at + MIN(count - 1, (size_t)(FRAME_CAPACITY - frame->length));
    uint32_t wires = at[-1].wires;
    bit *in = frame->in + frame->length;

    /* An SPI peripheral moves DI only as CL falls, so its bit is two samples: fall, then rise. */
    const uint32_t fallen = (wires ^ CL_HIGH) | SAMPLE_MASK(WIRE_DI);
    const picoseconds usual = wires & CL_HIGH ? MAX(limit, shortest_pulse) : NEVER;
    for (; at + 1 < end; at += 2) {
        if ((at[0].wires | SAMPLE_MASK(WIRE_DI)) != fallen ||
            at[1].wires != (at[0].wires | CL_HIGH) || at[0].time - cl_edge < usual ||
            at[1].time - at[0].time < usual || at[2].time - at[1].time < limit)
            break;
        wires = at[1].wires;
        cl_edge = at[1].time;
        *in++ = wire_level(wires, WIRE_DI);
    }
    for (; at < end && at[1].time - at->time >= limit; wires = at++->wires) {
        uint32_t moved = at->wires ^ wires;
        uint32_t rises = (moved & at->wires & CL_HIGH) / CL_HIGH;
        if (moved & (STILL_WIRES | rises * SAMPLE_MASK(WIRE_DI)))
            break;
        if (wires & at->wires & CL_HIGH && moved)
            receiver->shortest_hold = MIN(receiver->shortest_hold, at->time - cl_edge);
        *in = wire_level(at->wires, WIRE_DI);
        in += rises;
        picoseconds next_edge = moved & CL_HIGH ? at->time : cl_edge;
        picoseconds pulse = moved & CL_HIGH ? at->time - cl_edge : NEVER;
        shortest_pulse = MIN(shortest_pulse, pulse);
        cl_edge = next_edge;
    }

    int64_t length = in - frame->in;
    memset(frame->out + frame->length, wire_level(wires, WIRE_DO),
           (size_t)(length - frame->length));
    frame->length = length;
    receiver->cl = wires & CL_HIGH;
    receiver->di = wire_level(wires, WIRE_DI);
    receiver->cl_edge = cl_edge;
    receiver->shortest_pulse = shortest_pulse;
    return (size_t)(at - samples);
}

size_t receiver_run(struct receiver *restrict receiver, const struct sample *restrict samples,
                    size_t count, uint32_t wires)
{
    size_t taken = 0;
    while (taken < count && !((samples[taken].wires ^ wires) & STILL_WIRES)) {
        follow_di_and_cl(receiver, samples[taken++]);
        if (taken == 1 && receiver->ce)
            taken += run_unhurried(receiver, samples + 1, count - 1);
    }
    return taken;
}
