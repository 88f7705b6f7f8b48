/* Three traces read as transfers: as the datasheets specify, or as faulty firmware meant. */
#ifndef SIM_BUS_PULSES_H
#define SIM_BUS_PULSES_H

#include "sim/bus/census.h"
#include "sim/bus/traces.h"

enum framing {
    AS_SPECIFIED,    /* CE is low over the address and high over the data */
    CE_INVERTED,     /* high, then low */
    CE_AS_SELECT,    /* low over both */
    CE_OVER_ADDRESS, /* high over both */
    CE_AT_REST,      /* it no longer moves, so nothing ends the data */
    FRAMING_COUNT
};

/* All zero is how a chip reads the bus. */
struct reading {
    enum framing framing;
    bool on_falling_edge;
    bool address_reversed, data_reversed; /* each byte comes most significant bit first */
};

static inline int count_mistakes(struct reading reading)
{
    return (reading.framing != AS_SPECIFIED) + reading.on_falling_edge +
           (reading.address_reversed || reading.data_reversed);
}

struct bus {
    const struct channel_trace *wires[WIRE_DI + 1];
    struct reading reading;
    const struct traces *traces;
};

/* What CE and CL alone say of one transfer. */
struct pulse {
    picoseconds lead_in, end; /* the ends of the transfer before, and of this one */
    int first_clock;          /* the toggle of CL that takes the first bit of the address */
    int length;               /* of the data; negative if there was no whole address */
    int stray_clocks;
    enum approach approach;
};

/* Those that end after a time, but no more than `most`. DI is not needed. Returns how many. */
int find_pulses(const struct bus *bus, picoseconds after, struct pulse *pulses, int most);

/* NO_ADDRESS if DI moves more than a data wire would. */
int pulse_address(const struct bus *bus, const struct pulse *pulse);

void census_add_pulses(struct census *census, const struct bus *bus, const struct pulse *pulses,
                       int count);

/* Round how many pulses a further wire selects a device, as on SPI; zero unless round all. */
int count_selected(const struct channel_trace *wire, const struct bus *bus,
                   const struct pulse *pulses, int count);

#endif
