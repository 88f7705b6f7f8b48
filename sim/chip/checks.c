/* Checks on the bus, and the moments at which the other checks are made. */
#include "sim/base/format.h"
#include "sim/chip/chip.h"
#include "sim/chip/describe.h"

#include <inttypes.h>
#include <string.h>

#define INH_LIMIT (10 * MICROSECOND)

static const struct {
    const char *code, *what, *remedy;
} LIMITS[LIMIT_COUNT] = {
    [TDS] = {"tds", "DI setup time", "set DI earlier before CL rises"},
    [TDH] = {"tdh", "DI hold time", "keep DI still for longer after CL rises"},
    [TCP] = {"tcp", "CE wait time", "wait after the address's last CL edge before raising CE"},
    [TCS] = {"tcs", "CE setup time", "wait after raising CE before the next CL edge"},
    [TCH] = {"tch", "CE hold time", "wait after the last CL rise before dropping CE"},
    [TPHI_HIGH] = {"tphiH", "CL high time", "slow the clock"},
    [TPHI_LOW] = {"tphiL", "CL low time", "slow the clock"},
};

void checks_start(struct checks *checks)
{
    *checks = (struct checks){.refresh.lead = NO_BLOCK,
                              .clock = {.rise = LONG_AGO},
                              .last_own_end = LONG_AGO,
                              .undefined_since = NEVER};
}

static void own_up_to_draft(struct chip *chip)
{
    const struct control_map *map = &chip->model.control;
    const int16_t *of = chip->drive.settings.of;
    bool is_used[MAX_CONTROL_BITS] = {false};
    for (const struct columns *each = map->columns; each < map->columns + MAX_TABLES; each++)
        for (int i = 0; i < each->count; i++)
            is_used[each->bits[i]] = true;
    struct line idle = {0};
    for (int i = 0; i < map->count; i++)
        if (!is_used[i])
            line_add(&idle, "%s %s",
                     idle.length ? "" : "; these bits have no effect:", map->names[i]);

    report(&chip->diagnostics, note_of("draft-model", 0, chip->now),
           "this part has no model, so its waveforms are assumed: 1/%d duty%s, %s, a frame of "
           "fosc/%d, and D1 on S1 and COM1%s%s",
           of[SET_DUTY],
           chip->model.duty_is_assumed ? " (give the true \"duty\" in the layout)" : " as given",
           of[SET_BIAS] > 0 ? setting_words(SET_BIAS, of[SET_BIAS], 0).text : "the bias by DR",
           of[SET_FRAME], map->count ? "" : "; any control bits show as segments", idle.text);
}

static void own_up_to_guesses(struct chip *chip)
{
    const struct part *part = chip->model.part;
    if (chip->model.layout.is_provisional)
        report(&chip->diagnostics, note_of("provisional-layout", 0, chip->now),
               "the bit positions of the %s are provisional, a guess made without the datasheet's "
               "figures; correct them with --layout, starting from `ccbsim chips %s --json`",
               part->name, part->name);
    if (part->evidence.guesses)
        report(&chip->diagnostics, note_of("provisional-model", 0, chip->now),
               "the %s is modelled from public drivers and its siblings, without its datasheet; "
               "these are guesses: %s",
               part->name, part->evidence.guesses);
    if (part->is_draft)
        own_up_to_draft(chip);
}

void check_start(struct chip *chip)
{
    chip->checks.judged = chip->drive.settings;
    check_conditions(chip);
    own_up_to_guesses(chip);
    if (chip->receiver.ce)
        report(&chip->diagnostics, note_of("partial-transfer", 0, chip->now),
               "CE is already high at the start, so that transfer's address was missed");
}

static void check_timing(struct chip *chip, const struct transfer_event *event)
{
    for (int limit = 0; limit < LIMIT_COUNT; limit++) {
        const struct violation *violation = &event->frame->violations[limit];
        struct finding finding = {LIMITS[limit].code, 0, WARNING, violation->first,
                                  violation->count};
        if (violation->count > 0 && !report_repeat(&chip->diagnostics, finding))
            report(&chip->diagnostics, finding, "%s is %s ns at %s, under the limit of %s; %s",
                   LIMITS[limit].what,
                   short_words((double)violation->measured / NANOSECOND, 3).text,
                   time_words(violation->first).text, time_words(chip->model.part->bus_limit).text,
                   LIMITS[limit].remedy);
    }
}

