/* What a census proves. Every judgement of what traffic is, and how sure that is, is made here. */
#ifndef SIM_BUS_WEIGH_H
#define SIM_BUS_WEIGH_H

#include "sim/bus/pulses.h"

/* From the least that can be said to the most. */
enum answer { NO_TRAFFIC, NO_ADDRESS_PHASE, NO_MODEL, KEY_READS_ALONE, MODELLED };

/* One address, and the parts that its traffic suits best. */
struct driver {
    int address;
    uint32_t parts; /* a bit for each in the catalogue */
    int transfers;
    bool has_exact_fit;
    double bits;
};

enum { MAX_DRIVERS = 8 };

struct weighing {
    enum answer answer;
    double bits; /* of evidence */
    int driver_count;
    struct driver drivers[MAX_DRIVERS]; /* the busiest first */
};

/* What is known of the wires besides their traffic. */
struct circumstances {
    struct reading reading;
    bool are_named;       /* the user has said that they are a CCB bus */
    bool are_in_a_design; /* of hundreds or thousands, which gave chance many tries */
    int selected;         /* transfers that a fourth wire frames, as an SPI select would */
};

struct weighing weigh(const struct census *census, struct circumstances circumstances);

/* NULL if there is none. */
const struct driver *driver_at(const struct weighing *weighing, int address);

/* The one part that a driver's traffic leaves, or else NULL. */
const struct part *driver_part(const struct catalogue *catalogue, const struct driver *driver);

/* The other parts that explain every write by a slip of a byte, and leave less unexplained. */
uint32_t parts_a_byte_away(const struct census *census, const struct driver *driver);

/* Whether reading on could no longer change the choice of wires. */
bool is_beyond_doubt(const struct weighing *weighing);

/* Whether there is too little between two to prefer one. */
bool are_close(const struct weighing *a, const struct weighing *b);

#endif
