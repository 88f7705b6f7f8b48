/* Checks on the bus, and the moments at which the other checks are made. */
#include "sim/base/format.h"
#include "sim/chip/chip.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Transfers closer together than this belong together. */
#define QUIET_TIME (5 * MILLISECOND)

enum { MOST_OTHER_ADDRESSES = 2 };

void checks_start(struct checks *checks)
{
    *checks = (struct checks){.osc_rise = LONG_AGO, .last_own_end = LONG_AGO, .gap_end = LONG_AGO};
}

void check_start(struct chip *chip)
{
    chip->checks.judged = chip->drive.settings;
    chip->checks.began_with_ce_high = chip->receiver.ce;
    check_conditions(chip);
    own_up_to_guesses(chip);
}

static void check_data_is_known(struct chip *chip, const struct frame *frame)
{
    if (memchr(frame->in, BIT_UNDEFINED, (size_t)MIN(frame->length, FRAME_CAPACITY)))
        report(&chip->diagnostics, warning_of("unknown-input", WIRE_DI, frame->end),
               "DI is X or Z at a rising CL edge, so that bit is undefined; drive DI throughout");
}

/* Pins twitch as firmware sets them up, before the first real transfer. */
static void check_unaddressed(struct chip *chip, const struct frame *frame)
{
    bool is_first = chip->tally.ignored == 1 && !chip->checks.was_addressed;
    if (frame->undefined_address)
        report(&chip->diagnostics, warning_of("unknown-input", WIRE_DI, frame->start),
               "DI is X or Z during an address, so the transfer is ignored; drive DI throughout");
    else if (!chip->checks.was_addressed && frame->length < ADDRESS_BITS)
        return;
    else if (is_first && chip->checks.began_with_ce_high)
        report(&chip->diagnostics, note_of("partial-transfer", 0, frame->start),
               "CE is already high at the start, so that transfer's address was missed");
    else
        report(&chip->diagnostics, note_of("no-address", 0, frame->start),
               "a CE pulse has fewer than 8 address clocks before it, and is ignored");
}

static void check_foreign(struct chip *chip, const struct frame *frame)
{
    struct finding other = note_of("other-address", frame->address, frame->start);
    chip->checks.other_addresses[frame->address] = 1;
    if (!report_repeat(&chip->diagnostics, other))
        report(&chip->diagnostics, other,
               "traffic for address %02XH is ignored; the %s is at %02XH", (unsigned)frame->address,
               chip->model.part->name, chip->model.layout.address);
}

void check_transfer(struct chip *chip, const struct transfer_event *event)
{
    struct checks *checks = &chip->checks;
    const struct frame *frame = event->frame;
    if (event->outcome == UNADDRESSED) {
        check_unaddressed(chip, frame);
        return;
    }
    checks->was_addressed = true;
    if (event->outcome == FOR_ANOTHER_DEVICE) {
        check_foreign(chip, frame);
        return;
    }
    if (frame->start - checks->last_own_end >= QUIET_TIME)
        checks->burst_start = frame->start;
    checks->last_own_end = chip->now;
    check_timing(chip, frame);
    if (event->outcome == KEYS_READ) {
        check_key_read(chip, event);
    } else if (event->outcome == EMPTY) {
        report(&chip->diagnostics, note_of("no-data", 0, frame->start),
               "a CE pulse has this chip's address but no data clock, and latches nothing");
    } else {
        check_data_is_known(chip, frame);
        check_block(chip, event);
        check_settings(chip);
    }
}

static void report_unknown(struct chip *chip, int wire)
{
    report(&chip->diagnostics, warning_of("unknown-input", wire, chip->now),
           "%s is X or Z, so %s; drive it at all times", wire_name(wire),
           wire == WIRE_INH ? "every output is undefined" : "it is taken to keep its last level");
}

static bool must_be_driven(const struct chip *chip, int wire)
{
    return wire == WIRE_CE || wire == WIRE_CL || (wire == WIRE_OSC && chip_counts_edges(chip)) ||
           (wire == WIRE_INH && part_has_inh(chip->model.part));
}

static bool is_in_gap(const struct chip *chip)
{
    return chip->setup.x_is_gap && chip->receiver.blind;
}

/* Nothing that spans a gap in the capture can be judged. */
static void enter_gap(struct checks *checks)
{
    checks->missed_traffic = true;
    checks->refresh = (struct refresh){0};
    checks->gap_end = NEVER;
}

