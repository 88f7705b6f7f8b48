/* Checks that what reaches the glass and the ports has been sent, and in this duty. */
#include "sim/base/format.h"
#include "sim/chip/chip.h"

#include <math.h>
#include <string.h>

/* True once for each spell of a fault: when it has outlasted a refresh, or if asked for at once. */
static bool is_due(const struct chip *chip, struct lapse *lapse, bool is_present, bool at_once)
{
    if (is_present && !lapse->is_open)
        *lapse = (struct lapse){.is_open = true, .since = chip->now};
    bool due = lapse->is_open && !lapse->is_reported && !chip->checks.missed_traffic &&
               (chip->now - lapse->since > REFRESH_LIMIT || (is_present && at_once));
    lapse->is_reported = is_present && (due || lapse->is_reported);
    lapse->is_open = is_present;
    return due;
}

static bool segments_are_on(const struct drive *drive)
{
    return drive_is_running(drive) && drive->settings.of[SET_BLANK] == 0 &&
           drive->settings.of[SET_DUTY] > 0;
}

/* The undefined bits that reach a segment pin, and with a panel its glass too. */
struct noise {
    bit bits[MAX_DISPLAY_BITS];
    int first, last; /* D numbers; zero if there are none */
    bool glass_is_known;
};

static void find_noise(const struct chip *chip, struct noise *noise)
{
    const struct model *model = &chip->model;
    const struct drive *drive = &chip->drive;
    int duty = drive->settings.of[SET_DUTY];
    noise->first = noise->last = 0;
    noise->glass_is_known = false;
    if (!segments_are_on(drive) ||
        !memchr(drive->display, BIT_UNDEFINED, (size_t)model->pinout.display_bits[duty]))
        return;

    bit on_glass[MAX_DISPLAY_BITS] = {0};
    for (const struct listener *listener = chip->listeners; listener; listener = listener->next)
        if (listener->mark_glass)
            noise->glass_is_known |= listener->mark_glass(listener->context, on_glass);
    memset(noise->bits, 0, sizeof noise->bits);
    for (int pin = 0; pin < model->pinout.count; pin++) {
        int first = model->pinout.first_d[duty][pin];
        if (pin_role(model, &drive->settings, pin) == ROLE_SEGMENT)
            for (int i = first - 1; i < first - 1 + duty; i++)
                noise->bits[i] =
                    drive->display[i] == BIT_UNDEFINED && (on_glass[i] || !noise->glass_is_known);
    }
    for (int d = 1; d <= model->pinout.display_bits[duty]; d++) {
        noise->first = noise->bits[d - 1] && !noise->first ? d : noise->first;
        noise->last = noise->bits[d - 1] ? d : noise->last;
    }
}

/* The datasheets let firmware leave out the last blocks, or the start of a lone transfer. */
static bool may_be_unused(const struct chip *chip, const struct noise *noise)
{
    const struct part *part = chip->model.part;
    if (!noise->first || noise->glass_is_known || part->needs_every_block)
        return false;
    if (part->is_draft)
        return true;
    int from = part->takes_short_transfers ? 1 : noise->first;
    int to = part->takes_short_transfers ? noise->last : chip_display_bits(chip);
    for (int d = from; d <= to; d++)
        if (chip->drive.display[d - 1] != BIT_UNDEFINED)
            return false;
    return to - from + 1 < chip_display_bits(chip);
}

static void report_noise(struct chip *chip, picoseconds since, const char *when)
{
    report(&chip->diagnostics, warning_of("undefined-shown", 0, since),
           "the display is on %s, so any glass on those pins shows noise; send every block before "
           "raising INH or clearing SC",
           when);
}

/* Blocks that come in the end were not left out on purpose, but late. */
static void check_unsent(struct chip *chip, const struct noise *noise, bool is_unused, bool at_once)
{
    struct checks *checks = &chip->checks;
    const struct part *part = chip->model.part;
    struct finding note = note_of("undefined-shown", 0, chip->now);
    bool was_open = checks->unsent.is_open;
    bool was_reported = checks->unsent.is_reported;
    bool due = is_due(chip, &checks->unsent, is_unused, at_once);
    bool has_come = was_open && chip->latches.written > checks->blocks_written && !part->is_draft &&
                    noise->first != checks->first_unsent;
    struct line what = {0};
    note.time = checks->unsent.since;
    if ((due || was_reported) && has_come) {
        line_add(&what, "%s before D%d-D%d have all been sent",
                 time_words(chip->now - note.time).text, checks->first_unsent, checks->last_unsent);
        report_noise(chip, note.time, what.text);
        tell_under(&chip->diagnostics, note, note.code);
        checks->unsent = (struct lapse){is_unused, false, chip->now};
    } else if (due && is_unused) {
        line_ranges(&what, "D", noise->bits, MAX_DISPLAY_BITS, 1);
        report(&chip->diagnostics, note,
               "the display is on while %s is undefined; that is allowed if no glass is on those "
               "pins, which --panel would check",
               what.text);
    }
    checks->first_unsent = noise->first;
    checks->last_unsent = noise->last;
    checks->blocks_written = chip->latches.written;
}

