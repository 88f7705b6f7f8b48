/* Turning transfers into timed edges. */
#include "sim/script/bus_master.h"

#include <math.h>

struct bus_timing bus_timing_at(double hz, bool idles_high)
{
    picoseconds half = MAX(llround(0.5e9 / hz), 1) * NANOSECOND;
    return (struct bus_timing){idles_high,
                               {[TDS] = half,
                                [TDH] = -1,
                                [TCP] = half,
                                [TCS] = half,
                                [TCH] = 2 * half,
                                [TPHI_HIGH] = half,
                                [TPHI_LOW] = half},
                               4 * half};
}

void master_set(struct bus_master *master, int wire, bit level)
{
    master->wires = with_wire(master->wires, wire, level);
    master->emit(master->context, &(struct sample){master->now, master->wires}, 1);
}

void master_wait_until(struct bus_master *master, picoseconds time)
{
    while (master->clock.hz && tick_time(master->clock, master->clock_edges + 1) <= time) {
        master->now = tick_time(master->clock, ++master->clock_edges);
        master_set(master, WIRE_OSC, master->clock_edges % 2 == 1);
    }
    master->now = MAX(master->now, time);
}

void master_start_clock(struct bus_master *master, int64_t hz)
{
    master->clock = (struct oscillator){master->now, 2 * hz};
    master->clock_edges = 0;
    master_set(master, WIRE_OSC, 0);
}

static void set_at(struct bus_master *master, picoseconds time, int wire, bit level)
{
    master_wait_until(master, time);
    master_set(master, wire, level);
}

/* From now, with `lead` until the first rise. Ends at the last rise, or just after. */
static picoseconds clock_out(struct bus_master *master, const bit *bits, int count,
                             picoseconds lead)
{
    const picoseconds *times = master->timing.times;
    picoseconds rise = master->now + lead;
    for (int i = 0; i < count; i++) {
        if (i > 0)
            rise += times[TPHI_HIGH] + times[TPHI_LOW];
        set_at(master, rise - times[TPHI_LOW], WIRE_CL, 0);
        set_at(master, rise - times[TDS], WIRE_DI, bits[i]);
        set_at(master, rise, WIRE_CL, 1);
        if (times[TDH] >= 0)
            set_at(master, rise + MIN(times[TDH], times[TPHI_HIGH]), WIRE_DI, !bits[i]);
    }
    return count > 0 ? rise : master->now;
}

void master_send(struct bus_master *master, const struct packet *packet)
{
    const picoseconds *times = master->timing.times;
    bool idles_high = master->timing.idles_high;
    bit address[ADDRESS_BITS];
    for (int i = 0; i < ADDRESS_BITS; i++)
        address[i] = packet->address >> i & 1;

    picoseconds rise = clock_out(master, address, ADDRESS_BITS, 2 * times[TPHI_LOW]);
    if (!idles_high)
        set_at(master, rise + times[TPHI_HIGH], WIRE_CL, 0);
    picoseconds ce_rise = (idles_high ? rise : master->now) + times[TCP];
    picoseconds lead = times[TCS] + (idles_high ? times[TPHI_LOW] : 0);
    /* A short tcs must not bring a short tds with it. */
    if (lead < times[TDS] && packet->length > 0)
        set_at(master, ce_rise + lead - times[TDS], WIRE_DI, packet->bits[0]);
    set_at(master, ce_rise, WIRE_CE, 1);

    rise = clock_out(master, packet->bits, packet->length, lead);
    if (times[TCH] < times[TPHI_HIGH])
        set_at(master, rise + times[TCH], WIRE_CE, 0);
    set_at(master, rise + times[TPHI_HIGH], WIRE_CL, idles_high);
    set_at(master, rise + times[TCH], WIRE_CE, 0);
    master_wait_until(master, master->now + master->timing.gap);
}

picoseconds master_duration(const struct bus_master *master, const struct packet *packet)
{
    const picoseconds *times = master->timing.times;
    return (packet->length + ADDRESS_BITS + 3) * (times[TPHI_HIGH] + times[TPHI_LOW]) + times[TCP] +
           times[TCS] + times[TCH] + master->timing.gap;
}
