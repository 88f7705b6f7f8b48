/* What a run must say where the model, and not the firmware, may be at fault. */
#include "sim/chip/chip.h"
#include "sim/chip/describe.h"

#include <inttypes.h>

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

void own_up_to_guesses(struct chip *chip)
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

/* The lengths are the datasheet's and the codes are ours, so a clash of the two is our fault. */
bool blames_provisional_layout(struct chip *chip, const struct transfer_event *event)
{
    const struct layout *layout = &chip->model.layout;
    bool length_is_known = false;
    for (int i = 0; layout->is_provisional && i < layout->transfer_count; i++) {
        if (layout->transfers[i].length != event->frame->length)
            continue;
        if (layout->transfers[i].block == event->block)
            return false;
        length_is_known = true;
    }
    if (!length_is_known)
        return false;

    chip->checks.layout_in_doubt = true;
    report(&chip->diagnostics, note_of("provisional-dd", 0, chip->now),
           "a transfer of %" PRId64
           " bits has a length from the %s's datasheet but not the DD code "
           "that ccbsim guesses for it, so our guess is the likely fault, and the state shown is "
           "wrong; `ccbsim chips --from CAPTURE --json > layout.json` corrects the codes for "
           "--layout",
           event->frame->length, chip->model.part->name);
    excuse(&chip->diagnostics,
           "unknown-dd,fixed-bits,reserved-code,undefined-shown,undefined-port,update-span,"
           "duty-stale,panel-pin,panel-port,panel-unbound",
           "provisional-dd");
    return true;
}
