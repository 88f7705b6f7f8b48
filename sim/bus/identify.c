#include "sim/bus/identify.h"

#include "models/model.h"
#include "sim/base/memory.h"
#include "sim/bus/bus_reader.h"

#include <inttypes.h>
#include <stdlib.h>

enum { ENOUGH_TRANSFERS = 48, SHORTEST_LIKELY_TAIL = 33 };

struct candidate {
    const struct part *part;
    struct model *model; /* built when its address is first seen */
    int64_t addressed, fitting, clean, reversed;
    unsigned blocks;
};

struct census {
    struct candidate *candidates;
    int count;
    int64_t frames[256];
    int64_t last_length[256];
    struct receiver receiver;
};

static const struct model *model_of(struct candidate *candidate)
{
    if (!candidate->model) {
        candidate->model = NEW(struct model);
        model_build(candidate->model, candidate->part);
    }
    return candidate->model;
}

static void weigh(struct candidate *candidate, const struct frame *frame)
{
    const struct part *part = candidate->part;
    bool is_addressed = frame->address == part->address;
    if (!is_addressed && frame->address != reverse_bits(part->address))
        return;
    const struct layout *layout = &model_of(candidate)->layout;
    bit wire[MAX_TRANSFER_BITS] = {0};
    const bit *end = wire + MAX_TRANSFER_BITS;
    frame_tail(frame, wire + MAX_TRANSFER_BITS, MAX_TRANSFER_BITS);

    int block = layout_block(layout, end);
    bool has_length = false;
    bool fits = false;
    bool is_clean = false;
    for (int i = 0, first = 0; i < layout->transfer_count; i++) {
        const struct transfer *transfer = &layout->transfers[i];
        bool is_tail = part->takes_short_transfers && frame->length < transfer->length &&
                       frame->length >= SHORTEST_LIKELY_TAIL;
        has_length |= frame->length == transfer->length;
        if (transfer->block == block && (frame->length == transfer->length || is_tail)) {
            fits = true;
            is_clean |= layout_fixed_ones(layout, transfer, end, &first) == 0;
        }
    }
    candidate->addressed += is_addressed;
    candidate->reversed += !is_addressed && has_length;
    candidate->fitting += is_addressed && fits;
    candidate->clean += is_addressed && is_clean;
    if (is_addressed && fits)
        candidate->blocks |= 1U << block;
}

/* Transfers that fit beat a reversed address, which beats a right address with wrong lengths. */
static int tier(const struct candidate *candidate)
{
    if (candidate->fitting > 0)
        return 3;
    return candidate->reversed > 0 ? 2 : candidate->addressed > 0;
}

/* Among parts at one address. One that would never leave reset is the less likely. */
static int64_t merit(const struct candidate *candidate)
{
    bool stays_in_reset = candidate->fitting > 0 && candidate->part->resets_itself &&
                          candidate->blocks + 1 != 1U << candidate->model->layout.block_count;
    return 2 * (candidate->fitting + candidate->clean) - stays_in_reset;
}

static bool is_outdone(const struct census *census, const struct candidate *candidate)
{
    for (int i = 0; i < census->count; i++) {
        const struct candidate *other = &census->candidates[i];
        if (tier(other) > tier(candidate) ||
            (other->part->address == candidate->part->address && merit(other) > merit(candidate)))
            return true;
    }
    return tier(candidate) == 0;
}

/* The one candidate left standing, or NULL; `names` gets all that are. */
static const struct candidate *winner(const struct census *census, const struct part *hint,
                                      struct line *names)
{
    const struct candidate *found = NULL;
    int standing = 0;
    for (int i = 0; i < census->count; i++) {
        const struct candidate *candidate = &census->candidates[i];
        if (is_outdone(census, candidate))
            continue;
        if (candidate->part == hint)
            return candidate;
        line_add(names, "%s--chip %s", standing++ ? " or " : "", candidate->part->name);
        found = candidate;
    }
    return standing == 1 ? found : NULL;
}

static void count_frame(struct census *census, const struct frame *frame)
{
    if (frame->address == NO_ADDRESS || frame->length == 0)
        return;
    census->frames[frame->address]++;
    census->last_length[frame->address] = frame->length;
    for (int i = 0; i < census->count; i++)
        weigh(&census->candidates[i], frame);
}

static void take_census(struct census *census, struct capture *capture, const struct wiring *wiring)
{
    struct bus_reader reader;
    const struct sample *samples = NULL;
    bool started = false;
    bus_reader_open(&reader, capture, wiring, NULL, 0, false);
    for (size_t count = 0; (count = bus_read(&reader, &samples)); started = true) {
        if (!started)
            receiver_start(&census->receiver, 0, samples[0]);
        for (size_t i = 0; i < count; i++)
            if (receiver_step(&census->receiver, samples[i]))
                count_frame(census, &census->receiver.frame);

        struct line ignored = {0};
        const struct candidate *leader = winner(census, NULL, &ignored);
        if (leader && leader->fitting >= ENOUGH_TRANSFERS)
            break;
    }
    bus_reader_close(&reader);
}

static void explain(const struct census *census, const struct capture *capture,
                    const struct line *names, struct error *doubt)
{
    struct line seen = {0};
    bool any_fits = false;
    for (int address = 0; address < COUNT_OF(census->frames); address++)
        if (census->frames[address] > 0)
            line_item(&seen, "%02XH with %" PRId64 " bits", address, census->last_length[address]);
    for (int i = 0; i < census->count; i++)
        any_fits |= tier(&census->candidates[i]) > 1;

    const char *file = capture->input.name;
    if (any_fits)
        error_set_at(doubt, file, 0, "the traffic fits more than one part; choose with %s",
                     names->text);
    else if (seen.length > 0)
        error_set_at(doubt, file, 0,
                     "no part that ccbsim models fits the traffic (%s); `ccbsim decode` shows it "
                     "raw, and --chip runs a part regardless%s%s",
                     seen.text, names->length ? ", such as " : "", names->text);
    else
        error_set_at(doubt, file, 0,
                     "it holds no whole CCB transfer to tell the part by; check the wires with "
                     "`ccbsim info` and --map, or give --chip");
}

const struct part *identify_part(struct capture *capture, const struct wiring *wiring,
                                 struct error *doubt)
{
    struct census *census = NEW(struct census);
    while (part_at(census->count)) {
        const struct part *part = part_at(census->count);
        APPEND(census->candidates, census->count)->part = part;
    }
    take_census(census, capture, wiring);

    struct line names = {0};
    const struct candidate *found = winner(census, capture->part, &names);
    /* The part that a file names stands unless the traffic clearly is another's. */
    const struct part *part =
        found && (tier(found) == 3 || !capture->part) ? found->part : capture->part;
    if (!part)
        explain(census, capture, &names, doubt);
    for (int i = 0; i < census->count; i++)
        free(census->candidates[i].model);
    free(census->candidates);
    free(census);
    return part;
}
