/* Cuts traces into CE's pulses, and reads each as a transfer. */
#include "sim/bus/pulses.h"

/* A clock's period is two toggles of CL. */
enum { CLOCK = 2 };

static bit level_after(const struct bus *bus, int wire, int toggles)
{
    const struct channel_trace *trace = bus->wires[wire];
    return (bit)(trace->first ^ trace->inverted[wire] ^ (toggles & 1));
}

/* The first toggle of CL after a time that takes a bit. It may be past the last. */
static int clock_after(const struct bus *bus, picoseconds time)
{
    int toggle = toggles_until(bus->wires[WIRE_CL], time);
    return toggle + (level_after(bus, WIRE_CL, toggle) != bus->reading.on_falling_edge);
}

/* Of a pulse's clock number n, counted from the first of its address. */
static picoseconds clock_time(const struct bus *bus, const struct pulse *pulse, int n)
{
    return bus->wires[WIRE_CL]->toggles[pulse->first_clock + CLOCK * n];
}

/* The wait before the address, or else, at the start of a capture, the one after the data. */
static picoseconds pause_beside(const struct bus *bus, const struct pulse *pulse)
{
    int strays = pulse->stray_clocks == 1;
    int next = ADDRESS_BITS + pulse->length;
    if (pulse->first_clock >= CLOCK * (1 + strays))
        return (clock_time(bus, pulse, 0) - clock_time(bus, pulse, -1 - strays)) / (1 + strays);
    if (pulse->first_clock + CLOCK * next < bus->wires[WIRE_CL]->count)
        return clock_time(bus, pulse, next) - clock_time(bus, pulse, next - 1);
    return NEVER;
}

static picoseconds address_period(const struct bus *bus, const struct pulse *pulse)
{
    return (clock_time(bus, pulse, ADDRESS_BITS - 1) - clock_time(bus, pulse, 0)) /
           (ADDRESS_BITS - 1);
}

/* A clock that never breaks its stride, whatever CE does, is a counter's or an audio stream's. */
static enum approach approach_of(const struct bus *bus, const struct pulse *pulse)
{
    picoseconds period = address_period(bus, pulse);
    picoseconds pause = pause_beside(bus, pulse);
    if (pulse->stray_clocks <= 1)
        return pause > period + period / 8 ? CLEAN : RUN_ON;
    picoseconds turn = pulse->length > 0 ? clock_time(bus, pulse, ADDRESS_BITS) -
                                               clock_time(bus, pulse, ADDRESS_BITS - 1)
                                         : 0;
    return pause / 2 > period || turn > period + period / 4 ? SET_OFF : RUN_ON;
}

static struct pulse make_pulse(const struct bus *bus, picoseconds lead_in, picoseconds begin,
                               picoseconds end)
{
    int earliest = clock_after(bus, lead_in);
    int first = clock_after(bus, begin);
    enum framing framing = bus->reading.framing;
    bool has_address_before = first - earliest >= CLOCK * ADDRESS_BITS;
    if (framing == AS_SPECIFIED || framing == CE_INVERTED ||
        (framing == CE_AT_REST && has_address_before))
        first -= CLOCK * ADDRESS_BITS;

    struct pulse pulse = {lead_in,
                          end,
                          first,
                          (clock_after(bus, end) - first) / CLOCK - ADDRESS_BITS,
                          (first - earliest) / CLOCK,
                          RUN_ON};
    if (pulse.stray_clocks < 0)
        pulse.length = -1;
    if (pulse.length >= 0)
        pulse.approach = approach_of(bus, &pulse);
    return pulse;
}

/*
 * From the bus's first transfer on. CE rests low after any, so that counts only if it never moved.
 */
static int find_endless_pulse(const struct bus *bus, picoseconds after, struct pulse *pulse)
{
    const struct channel_trace *ce = bus->wires[WIRE_CE];
    picoseconds begin = ce->count > 0 ? ce->toggles[ce->count - 1] : LONG_AGO;
    if (after == NEVER || bus->wires[WIRE_CL]->from != LONG_AGO ||
        (ce->count > 0 && level_after(bus, WIRE_CE, ce->count) == 0))
        return 0;
    *pulse = make_pulse(bus, ce->count > 1 ? ce->toggles[ce->count - 2] : LONG_AGO, begin, NEVER);
    return pulse->length > 0 && pulse->first_clock <= CLOCK * ADDRESS_BITS;
}

