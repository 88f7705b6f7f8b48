/*
 * CE, CL and DI from the traffic alone. CCB has a shape that little else has: eight clocks while
 * one wire is low, more while it is high, and a third wire that spells the same address again and
 * again.
 */
#include "models/model.h"
#include "sim/base/memory.h"
#include "sim/bus/wiring.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_WINDOW = 1 << 14, LAST_WINDOW = 1 << 20, PULSES_TRIED = 64, MAX_CANDIDATES = 400 };

/* What one transfer adds to a choice of wires. A name only breaks a tie. */
enum { KNOWN_TRANSFER = 1000, KNOWN_ADDRESS = 200, REPEATED_ADDRESS = 40, CLEAN_ADDRESS = 20 };

/* One channel over the present window. */
struct trace {
    int channel;
    bit first, last;
    int count;
    picoseconds *toggles;
    bool inverted[WIRE_DI + 1];
};

struct pulse {
    int first_clock; /* the index of the toggle that clocks the address's first bit */
    int stray_clocks, length;
};

struct choice {
    const struct trace *wires[WIRE_DI + 1];
    int score;
    bool is_known; /* it carries a transfer of a part that we model */
};

struct search {
    struct wiring *wiring;
    struct capture *capture;
    struct trace *traces; /* for each channel */
    int toggle_count;
    bool known_length[256][MAX_TRANSFER_BITS + 1], known_address[256];
    struct choice best, rival;
};

static void learn_parts(struct search *search)
{
    struct model *model = NEW(struct model);
    for (int i = 0; part_at(i) && model_build(model, part_at(i)); i++) {
        search->known_address[model->layout.address] = true;
        for (int k = 0; k < model->layout.transfer_count; k++)
            search->known_length[model->layout.address][model->layout.transfers[k].length] = true;
    }
    free(model);
}

