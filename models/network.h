/*
 * The output stage and the glass as a network of resistors and capacitors, for one picture.
 *
 *   drive --R--+--R--+--R-- foot      Each pin is switched to one tap through its own resistance,
 *              C     C                and each segment is a capacitor between two pins.
 *
 * Not modelled: the resistance of the contrast circuit and of the glass's tracks, leakage, stray
 * capacitance, and the rise of a segment's capacitance as it darkens.
 */
#ifndef MODELS_NETWORK_H
#define MODELS_NETWORK_H

#include "models/waveform.h"

/* The nodes are the ladder's levels from its foot up, then the commons, then the segment pins. */
enum { FIRST_COMMON = LEVEL_LOW, MAX_NODES = FIRST_COMMON + MAX_PINS };

/* What hangs on a part's pins. */
struct load {
    struct parameters parameters;           /* with none missing */
    bool has_glass[MAX_DUTY + 1][MAX_PINS]; /* by common, from 1, and pin */
    double farads[MAX_DUTY + 1][MAX_PINS];
};

struct network {
    int bias, duty, first_segment, nodes;
    double half_slot; /* seconds */
    double volts[LEVEL_COUNT];
    double step_ohms, tap_farads;
    int pins[MAX_NODES];
    double ohms[MAX_NODES];                      /* of each pin */
    pin_level levels[MAX_HALF_SLOTS][MAX_NODES]; /* the tap that a node is, or is switched to */
    double farads[MAX_DUTY][MAX_NODES];          /* by common, from 0, and segment node */
};

/* Undefined bits are taken as 0. False if the pins are not scanning, so that no charge moves. */
bool network_build(struct network *network, const struct model *model, const struct drive *drive,
                   const struct conditions *conditions, const struct load *load, double clock_hz);

/* -1 if the pin drives no glass in these settings. */
int network_node(const struct network *network, int pin);

/* Seconds; no time constant of the network is longer. */
double network_slowest(const struct network *network);

/* The charge on each node at these voltages. */
void network_charges(const struct network *network, const double *restrict volts,
                     double *restrict charges);

/* The current that holds each node this far from its ideal level, and the reverse. */
void network_currents(const struct network *network, int half_slot, const double *restrict errors,
                      double *restrict amps);
void network_errors(const struct network *network, int half_slot, const double *restrict amps,
                    double *restrict errors);

#endif
