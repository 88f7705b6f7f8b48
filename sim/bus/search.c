/*
 * The search for CE, CL and DI among the channels.
 *
 * There are far too many triples of channels to take a census of each. So CE and CL must first have
 * the shape of transfers, and DI must spell an address in a few of them. These filters prove
 * nothing: they only spare weigh() what it would throw out.
 */
#include "sim/bus/search.h"

#include "sim/base/memory.h"
#include "sim/bus/candidates.h"

#include <stdlib.h>

enum { MOST_PULSES = 1024, PULSES_GLANCED_AT = 6, LOOKS_ALLOWED = 16 };
enum { TOGGLES_IN_A_GOOD_WAY = 1 << 18 };
enum { MOST_SAMPLES = 18, SAMPLES_OF_A_LENGTH = 3 };

struct search {
    struct capture *capture;
    const struct wiring *wiring;
    struct catalogue *catalogue;
    struct traces traces;
    bool are_named;

    struct candidates candidates[WIRE_DI + 1];
    struct history {
        int failures; /* as CE */
        bool has_served[WIRE_DI + 1];
        int name_fit[WIRE_DI + 1]; /* once it has */
    } * histories;                 /* of each channel */

    struct bus bus;
    struct pulse pulses[MOST_PULSES];
    const struct pulse *samples[MOST_SAMPLES];
    int pulse_count, sample_count;
    struct census census;

    struct choices choices;
};

static bool has_data(const struct pulse *pulse)
{
    return pulse->length >= SHORTEST_DATA &&
           (pulse->length <= MAX_TRANSFER_BITS + 8 || pulse->end == NEVER);
}

/* A few pulses of every length, so that one display write is not lost among a tuner's. */
static void pick_samples(struct search *search)
{
    search->sample_count = 0;
    for (int i = 0; i < search->pulse_count && search->sample_count < MOST_SAMPLES; i++) {
        const struct pulse *pulse = &search->pulses[i];
        int alike = 0;
        for (int k = 0; has_data(pulse) && k < search->sample_count; k++)
            alike += search->samples[k]->length == pulse->length;
        if (has_data(pulse) && alike < SAMPLES_OF_A_LENGTH)
            search->samples[search->sample_count++] = pulse;
    }
}

static bool spells_an_address(const struct search *search)
{
    struct reading reading = search->bus.reading;
    int previous = NO_ADDRESS;
    for (int i = 0; i < search->sample_count; i++) {
        const struct pulse *pulse = search->samples[i];
        int address = pulse_address(&search->bus, pulse);
        if (address <= 0 || address == UINT8_MAX)
            continue;
        bool may_be_unknown = count_mistakes(reading) == (reading.framing == CE_OVER_ADDRESS);
        if (search->catalogue->has_address[address] ||
            (may_be_unknown && pulse->approach == CLEAN &&
             (address == previous || !search->traces.is_design)))
            return true;
        previous = address;
    }
    return false;
}

static int most_selected(const struct search *search)
{
    const struct traces *traces = &search->traces;
    const struct channel_trace *const *bus = search->bus.wires;
    int most = 0;
    for (int i = 0; !traces->is_design && i < traces->moving_count; i++) {
        const struct channel_trace *wire = traces->moving[i];
        if (wire == bus[WIRE_CE] || wire == bus[WIRE_CL] || wire == bus[WIRE_DI])
            continue;
        int count = count_selected(wire, &search->bus, search->pulses, search->pulse_count);
        most = MAX(most, count);
    }
    return most;
}

static void propose(struct search *search, struct choice *choice)
{
    const struct channel *channels = search->capture->channels;
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        int channel = choice->channels[wire] = search->bus.wires[wire]->channel;
        struct history *history = &search->histories[channel];
        if (!history->has_served[wire])
            history->name_fit[wire] = best_name_fit(search->capture, channel, wire);
        history->has_served[wire] = true;
        choice->likeness += pin_likeness(&channels[channel], history->name_fit[wire],
                                         &channels[choice->channels[WIRE_CE]]);
    }
    choices_add(&search->choices, choice);
}

