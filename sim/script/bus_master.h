/* Drives the bus: transfers at any speed and either idle level, INH, and an external clock. */
#ifndef SIM_SCRIPT_BUS_MASTER_H
#define SIM_SCRIPT_BUS_MASTER_H

#include "models/oscillator.h"
#include "sim/script/encoder.h"

struct bus_timing {
    bool idles_high;
    picoseconds times[LIMIT_COUNT]; /* a negative tdh holds DI until the next bit */
    picoseconds gap;                /* after a transfer */
};

struct bus_master {
    void (*emit)(void *context, const struct sample *samples, size_t count);
    void *context;
    struct bus_timing timing;
    picoseconds now;
    uint32_t wires;
    struct oscillator clock; /* ticks at every edge of OSC; zero hertz while it is off */
    int64_t clock_edges;
};

/* Every time is half a period or more, and DI changes as CL falls. */
struct bus_timing bus_timing_at(double hz, bool idles_high);

void master_set(struct bus_master *master, int wire, bit level);
void master_wait_until(struct bus_master *master, picoseconds time);
void master_start_clock(struct bus_master *master, int64_t hz);
void master_send(struct bus_master *master, const struct packet *packet);

/* No shorter than sending takes. */
picoseconds master_duration(const struct bus_master *master, const struct packet *packet);

#endif
