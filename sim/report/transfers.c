/* Following every driver of a session, and putting each transfer into words. */
#include "sim/report/transfers.h"

#include "sim/base/bytes.h"
#include "sim/base/memory.h"
#include "sim/chip/describe.h"
#include "sim/script/encoder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct listing {
    struct session *session;
    transfer_sink *sink;
    void *context;
    struct follower *followers; /* one for each driver */

    /* Of raw transfers, and the last of each address's, to tell a repeat. */
    struct raw_block {
        uint64_t hash;
        const struct raw_block *follows;
    } recent[16], *latest[UINT8_MAX + 2];
    struct receiver receiver;
};

struct follower {
    struct listing *listing;
    const struct chip *chip;
    struct listener listener;
    struct drive before;
};

void describe_bytes(struct line *line, const struct frame *frame, const char *between)
{
    bit bits[FRAME_CAPACITY];
    int count = frame_tail(frame, bits + FRAME_CAPACITY, FRAME_CAPACITY);
    for (int i = 0; 8 * i < count; i++)
        line_add(line, "%s%02X", i ? between : "",
                 pack_byte(bits + FRAME_CAPACITY - count, count, i));
}

/*
 * The final bits of a raw transfer may choose a block, or may be data. So it is a repeat only if it
 * equals the last with the same address, length and final bits, and does not come out of turn.
 */
static void describe_raw(struct listing *listing, struct transfer_entry *entry)
{
    const struct frame *frame = entry->frame;
    bit tail[3] = {0};
    frame_tail(frame, tail + 3, 3);
    if (frame->length > FRAME_CAPACITY)
        line_add(&entry->what, "(the first %" PRId64 " bits are not shown) ",
                 frame->length - FRAME_CAPACITY);
    describe_bytes(&entry->what, frame, " ");
    uint64_t hash = (uint64_t)(frame->address + 2) * 1031 + (uint64_t)frame->length;
    struct raw_block *block =
        &listing->recent[(hash + (uint64_t)(tail[0] * 4 + tail[1] * 2 + tail[2])) %
                         COUNT_OF(listing->recent)];
    for (const char *digit = entry->what.text; *digit; digit++)
        hash = hash_step(hash, (uint8_t)*digit);

    struct raw_block **latest = &listing->latest[frame->address - NO_ADDRESS];
    bool is_in_turn = *latest == block || *latest == block->follows || !block->follows;
    entry->is_news = block->hash != hash || !is_in_turn || frame->length > FRAME_CAPACITY;
    *block = (struct raw_block){hash, *latest};
    *latest = block;
}

static void describe_latch(struct follower *follower, struct transfer_entry *entry, int block)
{
    const struct chip *chip = follower->chip;
    const struct drive *drive = &chip->drive;
    const struct transfer *transfer =
        layout_transfer(&chip->model.layout, block, drive->settings.of[SET_DUTY]);
    entry->dd = chip->model.layout.dd[block];
    entry->block =
        words_of("%s%s%s%s", *entry->dd ? "DD " : "", entry->dd, *entry->dd && transfer ? ", " : "",
                 transfer ? transfer_words(transfer).text : "");
    if (chip->model.part->resets_itself && drive->enabled != follower->before.enabled)
        line_item(&entry->what, "%s", enable_words(chip->model.part, drive->enabled).text);
    describe_settings(&entry->what, &chip->model, &follower->before.settings, &drive->settings,
                      chip_clock_hz(chip));
    describe_display_change(&entry->what, follower->before.display, drive->display);

    bool defines = memcmp(follower->before.display, drive->display, sizeof drive->display) != 0;
    if (!transfer)
        line_item(&entry->what, drive->settings.of[SET_DUTY] > 0 ? "not used in this duty"
                                                                 : "held until the duty is known");
    else if (defines && entry->what.length == 0)
        line_add(&entry->what, "all off");
    entry->is_news = entry->what.length > 0;
    if (!entry->is_news)
        line_add(&entry->what, "no change");
    follower->before = *drive;
}