/* Unknown levels before a simulation's reset are normal, so only a relapse is reported at once. */
void check_wires(struct chip *chip, uint32_t before)
{
    if (is_in_gap(chip)) {
        enter_gap(&chip->checks);
        return;
    }
    if (chip->checks.gap_end == NEVER)
        chip->checks.gap_end = chip->now;
    const uint32_t undefined_bits = 0xAAAAAAAA;
    uint32_t lapsed = chip->wires & ~before & undefined_bits;
    for (int wire = 0; lapsed && wire < WIRE_COUNT; wire++)
        if (lapsed & SAMPLE_MASK(wire) && must_be_driven(chip, wire))
            report_unknown(chip, wire);
}

void check_enable(struct chip *chip)
{
    picoseconds gap = chip->now - chip->checks.last_own_end;
    bool is_writing =
        chip->receiver.ce && chip->receiver.frame.address == chip->model.layout.address;
    if (chip->drive.enabled != 1)
        chip->checks.refresh.in_round = 0;
    else if (is_writing)
        report(&chip->diagnostics, warning_of("tc", 0, chip->now),
               "INH rises at %s, before CE falls and latches the transfer; drop CE, then wait %s",
               time_words(chip->now).text, time_words(INH_LIMIT).text);
    else if (gap + chip->setup.sample_period < INH_LIMIT)
        report(&chip->diagnostics, warning_of("tc", 0, chip->now),
               "INH rises %s after CE falls, at %s, under the limit of %s; wait longer",
               time_words(gap).text, time_words(chip->now).text, time_words(INH_LIMIT).text);
}

/* The first finding speaks for them all. */
static void fold_other_addresses(struct chip *chip)
{
    enum { MOST_LISTED = 8 };
    struct line list = {0};
    int count = 0;
    for (unsigned address = 0; address <= UINT8_MAX; address++)
        if (chip->checks.other_addresses[address] && count++ < MOST_LISTED)
            line_item(&list, "%02XH", address);
    if (count > MOST_LISTED)
        line_add(&list, " and %d more", count - MOST_LISTED);

    const char *told = NULL;
    for (int i = 0; count > MOST_OTHER_ADDRESSES && i < chip->diagnostics.count; i++) {
        struct diagnostic *each = &chip->diagnostics.list[i];
        if (strcmp(each->finding.code, "other-address") != 0)
            continue;
        if (!told)
            snprintf(each->message, sizeof each->message,
                     "traffic for %d other addresses is ignored (%.80s); the %s is at %02XH", count,
                     list.text, chip->model.part->name, chip->model.layout.address);
        each->finding.told_under = told;
        told = each->finding.code;
    }
}

static void check_address_was_used(struct chip *chip)
{
    const struct tally *tally = &chip->tally;
    unsigned address = chip->model.layout.address;
    if (chip->checks.last_own_end != LONG_AGO || tally->ignored == 0)
        return;
    for (int i = 0; i < chip->diagnostics.count; i++) {
        struct finding *finding = &chip->diagnostics.list[i].finding;
        if (strcmp(finding->code, "other-address") == 0) {
            finding->severity = WARNING;
            chip->diagnostics.warnings += finding->count;
        }
    }
    if (tally->reversed > 0 && !find_diagnostic(&chip->diagnostics, "ce-framing"))
        report(&chip->diagnostics, mistake_of("reversed-address", chip->now),
               "the address %02XH is this chip's %02XH with its bits reversed; send the least "
               "significant bit first",
               reverse_bits((uint8_t)address), address);
}

void chip_finish(struct chip *chip, enum severity partial)
{
    if (chip->checks.finished)
        return;
    chip->checks.finished = true;
    settle_doubts(chip);
    settle_refresh(chip);
    check_shown(chip, chip->tally.latched > 0);
    if (chip_stalled_at(chip) != NOT_STALLED)
        check_stalled_clock(chip);
    check_address_was_used(chip);
    fold_other_addresses(chip);
    for (int wire = 0; wire < WIRE_COUNT && !is_in_gap(chip); wire++)
        if (wire_level(chip->wires, wire) == BIT_UNDEFINED && must_be_driven(chip, wire))
            report_unknown(chip, wire);

    const struct frame *frame = &chip->receiver.frame;
    if (chip->receiver.ce && frame->length > 0)
        report(
            &chip->diagnostics, (struct finding){"partial-transfer", 1, partial, frame->start, 1},
            "the run ends %" PRId64 " bit%s into a transfer, which is not latched until CE falls",
            frame->length, plural(frame->length));
}
