/* The calls that ask what the chip shows. */
#include "frontends/library/calls.h"
#include "sim/board/reading.h"

int ccbsim_read(ccbsim *chip, const char *pin)
{
    if (!accept_chip(chip))
        return false;
    int index = ccbsim_pin_find(chip, pin);
    if (index >= 0)
        return ccbsim_pin_volts(chip, index) > 0;
    const struct part *part = chip->board.chip.model.part;
    report(&chip->board.chip.diagnostics, warning_of("no-such-pin", 0, ccbsim_now(chip)),
           "the output '%.60s' is asked for, but the %s has %s", pin ? pin : "", part->name,
           part->pins);
    return false;
}

int ccbsim_visible(ccbsim *chip, const char *segment)
{
    if (!accept_chip(chip))
        return false;
    struct binding binding;
    if (segment && parse_binding(segment, &binding))
        return board_segment(&chip->board, binding) == 1;
    report(&chip->board.chip.diagnostics, warning_of("no-such-segment", 0, ccbsim_now(chip)),
           "'%.60s' is asked for, but a segment is named as D17 or S5.COM2",
           segment ? segment : "");
    return false;
}

const char *ccbsim_text(ccbsim *chip, const char *row)
{
    if (!accept_chip(chip))
        return "";
    board_text(&chip->board, row ? row : "", &chip->text);
    return chip->text.text;
}

int ccbsim_warnings(const ccbsim *chip)
{
    return check_chip(chip) ? (int)MIN(chip->board.chip.diagnostics.warnings, INT32_MAX) : -1;
}