static int toggles_until(const struct trace *trace, picoseconds time)
{
    int low = 0;
    for (int high = trace->count; low < high;) {
        int middle = low + (high - low) / 2;
        if (trace->toggles[middle] <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The index of the first toggle that makes the wire high: 0 or 1. */
static int first_rise(const struct trace *trace, int wire)
{
    return trace->first ^ trace->inverted[wire];
}

static int rises_until(const struct trace *cl, picoseconds time)
{
    return (toggles_until(cl, time) + 1 - first_rise(cl, WIRE_CL)) / 2;
}

static int find_pulses(const struct trace *ce, const struct trace *cl, struct pulse *pulses)
{
    int count = 0;
    int tried = 0;
    for (int rise = first_rise(ce, WIRE_CE);
         rise + 1 < ce->count && tried < 4 * PULSES_TRIED && count < PULSES_TRIED;
         rise += 2, tried++) {
        int at_fall = rise > 0 ? rises_until(cl, ce->toggles[rise - 1]) : 0;
        int at_rise = rises_until(cl, ce->toggles[rise]);
        int length = rises_until(cl, ce->toggles[rise + 1]) - at_rise;
        if (at_rise - at_fall >= ADDRESS_BITS && length >= 8 && length <= FRAME_CAPACITY)
            pulses[count++] = (struct pulse){2 * (at_rise - ADDRESS_BITS) + first_rise(cl, WIRE_CL),
                                             at_rise - at_fall - ADDRESS_BITS, length};
    }
    return count;
}

/* NO_ADDRESS if DI moves more than a data wire would. */
static int address_of(const struct pulse *pulse, const struct trace *cl, const struct trace *di)
{
    int address = 0;
    int before = 0;
    for (int i = 0; i < ADDRESS_BITS; i++) {
        int toggles = toggles_until(di, cl->toggles[pulse->first_clock + 2 * i]);
        if (i > 0 && toggles - before > 2)
            return NO_ADDRESS;
        address |= (first_rise(di, WIRE_DI) ^ (toggles & 1)) << i;
        before = toggles;
    }
    return address;
}

static void score(const struct search *search, struct choice *choice, const struct pulse *pulses,
                  int count)
{
    bool seen[256] = {false};
    for (int i = 0; i < count; i++) {
        int address = address_of(&pulses[i], choice->wires[WIRE_CL], choice->wires[WIRE_DI]);
        if (address <= 0 || address == UINT8_MAX)
            continue;
        int length = MIN(pulses[i].length, MAX_TRANSFER_BITS);
        bool clean = pulses[i].stray_clocks <= 1;
        bool known = search->known_length[address][length] ||
                     search->known_length[reverse_bits((uint8_t)address)][length];
        choice->is_known |= known;
        choice->score +=
            known * KNOWN_TRANSFER + clean * (CLEAN_ADDRESS + seen[address] * REPEATED_ADDRESS +
                                              search->known_address[address] * KNOWN_ADDRESS);
        seen[address] = true;
    }
}

static int best_name_fit(const struct search *search, const struct trace *trace, int wire)
{
    int fit = 0;
    for (int i = trace->channel; i < search->capture->channel_count; i++)
        if (search->capture->channels[i].same_as == trace->channel)
            fit = MAX(fit, name_fit(&search->capture->channels[i], wire));
    return fit;
}

/* In a simulation, one wire shows up under many identifiers. */
static bool are_twins(const struct trace *a, const struct trace *b)
{
    return a == b || (a->first == b->first && a->count == b->count &&
                      memcmp(a->toggles, b->toggles, (size_t)a->count * sizeof *a->toggles) == 0);
}

static void consider(struct search *search, struct choice choice)
{
    if (choice.score < 2 * CLEAN_ADDRESS + REPEATED_ADDRESS ||
        choice.score + CLEAN_ADDRESS < search->rival.score)
        return;
    bool is_twin = search->best.score > 0;
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        choice.score += best_name_fit(search, choice.wires[wire], wire);
        is_twin = is_twin && are_twins(choice.wires[wire], search->best.wires[wire]);
    }
    if (choice.score > search->best.score) {
        if (!is_twin)
            search->rival = search->best;
        search->best = choice;
    } else if (!is_twin && choice.score > search->rival.score) {
        search->rival = choice;
    }
}

static bool may_serve(const struct search *search, const struct trace *trace, int wire)
{
    const struct wiring *wiring = search->wiring;
    if (wiring->basis[wire] == AS_GIVEN)
        return search->capture->channels[wiring->channels[wire]].same_as == trace->channel;
    return !wiring_uses(wiring, search->capture, trace->channel);
}

static void try_pair(struct search *search, const struct trace *const *active, int count,
                     const struct trace *ce, const struct trace *cl)
{
    struct pulse pulses[PULSES_TRIED];
    if (ce == cl || cl->count < 32 || !may_serve(search, ce, WIRE_CE) ||
        !may_serve(search, cl, WIRE_CL))
        return;
    int pulse_count = find_pulses(ce, cl, pulses);
    for (int i = 0; pulse_count > 0 && i < count; i++) {
        struct choice choice = {{ce, cl, active[i]}, 0, false};
        if (active[i] != ce && active[i] != cl && may_serve(search, active[i], WIRE_DI)) {
            score(search, &choice, pulses, pulse_count);
            consider(search, choice);
        }
    }
}

static bool is_named(const struct channel *channel)
{
    return name_fit(channel, WIRE_CE) || name_fit(channel, WIRE_CL) || name_fit(channel, WIRE_DI);
}

static void try_all(struct search *search)
{
    const struct trace *active[MAX_CANDIDATES];
    int count = 0;
    /* If there is not room for all, the likely names go first. */
    for (int named = 1; named >= 0; named--)
        for (int i = 0; i < search->capture->channel_count && count < MAX_CANDIDATES; i++)
            if (search->traces[i].count >= 2 && is_named(&search->capture->channels[i]) == named)
                active[count++] = &search->traces[i];
    search->best = search->rival = (struct choice){0};
    for (int ce = 0; ce < count; ce++)
        for (int cl = 0; cl < count; cl++)
            try_pair(search, active, count, active[ce], active[cl]);
}

static void record(struct search *search, struct edge edge)
{
    struct trace *trace = &search->traces[edge.channel];
    if (edge.level == BIT_UNDEFINED || edge.level == trace->last ||
        !search->capture->channels[edge.channel].wanted)
        return;
    if (trace->last == BIT_UNDEFINED) {
        trace->first = edge.level;
    } else if (trace->count > 0 &&
               edge.time - trace->toggles[trace->count - 1] < search->wiring->glitch) {
        trace->count--;
    } else {
        *APPEND(trace->toggles, trace->count) = edge.time;
        search->toggle_count++;
    }
    trace->last = edge.level;
}

/* CL never runs this long without a pause, so such a channel only crowds the others out. */
static bool is_free_running(const struct trace *trace)
{
    picoseconds shortest = NEVER;
    picoseconds longest = 0;
    for (int i = 2; i < trace->count; i++) {
        shortest = MIN(shortest, trace->toggles[i] - trace->toggles[i - 2]);
        longest = MAX(longest, trace->toggles[i] - trace->toggles[i - 2]);
    }
    return trace->count > LAST_WINDOW / 16 && longest <= 2 * shortest;
}

static void slide_window(struct search *search)
{
    for (int i = 0; i < search->capture->channel_count; i++) {
        struct trace *trace = &search->traces[i];
        if (is_free_running(trace))
            search->capture->channels[i].wanted = false;
        free(trace->toggles);
        trace->toggles = NULL;
        trace->count = 0;
        trace->first = trace->last;
    }
    search->toggle_count = 0;
}

static void start_traces(struct search *search)
{
    struct capture *capture = search->capture;
    search->traces = allocate((size_t)capture->channel_count, sizeof *search->traces);
    for (int i = 0; i < capture->channel_count; i++) {
        struct trace *trace = &search->traces[i];
        *trace = (struct trace){.channel = i, .last = BIT_UNDEFINED};
        for (int wire = 0; search->wiring->inverted && wire <= WIRE_DI; wire++)
            trace->inverted[wire] = wiring_inverts(search->wiring, &capture->channels[i], wire);
    }
}

static bool is_convincing(const struct search *search)
{
    return search->best.score >= 4 * KNOWN_TRANSFER && search->best.score > search->rival.score;
}

/* The window doubles until it convinces; at its largest it is either believed or moved on. */
static void run(struct search *search)
{
    struct capture *capture = search->capture;
    int window = FIRST_WINDOW;
    for (size_t count = 0; (count = capture_read(capture));) {
        for (size_t i = 0; i < count; i++)
            record(search, capture->edges[i]);
        if (search->toggle_count < window)
            continue;
        try_all(search);
        if (is_convincing(search) || (window == LAST_WINDOW && search->best.score > 0))
            return;
        if (window < LAST_WINDOW)
            window *= 2;
        else
            slide_window(search);
    }
    try_all(search);
}

static struct words map_words(const struct search *search, const struct choice *choice, int wire)
{
    return words_of("%s=%s", wire_name(wire),
                    search->capture->channels[choice->wires[wire]->channel].name);
}

static bool report_rivals(const struct search *search)
{
    struct line maps[2] = {{0}};
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        line_add(&maps[0], "%s%s", wire ? "," : "", map_words(search, &search->best, wire).text);
        line_add(&maps[1], "%s%s", wire ? "," : "", map_words(search, &search->rival, wire).text);
    }
    return fail_at(
        search->capture->error, search->capture->input.name, 0,
        "the bus could be on more than one set of channels; choose with --map '%s' or --map '%s'",
        maps[0].text, maps[1].text);
}

static bool report_no_bus(const struct capture *capture)
{
    struct line names = {0};
    struct line rate = {0};
    list_channels(&names, capture);
    if (capture->rate > 0 && !capture->rate_is_guess)
        line_add(&rate, " A sample rate of %s is too low for a clock above %s.",
                 hertz_words(capture->rate).text, hertz_words(capture->rate / 4).text);
    return fail_at(capture->error, capture->input.name, 0,
                   "no CCB traffic is on any of its channels (%s); name the wires with --map "
                   "CE=a,CL=b,DI=c, and try --invert or --glitch if they are inverted or noisy.%s",
                   names.text, rate.text);
}

/* Two chips on their own CE lines are rivals however unequal their traffic. */
static bool is_contested(const struct search *search)
{
    const struct choice *best = &search->best;
    const struct choice *rival = &search->rival;
    return rival->score == best->score || (rival->is_known && rival->score * 4 > best->score &&
                                           !are_twins(rival->wires[WIRE_CE], best->wires[WIRE_CE]));
}

static bool conclude(const struct search *search)
{
    struct wiring *wiring = search->wiring;
    const struct capture *capture = search->capture;
    if (search->best.score > 0 && is_contested(search))
        return report_rivals(search);
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        const struct trace *trace = search->best.wires[wire];
        if (trace && wiring->basis[wire] != AS_GIVEN) {
            wiring->channels[wire] = trace->channel;
            wiring->basis[wire] =
                name_fit(&capture->channels[trace->channel], wire) ? BY_NAME : FROM_TRAFFIC;
        } else if (!wiring_take_name(wiring, capture, wire, NAME_IS_ALIAS)) {
            return report_no_bus(capture);
        }
    }
    return true;
}

bool wiring_find_bus(struct wiring *wiring, struct capture *capture)
{
    if (wiring->basis[WIRE_CE] && wiring->basis[WIRE_CL] && wiring->basis[WIRE_DI])
        return true;
    /* With a wire in doubt, the names of the others are only hints. */
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        if (wiring->basis[wire] == BY_NAME) {
            wiring->basis[wire] = UNSETTLED;
            wiring->channels[wire] = NO_CHANNEL;
        }
    }
    struct search *search = NEW(struct search);
    search->wiring = wiring;
    search->capture = capture;
    learn_parts(search);
    start_traces(search);
    capture_want_all(capture, true);
    if (capture_restart(capture, false))
        run(search);
    bool found = !failed(capture->error) && conclude(search);

    for (int i = 0; i < capture->channel_count; i++)
        free(search->traces[i].toggles);
    free(search->traces);
    free(search);
    return found;
}
