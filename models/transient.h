/* The network's voltages over one half-slot, as a sum of a few exponentials. */
#ifndef MODELS_TRANSIENT_H
#define MODELS_TRANSIENT_H

#include "models/network.h"

enum { MAX_DECAYS = 10, MAX_TERMS = 1 + MAX_DECAYS };

/* A node is at the sum of volts * exp(-rate * t). The first term is its ideal level, at rate 0. */
struct transient {
    int terms;
    double rates[MAX_TERMS];
    double volts[MAX_TERMS][MAX_NODES];
};

/* `before` has each node's voltage as the switches move. */
void transient_find(struct transient *transient, const struct network *network, int half_slot,
                    const double *before);

void transient_at(const struct transient *transient, int nodes, double seconds, double *volts);

#endif