static void check_segments(struct chip *chip, bool at_once)
{
    const struct drive *drive = &chip->drive;
    struct lapse *lapse = &chip->checks.undefined;
    struct noise noise;
    find_noise(chip, &noise);
    bool is_unused = may_be_unused(chip, &noise);
    bool lacks_control =
        drive->enabled == 1 && drive->settings.of[SET_POWER_SAVE] != 1 && !drive_is_running(drive);
    bool is_noisy = noise.first && !is_unused;
    /* The fault is what was undefined until now, before this latch made some of it good. */
    bit *before = chip->checks.noisy_bits;
    if (is_due(chip, lapse, lacks_control || is_noisy, at_once)) {
        struct line what = {0};
        if (is_noisy)
            line_ranges(&what, "D", memchr(before, 1, MAX_DISPLAY_BITS) ? before : noise.bits,
                        MAX_DISPLAY_BITS, 1);
        else if (lacks_control)
            line_add(&what, "the control data");
        else
            line_add(&what, "data sent only %s later", time_words(chip->now - lapse->since).text);
        struct line when = {0};
        line_add(&when, "while %s is undefined", what.text);
        report_noise(chip, lapse->since, when.text);
    }
    if (is_noisy)
        memcpy(before, noise.bits, sizeof noise.bits);
    else
        memset(before, 0, sizeof noise.bits);
    check_unsent(chip, &noise, is_unused, at_once);
}

static bool mark_undefined_ports(const struct chip *chip, bit ports[MAX_PORTS])
{
    const struct model *model = &chip->model;
    for (int pin = 0; pin < model->pinout.count; pin++) {
        int port = model->pinout.pins[pin].port;
        if (pin == model->pinout.plain_from)
            pin = MAX(pin, model->pinout.plain_to - 1);
        else if (port && chip->drive.settings.of[PORT(port)] > AS_SEGMENT &&
                 isnan(port_duty(model, &chip->drive, pin)))
            ports[port - 1] = 1;
    }
    return memchr(ports, 1, MAX_PORTS) != NULL;
}

/* Missing control data, which leaves every pin undefined, is reported with the segments. */
static void check_ports(struct chip *chip, bool at_once)
{
    const struct drive *drive = &chip->drive;
    struct lapse *lapse = &chip->checks.undefined_ports;
    bit ports[MAX_PORTS] = {0};
    bool has_control = drive_is_running(drive) || drive->settings.of[SET_POWER_SAVE] == 1;
    bool any = drive->enabled == 1 && has_control && mark_undefined_ports(chip, ports);
    bit told[MAX_PORTS];
    memcpy(told, lapse->is_open ? chip->checks.noisy_ports : ports, sizeof told);
    memcpy(chip->checks.noisy_ports, ports, sizeof ports);
    if (!is_due(chip, lapse, any, at_once))
        return;
    struct line what = {0};
    if (any)
        line_ranges(&what, "P", told, MAX_PORTS, 1);
    else
        line_add(&what, "a port");
    report(&chip->diagnostics, warning_of("undefined-port", 0, lapse->since),
           "%s is undefined while INH is high, so whatever it drives may switch on; send the block "
           "with its level or its pulse width before raising INH",
           what.text);
}

/* A block that fits the new duty and came just ahead of the control data was meant for it. */
void note_duty_change(struct chip *chip)
{
    struct checks *checks = &chip->checks;
    int duty = chip->drive.settings.of[SET_DUTY];
    checks->stale_blocks = 0;
    for (int i = 0; i < chip->latches.written; i++) {
        int block = chip->latches.age[i];
        const struct transfer *transfer = layout_transfer(&chip->model.layout, block, duty);
        const struct doubt *sent = &checks->doubts[block];
        if (transfer && transfer->first_d && transfer_is_used(transfer, duty, chip->latches.mode) &&
            (sent->time < checks->burst_start || sent->length != transfer->length))
            checks->stale_blocks |= 1U << block;
    }
}

static void check_stale_blocks(struct chip *chip, bool at_once)
{
    struct checks *checks = &chip->checks;
    bool is_present = checks->stale_blocks && segments_are_on(&chip->drive);
    if (is_due(chip, &checks->stale, is_present, at_once))
        report(&chip->diagnostics, note_of("duty-stale", 0, checks->stale.since),
               "the duty changed to 1/%d and the display data was not all sent again, so the old "
               "bits land on other segments; send every block when the duty changes",
               chip->drive.settings.of[SET_DUTY]);
}

void check_shown(struct chip *chip, bool at_once)
{
    check_segments(chip, at_once);
    check_ports(chip, at_once);
    check_stale_blocks(chip, at_once);
}
