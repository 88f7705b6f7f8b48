/* Laying out the network, and Kirchhoff's laws on it. The ladder's two ends never move. */
#include "models/network.h"

#include <string.h>

static void add_pin(struct network *network, int pin, double ohms)
{
    network->pins[network->nodes] = pin;
    network->ohms[network->nodes++] = ohms;
}

static void add_pins(struct network *network, const struct model *model,
                     const struct settings *settings, const struct load *load)
{
    const double *of = load->parameters.of;
    network->nodes = FIRST_COMMON;
    for (int common = 1; common <= network->duty; common++)
        add_pin(network, pinout_find_numbered(&model->pinout, "COM", common),
                of[PARAM_COMMON_RESISTANCE]);
    network->first_segment = network->nodes;
    for (int pin = 0; pin < model->pinout.count; pin++) {
        if (pin_role(model, settings, pin) != ROLE_SEGMENT)
            continue;
        for (int row = 0; row < network->duty; row++)
            network->farads[row][network->nodes] = load->farads[row + 1][pin];
        add_pin(network, pin, of[PARAM_SEGMENT_RESISTANCE]);
    }
}

/* False if some pin is on no tap. */
static bool switch_pins(struct network *network, const struct waveform *waveform)
{
    for (int half = 0; half < waveform->half_slots; half++) {
        for (int node = 0; node < network->nodes; node++) {
            pin_level level =
                node < FIRST_COMMON ? (pin_level)node : waveform->levels[half][network->pins[node]];
            if (level >= LEVEL_LOW)
                return false;
            network->levels[half][node] = level;
        }
    }
    return true;
}

bool network_build(struct network *network, const struct model *model, const struct drive *drive,
                   const struct conditions *conditions, const struct load *load, double clock_hz)
{
    const struct settings *settings = &drive->settings;
    if (!drive_is_running(drive) || !half_slot_ticks(settings))
        return false;
    struct drive defined = *drive;
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        defined.display[i] = drive->display[i] == 1;
    struct waveform waveform;
    waveform_trace(&waveform, model, &defined, conditions, NOT_STALLED);

    network->bias = settings->of[SET_BIAS];
    network->duty = settings->of[SET_DUTY];
    network->half_slot = half_slot_ticks(settings) / clock_hz;
    network->step_ohms = step_ohms(&load->parameters);
    network->tap_farads = load->parameters.of[PARAM_BIAS_CAPACITORS];
    memcpy(network->volts, waveform.volts, sizeof network->volts);
    add_pins(network, model, settings, load);
    return switch_pins(network, &waveform);
}

int network_node(const struct network *network, int pin)
{
    for (int node = FIRST_COMMON; node < network->nodes; node++)
        if (network->pins[node] == pin)
            return node;
    return -1;
}

/* The taps' own time constant, the whole glass's through the ladder, and the slowest pin's. */
double network_slowest(const struct network *network)
{
    double on_node[MAX_NODES] = {0};
    double whole = 0;
    for (int row = 0; row < network->duty; row++) {
        for (int node = network->first_segment; node < network->nodes; node++) {
            on_node[node] += network->farads[row][node];
            on_node[FIRST_COMMON + row] += network->farads[row][node];
        }
        whole += on_node[FIRST_COMMON + row];
    }
    double slowest_pin = 0;
    for (int node = FIRST_COMMON; node < network->nodes; node++)
        slowest_pin = MAX(slowest_pin, network->ohms[node] * on_node[node]);
    return network->step_ohms * (network->bias * network->tap_farads / 2 + whole) + 2 * slowest_pin;
}

static bool is_tap(const struct network *network, int level)
{
    return level > 0 && level < network->bias;
}

void network_charges(const struct network *network, const double *restrict volts,
                     double *restrict charges)
{
    for (int node = 0; node < network->nodes; node++)
        charges[node] = is_tap(network, node) ? network->tap_farads * volts[node] : 0;
    for (int row = 0; row < network->duty; row++) {
        double on_common = 0;
        for (int node = network->first_segment; node < network->nodes; node++) {
            double charge = network->farads[row][node] * (volts[node] - volts[FIRST_COMMON + row]);
            charges[node] += charge;
            on_common -= charge;
        }
        charges[FIRST_COMMON + row] = on_common;
    }
}

void network_currents(const struct network *network, int half_slot, const double *restrict errors,
                      double *restrict amps)
{
    for (int tap = 0; tap < FIRST_COMMON; tap++)
        amps[tap] = is_tap(network, tap)
                        ? (2 * errors[tap] - errors[tap - 1] - errors[tap + 1]) / network->step_ohms
                        : 0;
    for (int node = FIRST_COMMON; node < network->nodes; node++) {
        int tap = network->levels[half_slot][node];
        amps[node] = (errors[node] - errors[tap]) / network->ohms[node];
        amps[tap] -= is_tap(network, tap) ? amps[node] : 0;
    }
}

void network_errors(const struct network *network, int half_slot, const double *restrict amps,
                    double *restrict errors)
{
    const pin_level *levels = network->levels[half_slot];
    int steps = network->bias;
    double into[FIRST_COMMON] = {0};
    for (int node = 0; node < network->nodes; node++)
        into[levels[node]] += amps[node];

    /* A current into one tap divides between the two ends, and the voltage falls evenly to each. */
    for (int tap = 0; tap < FIRST_COMMON; tap++) {
        errors[tap] = 0;
        for (int other = 1; is_tap(network, tap) && other < steps; other++)
            errors[tap] += into[other] * network->step_ohms * MIN(tap, other) *
                           (steps - MAX(tap, other)) / steps;
    }
    for (int node = FIRST_COMMON; node < network->nodes; node++)
        errors[node] = errors[levels[node]] + amps[node] * network->ohms[node];
}