static void try_bus(struct search *search)
{
    const struct bus *bus = &search->bus;
    struct census *census = &search->census;
    census_start(census, search->catalogue);
    census_add_pulses(census, bus, search->pulses, search->pulse_count);

    struct choice choice = {
        .circumstances = {bus->reading, search->are_named, search->traces.is_design},
        .first_start = census->fit_start,
        .first_end = census->fit_end,
        .digest = census->digest};
    if (weigh(census, choice.circumstances).answer == NO_TRAFFIC)
        return;
    choice.circumstances.selected = most_selected(search);
    choice.weighing = weigh(census, choice.circumstances);
    if (choice.weighing.answer != NO_TRAFFIC)
        propose(search, &choice);
}

/* A copy fares as its original just has. It matters only for its name, if that was of any use. */
static bool is_worth_trying(const struct search *search, const struct candidate *candidate,
                            int wire)
{
    int channel = candidate->trace->channel;
    return candidate->original == channel || search->histories[channel].has_served[wire] ||
           search->histories[candidate->original].has_served[wire];
}

static void try_data_wires(struct search *search)
{
    struct bus *bus = &search->bus;
    const struct candidates *candidates = &search->candidates[WIRE_DI];
    for (int i = 0; i < candidates->count; i++) {
        const struct channel_trace *di = bus->wires[WIRE_DI] = candidates->list[i].trace;
        if (di == bus->wires[WIRE_CE] || di == bus->wires[WIRE_CL] ||
            !is_worth_trying(search, &candidates->list[i], WIRE_DI))
            continue;
        for (int order = 0; order < (search->traces.is_design ? 1 : 4); order++) {
            /* As specified; then all reversed, which is likelier than the address or data alone. */
            bus->reading.address_reversed = order == 1 || order == 2;
            bus->reading.data_reversed = order == 1 || order == 3;
            if (spells_an_address(search))
                try_bus(search);
        }
    }
}

static bool are_well_formed(struct search *search, int most)
{
    int count = find_pulses(&search->bus, LONG_AGO, search->pulses, most);
    int good = 0;
    for (const struct pulse *pulse = search->pulses; pulse < search->pulses + count; pulse++)
        good += has_data(pulse) && pulse->length % 8 == 0 && pulse->approach != RUN_ON;
    return good > 0 && good >= count - 1;
}

/* Among thousands of channels only a bus without faults stands out from chance. */
static bool stands_out(struct search *search)
{
    return are_well_formed(search, 2) && are_well_formed(search, PULSES_GLANCED_AT);
}

static void try_reading(struct search *search, struct reading reading)
{
    search->bus.reading = reading;
    if (search->traces.is_design && !stands_out(search))
        return;
    search->pulse_count = find_pulses(&search->bus, LONG_AGO, search->pulses, MOST_PULSES);
    pick_samples(search);
    if (search->sample_count > 0)
        try_data_wires(search);
}

static bool outpaces(const struct traces *traces, const struct channel_trace *cl,
                     const struct channel_trace *ce)
{
    if (cl == ce || cl->until < ce->from)
        return false;
    /* Noise on all the wires may outnumber the clocks of a few transfers. */
    if (!traces->is_design && ce->count <= MOST_PULSES && 2 * cl->count > ce->count)
        return true;
    if (cl->until <= ce->until && cl->from >= ce->from)
        return cl->count >= 4 * (toggles_until(ce, cl->until) - toggles_until(ce, cl->from));
    return toggles_until(cl, ce->until) - toggles_until(cl, ce->from) >= 4 * ce->count;
}

static void try_pair(struct search *search, const struct channel_trace *ce,
                     const struct channel_trace *cl)
{
    bool is_design = search->traces.is_design;
    bool may_rest = !is_design && cl->from == LONG_AGO;
    if (!(ce->has_news || may_rest) || (is_design && !cl->has_news && cl->until != NEVER) ||
        !outpaces(&search->traces, cl, ce))
        return;
    search->bus = (struct bus){{ce, cl}, .traces = &search->traces};
    choices_forget(&search->choices, ce, cl);
    try_reading(search, (struct reading){AS_SPECIFIED});
    for (int i = 1; i < 2 * FRAMING_COUNT && !is_design; i++)
        try_reading(search, (struct reading){(enum framing)(i / 2), .on_falling_edge = i % 2});
}

/* Of its first two pulses. In a design, one of those must be a transfer. */
static picoseconds widest_start(const struct channel_trace *ce)
{
    picoseconds widest = 0;
    int rise = ce->first != ce->inverted[WIRE_CE];
    for (int i = rise; i < rise + 4 && i + 1 < ce->count; i += 2)
        widest = MAX(widest, ce->toggles[i + 1] - ce->toggles[i]);
    return widest;
}