int find_pulses(const struct bus *bus, picoseconds after, struct pulse *pulses, int most)
{
    const struct channel_trace *ce = bus->wires[WIRE_CE];
    const struct channel_trace *cl = bus->wires[WIRE_CL];
    enum framing framing = bus->reading.framing;
    if (framing == CE_AT_REST)
        return find_endless_pulse(bus, after, pulses);

    bit active = framing == AS_SPECIFIED || framing == CE_OVER_ADDRESS;
    int end = MAX(toggles_until(ce, MAX(after, cl->from)), 1);
    int count = 0;
    for (end += level_after(bus, WIRE_CE, end) != active;
         end < ce->count && ce->toggles[end] < cl->until && count < most; end += 2) {
        picoseconds lead_in = end >= 2 ? ce->toggles[end - 2] : ce->from;
        if (lead_in >= cl->from)
            pulses[count++] = make_pulse(bus, lead_in, ce->toggles[end - 1], ce->toggles[end]);
    }
    return count;
}

/* A chip takes DI if it changes with the rising edge, but firmware's falling edge ends a bit. */
static picoseconds sampling_time(const struct bus *bus, int clock)
{
    return bus->wires[WIRE_CL]->toggles[clock] - bus->reading.on_falling_edge;
}

static int address_at(const struct bus *bus, int first_clock)
{
    const struct channel_trace *di = bus->wires[WIRE_DI];
    int toggles = toggles_until(di, sampling_time(bus, first_clock));
    unsigned address = 0;
    for (int i = 0; i < ADDRESS_BITS; i++) {
        picoseconds time = sampling_time(bus, first_clock + CLOCK * i);
        for (int moves = 0; toggles < di->count && di->toggles[toggles] <= time; toggles++)
            if (++moves > 2)
                return NO_ADDRESS;
        address |= (unsigned)level_after(bus, WIRE_DI, toggles) << i;
    }
    return bus->reading.address_reversed ? reverse_bits((uint8_t)address) : (int)address;
}

static bool is_in_view(const struct channel_trace *trace, const struct pulse *pulse)
{
    return pulse->lead_in >= trace->from && pulse->end <= trace->until;
}

/* If the rising edges take the same address, then firmware did not mean the falling ones. */
static bool edge_matters(const struct bus *bus, const struct pulse *pulse, int address)
{
    struct bus rising = *bus;
    rising.reading.on_falling_edge = false;
    return pulse->first_clock == 0 || address_at(&rising, pulse->first_clock - 1) != address;
}

int pulse_address(const struct bus *bus, const struct pulse *pulse)
{
    if (pulse->length < 0 || !is_in_view(bus->wires[WIRE_DI], pulse))
        return NO_ADDRESS;
    int address = address_at(bus, pulse->first_clock);
    return !bus->reading.on_falling_edge || edge_matters(bus, pulse, address) ? address
                                                                              : NO_ADDRESS;
}

/* Between transfers DI may carry another device's data, but then CL moves with it. */
static int count_unclocked(const struct bus *bus, picoseconds from, picoseconds until)
{
    const struct channel_trace *cl = bus->wires[WIRE_CL];
    const struct channel_trace *di = bus->wires[WIRE_DI];
    until = MIN(until, cl->until);
    return MAX(toggles_until(di, until) - toggles_until(di, from) -
                   (toggles_until(cl, until) - toggles_until(cl, from)) - 2 * CLOCK,
               0);
}

/* A data wire goes each way at most once to a clock, and always in the same phase of CL. */
static int count_restless(const struct bus *bus, const struct pulse *pulse)
{
    const struct channel_trace *di = bus->wires[WIRE_DI];
    const picoseconds *cl = bus->wires[WIRE_CL]->toggles;
    picoseconds blur = bus->traces->capture->sample_period;
    int last_clock = pulse->first_clock + CLOCK * (ADDRESS_BITS + pulse->length - 1);
    int toggle = toggles_until(di, cl[pulse->first_clock]);
    picoseconds start = clock_time(bus, pulse, 0);
    picoseconds reach = MIN(address_period(bus, pulse), SECOND) * CLOCKS_OF_SURROUNDINGS;
    int restless = count_unclocked(bus, MAX(pulse->lead_in, start - reach), start);
    if (toggles_until(bus->wires[WIRE_CE], pulse->end) == bus->wires[WIRE_CE]->count)
        restless += count_unclocked(bus, pulse->end, MIN(pulse->end, TIME_LIMIT) + reach);
    int in_phase[2][2] = {{0}};
    for (int clock = pulse->first_clock; clock < last_clock; clock += CLOCK) {
        for (int moves = 0; toggle < di->count && di->toggles[toggle] <= cl[clock + CLOCK];
             toggle++) {
            picoseconds time = di->toggles[toggle];
            restless += ++moves > 2;
            if (time > cl[clock + 1] + blur || time < cl[clock + 1] - blur)
                in_phase[toggle & 1][time < cl[clock + 1]]++;
        }
    }
    return restless + MIN(in_phase[0][0], in_phase[0][1]) + MIN(in_phase[1][0], in_phase[1][1]);
}

