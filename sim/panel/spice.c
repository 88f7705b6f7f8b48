/* Writing the ladder, the pins' switches, the glass, and a measurement of each segment. */
#include "sim/panel/spice.h"

#include "sim/panel/parameters.h"

#include <math.h>

#define EDGE 1e-4             /* of a half-slot: how long a switch's control takes to change */
#define SETTLING_CONSTANTS 10 /* time constants before the frame that is measured */

enum { STEPS_PER_HALF_SLOT = 50 };

static struct words node_name(const struct scene *scene, int node)
{
    const struct network *network = &scene->network;
    if (node < FIRST_COMMON)
        return words_of("tap%d", node);
    if (node < network->first_segment)
        return words_of("com%d", node - FIRST_COMMON + 1);
    return words_of("s%d", scene->model->pinout.pins[network->pins[node]].segment);
}

static void write_heading(FILE *file, const struct scene *scene)
{
    const struct network *network = &scene->network;
    struct line load = {0};
    struct line figures = {0};
    describe_load(&load, &scene->load.parameters);
    describe_figures(&figures, &scene->figures);
    fprintf(file,
            "The %s and its glass, at 1/%d duty, 1/%d bias and %s\n"
            "* Written by ccbsim for `ngspice -b`. This is " LOAD_CAVEAT ".\n"
            "* It has %s.\n* ccbsim finds: %s.\n",
            scene->model->part->name, network->duty, network->bias,
            hertz_words(1 / (2 * network->duty * network->half_slot)).text, load.text,
            figures.text);
}

static void write_ladder(FILE *file, const struct scene *scene)
{
    const struct network *network = &scene->network;
    const struct parameters *parameters = &scene->load.parameters;
    fprintf(file, "\n* The ladder, from its foot up.\nVfoot tap0 0 %.9g\nVdrive tap%d 0 %.9g\n",
            network->volts[0], network->bias, network->volts[network->bias]);
    for (int tap = 1; tap <= network->bias; tap++) {
        if (parameters->has[PARAM_LADDER_STEP])
            fprintf(file, "Rchip%d tap%d tap%d %.9g\n", tap, tap, tap - 1,
                    parameters->of[PARAM_LADDER_STEP]);
        if (parameters->has[PARAM_BIAS_RESISTORS])
            fprintf(file, "Rboard%d tap%d tap%d %.9g\n", tap, tap, tap - 1,
                    parameters->of[PARAM_BIAS_RESISTORS]);
        if (tap < network->bias && network->tap_farads > 0)
            fprintf(file, "Ctap%d tap%d 0 %.9g\n", tap, tap, network->tap_farads);
    }
}

/* A bit for each half-slot in which a pin is on a tap. */
static unsigned schedule_of(const struct network *network, int node, int tap)
{
    unsigned schedule = 0;
    for (int half = 0; half < 2 * network->duty; half++)
        schedule |= (unsigned)(network->levels[half][node] == tap) << half;
    return schedule;
}

/* Switches with one schedule share its source. */
static bool is_first_with_schedule(const struct network *network, int node, int tap)
{
    unsigned schedule = schedule_of(network, node, tap);
    for (int earlier = FIRST_COMMON; earlier <= node; earlier++)
        for (int other = 0; other < (earlier < node ? network->bias + 1 : tap); other++)
            if (schedule_of(network, earlier, other) == schedule)
                return false;
    return true;
}

static void write_control(FILE *file, const struct network *network, unsigned schedule)
{
    int halves = 2 * network->duty;
    unsigned level = schedule >> (halves - 1) & 1;
    fprintf(file, "Vwhen%x when%x 0 PWL(0 %u", schedule, schedule, level);
    for (int half = 0; half < halves; half++) {
        if ((schedule >> half & 1) == level)
            continue;
        if (half > 0)
            fprintf(file, " %.9g %u", half * network->half_slot, level);
        level ^= 1;
        fprintf(file, " %.9g %u", (half + EDGE) * network->half_slot, level);
    }
    fprintf(file, " %.9g %u) r=0\n", halves * network->half_slot, level);
}