/* A channel whose thousands of pulses have come to nothing is tried only now and then. */
static void try_as_ce(struct search *search, const struct candidate *candidate)
{
    const struct channel_trace *ce = candidate->trace;
    const struct candidates *clocks = &search->candidates[WIRE_CL];
    int *failures = &search->histories[ce->channel].failures;
    if (ce->has_news && ce->count > MOST_PULSES && !choices_have_ce(&search->choices, ce) &&
        ++*failures > LOOKS_ALLOWED && *failures % LOOKS_ALLOWED != 0)
        return;
    if (!is_worth_trying(search, candidate, WIRE_CE))
        return;
    picoseconds width = search->traces.is_design ? widest_start(ce) : NEVER;
    for (int i = 0; i < clocks->count; i++)
        if (clocks->list[i].briefest_data <= width &&
            is_worth_trying(search, &clocks->list[i], WIRE_CL))
            try_pair(search, ce, clocks->list[i].trace);
}

static void look(struct search *search)
{
    for (int wire = 0; wire <= WIRE_DI; wire++)
        list_candidates(&search->candidates[wire], &search->traces, search->wiring, wire);
    for (int i = 0; i < search->candidates[WIRE_CE].count; i++)
        try_as_ce(search, &search->candidates[WIRE_CE].list[i]);
}

static bool may_stop(const struct search *search, enum extent extent)
{
    const struct traces *traces = &search->traces;
    bool is_hurried = extent == ITS_START;
    bool is_pressed = is_costly(search->capture) || is_live(search->capture);
    bool awaits_ce = false;
    for (int i = 0; i < search->choices.count; i++) {
        const struct choice *choice = &search->choices.list[i];
        bool is_unfinished = choice->circumstances.reading.framing == CE_AT_REST;
        /* A CE at rest may be a second driver's, whose turn has yet to come. */
        if (is_unfinished && !is_pressed) {
            awaits_ce = true;
            continue;
        }
        bool fits =
            choice->weighing.answer == MODELLED && choice->weighing.drivers[0].has_exact_fit;
        if (is_beyond_doubt(&choice->weighing) || is_hurried ||
            (is_costly(search->capture) && fits && !is_unfinished) ||
            (is_live(search->capture) && !is_unfinished))
            return true;
    }
    return (is_hurried && !awaits_ce && (traces->is_full || is_live(search->capture))) ||
           (extent == A_GOOD_WAY && traces->recorded >= TOGGLES_IN_A_GOOD_WAY);
}

static void run(struct search *search, enum extent extent)
{
    for (int i = 0; i < search->traces.moving_count; i++)
        search->histories[search->traces.moving[i]->channel].failures = 0;
    traces_close(&search->traces);
    traces_open(&search->traces, search->capture, search->wiring);
    while (traces_extend(&search->traces)) {
        look(search);
        if (may_stop(search, extent))
            break;
    }
}

static void note_movement(struct search_result *result, const struct traces *traces)
{
    result->anything_moved = traces->recorded > 0;
    result->is_design = traces->is_design;
    result->end = traces->is_over ? NEVER : traces->time_of_look;
    result->shortest = NEVER;
    for (int i = 0; i < traces->moving_count; i++) {
        const struct channel_trace *trace = traces->moving[i];
        result->shortest = MIN(result->shortest, trace->shortest);
        if (i < COUNT_OF(result->movers))
            result->movers[result->mover_count++] = (struct mover){trace->channel, trace->moves};
    }
}

struct search_result search_wires(struct capture *capture, const struct wiring *wiring,
                                  struct catalogue *catalogue, enum extent extent)
{
    struct search *search = NEW(struct search);
    search->capture = capture;
    search->wiring = wiring;
    search->catalogue = catalogue;
    search->histories = allocate((size_t)capture->channel_count, sizeof *search->histories);
    search->choices.traces = &search->traces;
    search->are_named = wiring_has_bus(wiring);

    if (want_likely_channels(capture, wiring))
        run(search, extent);
    if (!search->are_named && choose(&search->choices).best.weighing.answer != MODELLED) {
        capture_want_all(capture, true);
        run(search, extent);
    }
    struct search_result result = choose(&search->choices);
    note_movement(&result, &search->traces);

    for (int wire = 0; wire <= WIRE_DI; wire++)
        free(search->candidates[wire].list);
    traces_close(&search->traces);
    free(search->histories);
    free(search->choices.list);
    free(search);
    return result;
}
