/*
 * While the switches stand still, the nodes' errors e from their ideal levels obey C e' + G e = 0.
 * The time constants are the eigenvalues of G^-1 C. There is one for each node, but Lanczos's
 * method finds a few that stand for them all, the slowest first, as in the model reduction of RC
 * networks.
 */
#include "models/transient.h"

#include "models/vector.h"

#include <math.h>
#include <string.h>

#define NEGLIGIBLE 1e-9      /* beside the longest time constant */
#define SHORTEST_DECAY 1e-12 /* seconds; a node with no capacitance would have none */

enum { MOST_SWEEPS = 30 * MAX_DECAYS };

/* G^-1 C within a basis that is orthonormal under G. There it is symmetric and tridiagonal. */
struct reduction {
    int size;
    double length; /* of the errors, which lie along the first vector */
    double basis[MAX_DECAYS][MAX_NODES];
    double diagonal[MAX_DECAYS], beside[MAX_DECAYS];
    double modes[MAX_DECAYS][MAX_DECAYS]; /* its eigenvectors, once it is diagonal */
};

/* The first vector holds the errors. Each is kept with its image under G, which is a current. */
static void reduce(struct reduction *small, const struct network *network, int half_slot)
{
    int nodes = network->nodes;
    double images[MAX_DECAYS + 1][MAX_NODES];
    network_currents(network, half_slot, small->basis[0], images[0]);
    double length = sqrt(MAX(vector_dot(small->basis[0], images[0], nodes), 0));
    double longest = 0;
    small->length = length;
    for (small->size = 0; length > NEGLIGIBLE * longest;) {
        int k = small->size++;
        double *next = images[k + 1];
        vector_scale(small->basis[k], 1 / length, nodes);
        vector_scale(images[k], 1 / length, nodes);
        network_charges(network, small->basis[k], next);
        small->diagonal[k] = vector_dot(next, small->basis[k], nodes);
        longest = MAX(longest, MAX(small->diagonal[k], SHORTEST_DECAY));
        if (small->size == MAX_DECAYS)
            return;

        /* In exact arithmetic the last two would do; rounding brings the others back. */
        for (int j = k; j >= 0; j--)
            vector_add(next, -vector_dot(next, small->basis[j], nodes), images[j], nodes);
        network_errors(network, half_slot, next, small->basis[k + 1]);
        length = sqrt(MAX(vector_dot(small->basis[k + 1], next, nodes), 0));
        small->beside[k] = length;
    }
}

/* A Givens rotation of rows and columns k and k + 1. */
static void rotate(struct reduction *small, int k, double c, double s)
{
    double upper = small->diagonal[k];
    double lower = small->diagonal[k + 1];
    double beside = small->beside[k];
    small->diagonal[k] = c * c * upper + 2 * c * s * beside + s * s * lower;
    small->diagonal[k + 1] = upper + lower - small->diagonal[k];
    small->beside[k] = c * s * (lower - upper) + (c * c - s * s) * beside;
    for (int i = 0; i < small->size; i++) {
        double first = small->modes[k][i];
        small->modes[k][i] = c * first + s * small->modes[k + 1][i];
        small->modes[k + 1][i] = c * small->modes[k + 1][i] - s * first;
    }
}

/* One step of the QR algorithm on these rows, with Wilkinson's shift. */
static void sweep(struct reduction *small, int first, int last)
{
    double half_gap = (small->diagonal[last - 1] - small->diagonal[last]) / 2;
    double square = small->beside[last - 1] * small->beside[last - 1];
    double root = copysign(sqrt(half_gap * half_gap + square), half_gap);
    double kept = small->diagonal[first] - small->diagonal[last] + square / (half_gap + root);
    double bulge = small->beside[first];
    for (int k = first; k < last; k++) {
        double length = sqrt(kept * kept + bulge * bulge);
        double c = kept / length;
        double s = bulge / length;
        if (k > first)
            small->beside[k - 1] = length;
        rotate(small, k, c, s);
        kept = small->beside[k];
        if (k + 1 < last) {
            bulge = s * small->beside[k + 1];
            small->beside[k + 1] *= c;
        }
    }
}

static void diagonalize(struct reduction *small)
{
    double longest = 0;
    for (int k = 0; k < small->size; k++) {
        small->modes[k][k] = 1;
        longest = MAX(longest, fabs(small->diagonal[k]));
    }
    for (int last = small->size - 1, sweeps = 0; last > 0 && sweeps < MOST_SWEEPS; sweeps++) {
        int first = last;
        while (first > 0 && fabs(small->beside[first - 1]) > NEGLIGIBLE * longest)
            first--;
        if (first == last)
            last--;
        else
            sweep(small, first, last);
    }
}

void transient_find(struct transient *transient, const struct network *network, int half_slot,
                    const double *before)
{
    struct reduction small = {0};
    int nodes = network->nodes;
    for (int node = 0; node < nodes; node++) {
        transient->volts[0][node] = network->volts[network->levels[half_slot][node]];
        small.basis[0][node] = before[node] - transient->volts[0][node];
    }
    reduce(&small, network, half_slot);
    diagonalize(&small);

    transient->terms = 1 + small.size;
    transient->rates[0] = 0;
    for (int k = 0; k < small.size; k++) {
        double *volts = transient->volts[1 + k];
        double share = small.length * small.modes[k][0];
        transient->rates[1 + k] = 1 / MAX(small.diagonal[k], SHORTEST_DECAY);
        memset(volts, 0, (size_t)nodes * sizeof *volts);
        for (int j = 0; j < small.size; j++)
            vector_add(volts, share * small.modes[k][j], small.basis[j], nodes);
    }
}

void transient_at(const struct transient *transient, int nodes, double seconds, double *volts)
{
    memset(volts, 0, (size_t)nodes * sizeof *volts);
    for (int k = 0; k < transient->terms; k++)
        vector_add(volts, exp(-transient->rates[k] * seconds), transient->volts[k], nodes);
}
