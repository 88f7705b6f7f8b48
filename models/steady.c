/*
 * Finding the frame that ends as it began, and its means, which exponentials give in closed form.
 */
#include "models/steady.h"

#include "models/transient.h"
#include "models/vector.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-4 /* volts that the start may be out by */

enum { REMEMBERED = 12, MOST_FRAMES = 4 * REMEMBERED };

/* Of exp(-rate * t) over a half-slot, divided by a frame's length. `left` is its last value. */
static double share_of_mean(const struct network *network, double rate, double left)
{
    double spans = rate * network->half_slot;
    return (spans > 1e-6 ? (1 - left) / spans : 1 - spans / 2) / (2 * network->duty);
}

static void add_means(struct steady *steady, const struct network *network, int half_slot,
                      const struct transient *transient, const double *left)
{
    double means[MAX_NODES] = {0};
    for (int k = 0; k < transient->terms; k++)
        vector_add(means, share_of_mean(network, transient->rates[k], left[k]), transient->volts[k],
                   network->nodes);
    vector_add(steady->mean, 1, means, network->nodes);

    double top = network->volts[network->bias] * share_of_mean(network, 0, 1);
    steady->amps += (top - means[network->bias - 1]) / network->step_ohms;
    for (int node = FIRST_COMMON; node < network->nodes; node++)
        if (network->levels[half_slot][node] == network->bias)
            steady->amps += (top - means[node]) / network->ohms[node];
}

static void add_products(struct steady *steady, const struct network *network,
                         const struct transient *transient, const double *left)
{
    const double *rates = transient->rates;
    int nodes = network->nodes;
    for (int k = 0; k < transient->terms; k++) {
        double weighted[MAX_NODES] = {0}; /* the mean of each node times this term's exponential */
        for (int j = 0; j < transient->terms; j++)
            vector_add(weighted, share_of_mean(network, rates[k] + rates[j], left[k] * left[j]),
                       transient->volts[j], nodes);
        for (int node = 0; node < nodes; node++)
            steady->square[node] += weighted[node] * transient->volts[k][node];
        for (int row = 0; row < network->duty; row++)
            vector_add(steady->product[row], transient->volts[k][FIRST_COMMON + row], weighted,
                       nodes);
    }
}

/* Takes `volts` from a frame's start to its end, and measures it unless `steady` is NULL. */
static void run_frame(const struct network *network, double *volts, struct steady *steady)
{
    struct transient transient;
    if (steady) {
        memset(steady, 0, sizeof *steady);
        memcpy(steady->start, volts, sizeof steady->start);
    }
    for (int half = 0; half < 2 * network->duty; half++) {
        transient_find(&transient, network, half, volts);
        transient_at(&transient, network->nodes, network->half_slot, volts);
        if (!steady)
            continue;
        double left[MAX_TERMS] = {0};
        for (int k = 0; k < transient.terms; k++)
            left[k] = exp(-transient.rates[k] * network->half_slot);
        add_means(steady, network, half, &transient, left);
        add_products(steady, network, &transient, left);
    }
}

/* A frame's end, and how far that is from its start. */
struct frame_end {
    double volts[MAX_NODES], drift[MAX_NODES];
};

/* Differences between frames' ends, combined so that their drifts are orthonormal. */
struct past_frames {
    int count;
    struct frame_end last, changes[REMEMBERED];
};

static void add_frame_end(struct frame_end *sum, double factor, const struct frame_end *term,
                          int nodes)
{
    vector_add(sum->volts, factor, term->volts, nodes);
    vector_add(sum->drift, factor, term->drift, nodes);
}

/* Leaves the least drift that the remembered changes can. */
static void cancel_drift(struct frame_end *end, const struct past_frames *past, int nodes)
{
    for (const struct frame_end *each = past->changes; each < past->changes + past->count; each++)
        add_frame_end(end, -vector_dot(end->drift, each->drift, nodes), each, nodes);
}

static double size_of_drift(const struct frame_end *end, int nodes)
{
    return sqrt(vector_dot(end->drift, end->drift, nodes));
}

