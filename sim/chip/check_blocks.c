/* Checks on what a transfer carries: its DD, its length, and its fixed bits. */
#include "sim/base/format.h"
#include "sim/chip/chip.h"

#include <inttypes.h>
#include <string.h>

static bool length_fits(const struct chip *chip, const struct transfer *transfer, int64_t length)
{
    return length == transfer->length ||
           (length < transfer->length && chip->model.part->takes_short_transfers);
}

static bool fits(const struct chip *chip, const struct transfer *transfer, const struct doubt *sent)
{
    int first = 0;
    return transfer && length_fits(chip, transfer, sent->length) &&
           !layout_fixed_ones(&chip->model.layout, transfer, sent->bits + MAX_TRANSFER_BITS,
                              &first);
}

/* Any way of reading the block will do, but best one that it fits, then one of its length. */
static const struct transfer *best_reading(const struct chip *chip, int block)
{
    const struct layout *layout = &chip->model.layout;
    const struct doubt *sent = &chip->checks.doubts[block];
    const struct transfer *best = NULL;
    for (int i = 0; i < layout->transfer_count; i++) {
        const struct transfer *transfer = &layout->transfers[i];
        if (transfer->block != block)
            continue;
        if (fits(chip, transfer, sent))
            return transfer;
        if (!best || length_fits(chip, transfer, sent->length))
            best = transfer;
    }
    return best;
}

static struct words block_words(const struct chip *chip, int block)
{
    const char *dd = chip->model.layout.dd[block];
    return *dd ? words_of("the transfer with DD %s", dd) : words_of("the transfer");
}

static bool may_be_of_earlier_duty(const struct chip *chip, int block)
{
    const struct doubt *sent = &chip->checks.doubts[block];
    return chip->setup.may_start_late && sent->precedes_control &&
           fits(chip, best_reading(chip, block), sent);
}

static void judge(struct chip *chip, int block)
{
    const struct layout *layout = &chip->model.layout;
    struct doubt *sent = &chip->checks.doubts[block];
    int duty = chip->drive.settings.of[SET_DUTY];
    const struct transfer *transfer =
        duty > 0 ? layout_transfer(layout, block, duty) : best_reading(chip, block);
    sent->open = false;

    int first = 0;
    int ones = 0;
    if (!fits(chip, transfer, sent) && may_be_of_earlier_duty(chip, block)) {
        report(&chip->diagnostics, note_of("assumption", 1, sent->time),
               "%s does not suit 1/%d duty, but it came before any control data, so it is taken "
               "for the end of a refresh in another duty, which began before the capture did",
               block_words(chip, block).text, duty);
    } else if (!transfer) {
        report(&chip->diagnostics, warning_of("unknown-dd", -1 - block, sent->time),
               "DD %s selects no block in 1/%d duty; drop that transfer or change the duty",
               layout->dd[block], duty);
    } else if (!length_fits(chip, transfer, sent->length)) {
        report(&chip->diagnostics, warning_of("length", sent->length, sent->time),
               "%s has %" PRId64 " bits, not %d; the chip reads from the end, so %s",
               block_words(chip, block).text, sent->length, transfer->length,
               sent->length > transfer->length ? "the first bits are lost"
                                               : "the first bits are left over from before");
    } else if ((ones =
                    layout_fixed_ones(layout, transfer, sent->bits + MAX_TRANSFER_BITS, &first))) {
        report(&chip->diagnostics, warning_of("fixed-bits", 0, sent->time),
               "%s has %d one%s where the %s fixes zeros, the first at bit %d of %d; they "
               "are ignored, so look for data that has slipped out of place%s",
               block_words(chip, block).text, ones, plural(ones), limit_source(chip), first + 1,
               transfer->length,
               layout->is_provisional ? ", or for a mistake in our guess at the layout" : "");
    }
}

void settle_doubts(struct chip *chip)
{
    for (int block = 0; block < chip->model.layout.block_count; block++)
        if (chip->checks.doubts[block].open)
            judge(chip, block);
}

static void report_unknown_dd(struct chip *chip, const struct frame *frame)
{
    const struct layout *layout = &chip->model.layout;
    struct line known = {0};
    int longest = 0;
    bool length_is_known = false;
    for (int block = 0; block < layout->block_count; block++) {
        line_item(&known, "%s", layout->dd[block]);
        longest = MAX(longest, (int)strlen(layout->dd[block]));
    }
    for (int i = 0; i < layout->transfer_count; i++)
        length_is_known |= length_fits(chip, &layout->transfers[i], frame->length);

    char dd[MAX_DD_BITS + 1] = "";
    int subject = 0;
    for (int i = 0; i < longest; i++) {
        bit value = chip->latches.shift[MAX_TRANSFER_BITS - longest + i];
        dd[i] = "01x"[value];
        subject = subject * 3 + value;
    }
    report(&chip->diagnostics, warning_of("unknown-dd", subject, frame->end),
           "a transfer ends in DD %s, which selects no block, and is ignored; the codes are %s", dd,
           known.text);
    if (!length_is_known)
        report(&chip->diagnostics, warning_of("length", frame->length, frame->end),
               "a transfer has %" PRId64
               " bits, which no block of the %s has; `ccbsim chips %s` lists them",
               frame->length, chip->model.part->name, chip->model.part->name);
}

/* The datasheet allows it, but it is also what firmware sends that forgets the control bits. */
static void note_short_transfer(struct chip *chip, const struct transfer *transfer, int64_t length)
{
    int64_t missing = transfer->length - length;
    struct finding finding = note_of("short-transfer", length, chip->now);
    if (report_repeat(&chip->diagnostics, finding))
        return;
    report(&chip->diagnostics, finding,
           "the transfer has %" PRId64 " bits, %s short of %d; the chip reads from the end, so %s",
           length,
           missing == 8 ? "one byte" : words_of("%" PRId64 " bit%s", missing, plural(missing)).text,
           transfer->length,
           missing == 8
               ? "if the last byte was left off, the control bits came from the last display "
                 "byte and every segment has moved by 8; send it whole unless the first 8 D bits "
                 "are unused"
               : "its last bits are the control bits, and the first D bits are left over from "
                 "before; that is allowed if they are unused");
}

void check_block(struct chip *chip, const struct transfer_event *event)
{
    if (blames_provisional_layout(chip, event))
        return;
    if (event->outcome == UNKNOWN_DD) {
        report_unknown_dd(chip, event->frame);
        return;
    }
    int block = event->block;
    struct doubt *sent = &chip->checks.doubts[block];
    if (sent->open)
        judge(chip, block);
    chip->checks.stale_blocks &= ~(1U << block);
    sent->time = chip->now;
    sent->precedes_control = chip->drive.settings.of[SET_DUTY] <= 0;
    sent->length = event->frame->length;
    memcpy(sent->bits, chip->latches.blocks[block], MAX_TRANSFER_BITS);

    const struct transfer *now =
        layout_transfer(&chip->model.layout, block, chip->drive.settings.of[SET_DUTY]);
    const struct transfer *reading = now;
    if (!fits(chip, now, sent)) {
        reading = best_reading(chip, block);
        sent->open = true;
        if (!fits(chip, reading, sent))
            judge(chip, block);
    }
    if (reading->has_control && chip->drive.settings.of[SET_DUTY] > 0)
        settle_doubts(chip);
    if (reading->first_d)
        check_refresh(chip, event);
    if (chip->model.part->takes_short_transfers && sent->length < reading->length)
        note_short_transfer(chip, reading, sent->length);
}