static void write_pins(FILE *file, const struct scene *scene)
{
    const struct network *network = &scene->network;
    fprintf(file,
            "\n* Each pin has a switch to each tap that it uses, with the pin's resistance.\n"
            ".model common sw vt=0.5 ron=%.9g roff=1e12\n"
            ".model segment sw vt=0.5 ron=%.9g roff=1e12\n",
            scene->load.parameters.of[PARAM_COMMON_RESISTANCE],
            scene->load.parameters.of[PARAM_SEGMENT_RESISTANCE]);
    for (int node = FIRST_COMMON; node < network->nodes; node++) {
        struct words name = node_name(scene, node);
        for (int tap = 0; tap <= network->bias; tap++) {
            unsigned schedule = schedule_of(network, node, tap);
            if (schedule && is_first_with_schedule(network, node, tap))
                write_control(file, network, schedule);
            if (schedule)
                fprintf(file, "S%s_%d %s tap%d when%x 0 %s\n", name.text, tap, name.text, tap,
                        schedule, node < network->first_segment ? "common" : "segment");
        }
    }
}

/* The next crossing that has glass, as a common and a node. Start from zeros. */
static bool next_segment(const struct scene *scene, int *common, int *node)
{
    const struct network *network = &scene->network;
    do {
        *common = *common % network->duty + 1;
        *node = MAX(*node + (*common == 1), network->first_segment);
    } while (*node < network->nodes && !scene->load.has_glass[*common][network->pins[*node]]);
    return *node < network->nodes;
}

static int d_number(const struct scene *scene, int common, int node)
{
    return pinout_d_number(&scene->model->pinout, scene->network.duty,
                           (struct crossing){scene->network.pins[node], common});
}

static void write_glass(FILE *file, const struct scene *scene)
{
    fputs("\n* The glass, by D number, with what ccbsim finds on each segment in volts.\n", file);
    for (int common = 0, node = 0; next_segment(scene, &common, &node);)
        fprintf(file, "Cd%d com%d %s %.9g ; rms %s dc %s\n", d_number(scene, common, node), common,
                node_name(scene, node).text, scene->network.farads[common - 1][node],
                fixed_words(steady_rms(&scene->steady, common, node), 5).text,
                fixed_words(steady_dc(&scene->steady, common, node), 5).text);
}

static void write_measurements(FILE *file, const struct scene *scene, double from, double to)
{
    struct words span = words_of("from=%.9g to=%.9g", from, to);
    fprintf(file, "let drawn = -i(Vdrive)\nmeas tran current avg drawn %s\n", span.text);
    for (int common = 0, node = 0; next_segment(scene, &common, &node);) {
        int d = d_number(scene, common, node);
        fprintf(file, "let across = v(com%d) - v(%s)\n", common, node_name(scene, node).text);
        fprintf(file, "meas tran rms_d%d rms across %s\n", d, span.text);
        fprintf(file, "meas tran dc_d%d avg across %s\n", d, span.text);
    }
}

static void write_analysis(FILE *file, const struct scene *scene)
{
    const struct network *network = &scene->network;
    double half = network->half_slot;
    double frame = 2 * network->duty * half;
    double start = frame * MAX(ceil(SETTLING_CONSTANTS * network_slowest(network) / frame), 1);
    double step = half / STEPS_PER_HALF_SLOT;
    fprintf(file,
            "\n* ngspice steps over the corners of a PWL that repeats, but not those of a pulse.\n"
            "Vcorners corners 0 PULSE(0 1 0 %.9g %.9g %.9g %.9g)\n",
            EDGE * half, EDGE * half, (1 - EDGE) * half, 2 * half);
    fprintf(
        file,
        "\n* The last frame is measured, when the taps have settled. Slower parts need longer.\n"
        ".tran %.9g %.9g %.9g %.9g\n.control\nrun\n",
        step, start + frame, start - half, step);
    write_measurements(file, scene, start, start + frame);
    fputs("quit\n.endc\n.end\n", file);
}

void write_spice(FILE *file, const struct scene *scene)
{
    write_heading(file, scene);
    write_ladder(file, scene);
    write_pins(file, scene);
    write_glass(file, scene);
    write_analysis(file, scene);
}