/* The first driver speaks for whatever is nobody's. */
static void on_transfer(void *context, const struct transfer_event *event)
{
    static const struct {
        const char *kind, *words;
    } outcomes[] = {[LATCHED] = {"latched", ""},
                    [KEYS_READ] = {"keys", "key read"},
                    [FOR_ANOTHER_DEVICE] = {"other", "for another device"},
                    [UNADDRESSED] = {"unaddressed", "no address"},
                    [EMPTY] = {"empty", "no data"},
                    [UNKNOWN_DD] = {"unknown-dd", "unknown DD"}};
    struct follower *follower = context;
    struct listing *listing = follower->listing;
    const struct chip *owner = drivers_find(&listing->session->drivers, event->frame->address);
    if (follower->chip != (owner ? owner : listing->session->chip))
        return;
    struct transfer_entry entry = {.frame = event->frame,
                                   .part = owner ? owner->model.part : NULL,
                                   .kind = outcomes[event->outcome].kind,
                                   .block = words_of("%s", outcomes[event->outcome].words),
                                   .is_news = true};
    if (event->outcome == LATCHED)
        describe_latch(follower, &entry, event->block);
    else if (event->outcome != KEYS_READ)
        describe_raw(listing, &entry);
    else if (event->keys_are_known)
        describe_keys(&entry.what, event->keys);
    else
        line_add(&entry.what, follower->chip->setup.wired & WIRE(DO) ? "invalid, since DO was high"
                                                                     : "unknown without DO");
    listing->sink(listing->context, &entry);
}

struct listing *listing_start(struct session *session, transfer_sink *sink, void *context)
{
    const struct drivers *drivers = &session->drivers;
    struct listing *listing = NEW(struct listing);
    *listing = (struct listing){session, sink, context,
                                allocate((size_t)drivers->count, sizeof *listing->followers)};
    for (int i = 0; i < drivers->count; i++) {
        struct follower *follower = &listing->followers[i];
        struct chip *chip = drivers->chips[i];
        *follower = (struct follower){
            listing, chip, {.context = follower, .on_transfer = on_transfer}, chip->drive};
        chip_listen(chip, &follower->listener);
    }
    return listing;
}

void listing_stop(struct listing *listing)
{
    if (!listing)
        return;
    const struct drivers *drivers = &listing->session->drivers;
    for (int i = 0; i < drivers->count; i++)
        chip_unlisten(drivers->chips[i], &listing->followers[i].listener);
    free(listing->followers);
    free(listing);
}

static void list_raw(struct listing *listing, struct diagnostics *diagnostics)
{
    struct source *source = &listing->session->source;
    picoseconds until = listing->session->options.until;
    const struct sample *samples = NULL;
    if (source_rewind(source, NULL) && source->samples_left > 0)
        receiver_start(&listing->receiver, 0, source->samples[0]);
    for (size_t count = 0;
         (count = source_take(source, until, &samples)) || source_is_waiting(source, until);) {
        for (size_t i = 0; i < count; i++) {
            if (!receiver_step(&listing->receiver, samples[i]))
                continue;
            struct transfer_entry entry = {.frame = &listing->receiver.frame, .kind = "raw"};
            describe_raw(listing, &entry);
            listing->sink(listing->context, &entry);
        }
    }
    *diagnostics = (struct diagnostics){.muted = listing->session->options.ignore};
    capture_report(&source->capture, source->samples_left ? until : NEVER, diagnostics);
}

void list_transfers(struct session *session, transfer_sink *sink, void *context,
                    struct diagnostics *diagnostics)
{
    struct listing *listing = listing_start(session, sink, context);
    if (session->chip) {
        session_finish(session);
        *diagnostics = session->chip->diagnostics;
    } else {
        list_raw(listing, diagnostics);
    }
    listing_stop(listing);
}

struct line transfer_line(const struct transfer_entry *entry)
{
    struct line line = {0};
    line_add(&line, "%s%s%s", entry->block.text,
             entry->block.text[0] && entry->what.length ? ": " : "", entry->what.text);
    return line;
}

struct words bus_address_words(int address)
{
    return address == NO_ADDRESS ? words_of("---") : words_of("%02XH", (unsigned)address);
}