static void check_data_is_known(struct chip *chip, const struct frame *frame)
{
    if (memchr(frame->in, BIT_UNDEFINED, (size_t)MIN(frame->length, FRAME_CAPACITY)))
        report(&chip->diagnostics, warning_of("unknown-input", WIRE_DI, frame->end),
               "DI is X or Z at a rising CL edge, so that bit is undefined; drive DI throughout");
}

static void check_key_read(struct chip *chip, const struct transfer_event *event)
{
    if (event->keys_are_known)
        return;
    if (chip->setup.wired & WIRE(DO))
        report(&chip->diagnostics, warning_of("key-read", 0, event->frame->start),
               "keys are read while DO is high, which gives invalid data; wait for DO to go low");
    else
        report(&chip->diagnostics, note_of("key-read", 0, event->frame->start),
               "keys are read with no request from the model, so DO is undefined; no simulated key "
               "was held down for a whole scan");
}

static void check_foreign(struct chip *chip, const struct transfer_event *event)
{
    const struct frame *frame = event->frame;
    struct diagnostics *diagnostics = &chip->diagnostics;
    struct finding other = note_of("other-address", frame->address, frame->start);
    if (frame->undefined_address)
        report(diagnostics, warning_of("unknown-input", WIRE_DI, frame->start),
               "DI is X or Z during an address, so the transfer is ignored; drive DI throughout");
    else if (event->outcome == UNADDRESSED)
        report(diagnostics, note_of("no-address", 0, frame->start),
               "a CE pulse has fewer than 8 address clocks before it, and is ignored");
    else if (!report_repeat(diagnostics, other))
        report(diagnostics, other, "traffic for address %02XH is ignored; the %s is at %02XH",
               (unsigned)frame->address, chip->model.part->name, chip->model.layout.address);
}

void check_transfer(struct chip *chip, const struct transfer_event *event)
{
    if (event->outcome == FOR_ANOTHER_DEVICE || event->outcome == UNADDRESSED) {
        check_foreign(chip, event);
        return;
    }
    chip->checks.last_own_end = chip->now;
    check_timing(chip, event);
    if (event->outcome == KEYS_READ) {
        check_key_read(chip, event);
    } else if (event->outcome == EMPTY) {
        report(&chip->diagnostics, note_of("no-data", 0, event->frame->start),
               "a CE pulse has this chip's address but no data clock, and latches nothing");
    } else {
        check_data_is_known(chip, event->frame);
        check_block(chip, event);
        check_settings(chip);
        check_undefined(chip, false);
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
    checks->refresh = (struct refresh){.lead = NO_BLOCK};
    checks->clock = (struct clock_watch){.rise = LONG_AGO};
}

/* Unknown levels before a simulation's reset are normal, so only a relapse is reported at once. */
void check_wires(struct chip *chip, uint32_t before)
{
    if (is_in_gap(chip)) {
        enter_gap(&chip->checks);
        return;
    }
    const uint32_t undefined_bits = 0xAAAAAAAA;
    uint32_t lapsed = chip->wires & ~before & undefined_bits;
    for (int wire = 0; lapsed && wire < WIRE_COUNT; wire++)
        if (lapsed & SAMPLE_MASK(wire) && must_be_driven(chip, wire))
            report_unknown(chip, wire);
}

void check_enable(struct chip *chip)
{
    picoseconds gap = chip->now - chip->checks.last_own_end;
    if (chip->drive.enabled == 1 && gap + chip->setup.sample_period < INH_LIMIT)
        report(&chip->diagnostics, warning_of("tc", 0, chip->now),
               "INH rises %s after CE falls, at %s, under the limit of %s; wait longer",
               time_words(gap).text, time_words(chip->now).text, time_words(INH_LIMIT).text);
    chip->checks.clock = (struct clock_watch){.rise = LONG_AGO};
    check_undefined(chip, chip->checks.last_own_end != LONG_AGO);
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
    if (tally->reversed > 0)
        report(&chip->diagnostics, warning_of("reversed-address", 0, chip->now),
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
    check_undefined(chip, chip->tally.latched > 0);
    check_stalled_clock(chip);
    check_address_was_used(chip);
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