static void remember_change(struct past_frames *past, const struct frame_end *end, int nodes)
{
    struct frame_end change = *end;
    add_frame_end(&change, -1, &past->last, nodes);
    double whole = size_of_drift(&change, nodes);
    past->count %= REMEMBERED;
    cancel_drift(&change, past, nodes);
    double new_part = size_of_drift(&change, nodes);
    if (new_part <= 1e-6 * whole)
        return;
    vector_scale(change.volts, 1 / new_part, nodes);
    vector_scale(change.drift, 1 / new_part, nodes);
    past->changes[past->count++] = change;
}

/*
 * With the usual capacitors, one frame from the ideal levels is enough. Large ones take hundreds to
 * settle, so Anderson's method extrapolates from the frames so far.
 */
void steady_find(struct steady *steady, const struct network *network)
{
    int nodes = network->nodes;
    double frame = 2 * network->duty * network->half_slot;
    double small_drift = TOLERANCE * frame / MAX(network_slowest(network), frame);
    struct past_frames past;
    struct frame_end end = {0};
    past.count = 0;
    for (int node = 0; node < nodes; node++)
        end.volts[node] = network->volts[network->levels[0][node]];
    run_frame(network, end.volts, NULL);

    for (int frames = 0; frames < MOST_FRAMES; frames++) {
        run_frame(network, end.volts, steady);
        for (int node = 0; node < nodes; node++)
            end.drift[node] = end.volts[node] - steady->start[node];
        if (size_of_drift(&end, nodes) <= small_drift * sqrt(nodes))
            return;
        if (frames > 0)
            remember_change(&past, &end, nodes);
        past.last = end;
        cancel_drift(&end, &past, nodes);
    }
}

double steady_rms(const struct steady *steady, int common, int node)
{
    double square = steady->square[FIRST_COMMON + common - 1] + steady->square[node] -
                    2 * steady->product[common - 1][node];
    return sqrt(MAX(square, 0));
}

double steady_dc(const struct steady *steady, int common, int node)
{
    return steady->mean[FIRST_COMMON + common - 1] - steady->mean[node];
}

struct figures no_figures(void)
{
    return (struct figures){NAN, NAN, NAN, NAN, {NO_PIN, 0}};
}

struct figures steady_figures(const struct steady *steady, const struct network *network,
                              const struct model *model, const struct drive *drive,
                              const struct load *load)
{
    struct figures figures = no_figures();
    figures.amps = steady->amps;
    for (int node = network->first_segment; node < network->nodes; node++) {
        for (struct crossing at = {network->pins[node], 1}; at.common <= network->duty;
             at.common++) {
            int d = pinout_d_number(&model->pinout, network->duty, at);
            bit lit = drive->settings.of[SET_BLANK] || !d ? 0 : drive->display[d - 1];
            if (!load->has_glass[at.common][at.pin] || lit == BIT_UNDEFINED)
                continue;
            if (lit)
                figures.on_rms = fmin(figures.on_rms, steady_rms(steady, at.common, node));
            else
                figures.off_rms = fmax(figures.off_rms, steady_rms(steady, at.common, node));
            double dc = fabs(steady_dc(steady, at.common, node));
            if (isnan(figures.dc) || dc > figures.dc) {
                figures.dc = dc;
                figures.dc_at = at;
            }
        }
    }
    return figures;
}

void steady_probe(struct pin_traces *traces, const struct steady *steady,
                  const struct network *network, int common, int node)
{
    struct transient transient;
    double volts[MAX_NODES];
    memcpy(volts, steady->start, sizeof volts);
    for (int half = 0; half < 2 * network->duty; half++) {
        transient_find(&transient, network, half, volts);
        for (int i = 0; i < SAMPLES_PER_HALF_SLOT; i++) {
            traces->place[i] = pow(i / (SAMPLES_PER_HALF_SLOT - 1.0), 2);
            transient_at(&transient, network->nodes, traces->place[i] * network->half_slot, volts);
            traces->common[half][i] = volts[FIRST_COMMON + common - 1];
            traces->segment[half][i] = volts[node];
        }
    }
}