/* Whatever pauses firmware makes, it keeps to a width for CL's high times or for its low ones. */
static bool has_ragged_clock(const struct bus *bus, const struct pulse *pulse)
{
    const picoseconds *cl = bus->wires[WIRE_CL]->toggles + pulse->first_clock;
    picoseconds blur = bus->traces->capture->sample_period;
    int clocks = ADDRESS_BITS + pulse->length;
    int jumps[2] = {0};
    for (int i = CLOCK; i < CLOCK * (clocks - 1); i++) {
        picoseconds width = cl[i + 1] - cl[i];
        picoseconds before = cl[i + 1 - CLOCK] - cl[i - CLOCK];
        jumps[i & 1] += (MAX(width, before) - blur) / 3 >= MIN(width, before);
    }
    return MIN(jumps[0], jumps[1]) > clocks / 5;
}

static void read_data(struct sighting *sighting, const struct bus *bus, const struct pulse *pulse)
{
    const struct channel_trace *di = bus->wires[WIRE_DI];
    int first_data = pulse->first_clock + CLOCK * ADDRESS_BITS;
    int skipped = MAX(pulse->length - MAX_TRANSFER_BITS, 0);
    int mirror = bus->reading.data_reversed && pulse->length % 8 == 0 ? 7 : 0;
    int toggles = toggles_until(di, sampling_time(bus, first_data + CLOCK * skipped));
    for (int i = skipped; i < pulse->length; i++) {
        picoseconds time = sampling_time(bus, first_data + CLOCK * i);
        while (toggles < di->count && di->toggles[toggles] <= time)
            toggles++;
        sighting->bits[MAX_TRANSFER_BITS - pulse->length + (i ^ mirror)] =
            level_after(bus, WIRE_DI, toggles);
    }
}

static bool has_clock_between(const struct bus *bus, picoseconds from, picoseconds until)
{
    return clock_after(bus, from - 1) != clock_after(bus, until - 1);
}

/* A short pulse on DI is harmless, and common, unless a clock takes it. */
static void measure_data(struct sighting *sighting, const struct bus *bus, picoseconds from,
                         picoseconds until)
{
    const struct channel_trace *di = bus->wires[WIRE_DI];
    const picoseconds *at = di->toggles;
    sighting->shortest_bit = NEVER;
    for (int i = toggles_until(di, from), end = toggles_until(di, until); i + 1 < end; i++)
        if (at[i + 1] - at[i] < MIN(sighting->shortest_bit, sighting->clock_width / 2) &&
            has_clock_between(bus, at[i], at[i + 1]))
            sighting->shortest_bit = at[i + 1] - at[i];
    for (int i = dropped_until(di, from), end = dropped_until(di, until); i < end; i++)
        sighting->glitches[WIRE_DI] += has_clock_between(
            bus, di->dropped->times[i], di->dropped->times[i] + di->dropped->all.widest);
}

/* Ringing dies away after a swing or three. */
static bool has_lost_a_byte(const struct channel_trace *cl, picoseconds from, picoseconds until)
{
    enum { IN_A_ROW = 7 };
    for (int i = dropped_until(cl, from), end = dropped_until(cl, until); i + IN_A_ROW <= end; i++)
        if (toggles_until(cl, cl->dropped->times[i]) ==
            toggles_until(cl, cl->dropped->times[i + IN_A_ROW - 1]))
            return true;
    return false;
}

static void measure(struct sighting *sighting, const struct bus *bus, const struct pulse *pulse)
{
    const picoseconds *cl = bus->wires[WIRE_CL]->toggles + pulse->first_clock;
    picoseconds width = 0;
    for (int i = 0; i < CLOCK * (ADDRESS_BITS - 1); i += CLOCK)
        width += cl[i + 1] - cl[i];
    width /= ADDRESS_BITS - 1;
    sighting->period = address_period(bus, pulse);
    sighting->clock_width = MIN(width, sighting->period - width);

    picoseconds from = sighting->start - sighting->period;
    picoseconds until = MIN(pulse->end, TIME_LIMIT);
    for (int wire = WIRE_CE; wire <= WIRE_CL; wire++)
        sighting->glitches[wire] =
            dropped_until(bus->wires[wire], until) - dropped_until(bus->wires[wire], from);
    sighting->has_lost_a_byte = has_lost_a_byte(bus->wires[WIRE_CL], sighting->start, until);
    measure_data(sighting, bus, from, until);
}

static void add_pulse(struct census *census, const struct bus *bus, const struct pulse *pulse)
{
    struct sighting sighting = {.address = NO_ADDRESS, .start = pulse->end, .end = pulse->end};
    if (pulse->length > 0 && pulse->length <= FRAME_CAPACITY && !has_ragged_clock(bus, pulse)) {
        sighting.address = pulse_address(bus, pulse);
        sighting.start = clock_time(bus, pulse, 0);
        sighting.last_clock = clock_time(bus, pulse, ADDRESS_BITS + pulse->length - 1);
        sighting.length = pulse->length;
        sighting.approach = pulse->approach;
        measure(&sighting, bus, pulse);
    }
    if (sighting.address != NO_ADDRESS) {
        sighting.restless = count_restless(bus, pulse);
        read_data(&sighting, bus, pulse);
    }
    census_add(census, &sighting);
}

/* Whether the clocks stopped well before the capture did, so that CE had its time to fall. */
static bool has_fallen_quiet(const struct bus *bus, const struct pulse *pulse)
{
    const struct channel_trace *cl = bus->wires[WIRE_CL];
    return bus->traces->capture->end - cl->toggles[cl->count - 1] >
           clock_time(bus, pulse, 2) - clock_time(bus, pulse, 0);
}

/* With no CE to go by, a transfer ends where its address comes again, or where the clocks do. */
static void add_endless_pulse(struct census *census, const struct bus *bus, struct pulse rest)
{
    int address = pulse_address(bus, &rest);
    struct pulse pulse = rest;
    for (pulse.length = 16; pulse.length + ADDRESS_BITS <= rest.length; pulse.length += 8) {
        int next = pulse.first_clock + CLOCK * (ADDRESS_BITS + pulse.length);
        if (pulse.length > MAX_TRANSFER_BITS)
            return;
        if (address_at(bus, next) != address)
            continue;
        add_pulse(census, bus, &pulse);
        rest.length -= ADDRESS_BITS + pulse.length;
        pulse = (struct pulse){sampling_time(bus, next - CLOCK), NEVER, next, 8, 0, CLEAN};
    }
    pulse.length = rest.length;
    if (has_fallen_quiet(bus, &pulse))
        add_pulse(census, bus, &pulse);
}

void census_add_pulses(struct census *census, const struct bus *bus, const struct pulse *pulses,
                       int count)
{
    for (int i = 0; i < count; i++) {
        if (!is_in_view(bus->wires[WIRE_DI], &pulses[i]))
            continue;
        if (pulses[i].end == NEVER)
            add_endless_pulse(census, bus, pulses[i]);
        else
            add_pulse(census, bus, &pulses[i]);
    }
}

/* It is low at every clock that is looked at, and falls afresh for a good many of the pulses. */
int count_selected(const struct channel_trace *wire, const struct bus *bus,
                   const struct pulse *pulses, int count)
{
    int seen = 0;
    int selections = 0;
    int before = 0;
    for (const struct pulse *pulse = pulses; pulse < pulses + count; pulse++) {
        if (pulse->length <= 0 || !is_in_view(wire, pulse))
            continue;
        int toggles = toggles_until(wire, clock_time(bus, pulse, 0));
        int at_end = toggles_until(wire, clock_time(bus, pulse, ADDRESS_BITS + pulse->length - 1));
        if (wire->first != (toggles & 1) || wire->first != (at_end & 1) ||
            toggles_until(wire, clock_time(bus, pulse, ADDRESS_BITS - 1)) != toggles ||
            at_end - toggles > pulse->length / 4)
            return 0;
        seen++;
        selections += at_end > before;
        before = at_end;
    }
    return selections >= 3 && 4 * selections >= seen ? seen : 0;
}
