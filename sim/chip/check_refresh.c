/*
 * The check that a refresh is not spread out in time. The bus does not mark where one starts, so a
 * round is any run that has each block once. A slow round may be no refresh but the end of one and
 * the start of the next, or updates of what changed; what follows it usually tells.
 */
#include "sim/base/format.h"
#include "sim/chip/chip.h"

/* So many in a row do not come about by chance. */
enum { CONVINCING_ROUNDS = 8 };

static unsigned display_blocks(const struct chip *chip)
{
    const struct layout *layout = &chip->model.layout;
    int duty = chip->drive.settings.of[SET_DUTY];
    unsigned blocks = 0;
    for (int i = 0; i < layout->transfer_count; i++)
        if (layout->transfers[i].first_d &&
            transfer_is_used(&layout->transfers[i], duty, chip->latches.mode))
            blocks |= 1U << layout->transfers[i].block;
    return blocks;
}

static void report_slow_rounds(struct chip *chip)
{
    struct slow_rounds *slow = &chip->checks.refresh.slow;
    struct finding finding = warning_of("update-span", 0, slow->first);
    finding.count = slow->count;
    report(&chip->diagnostics, finding,
           "a refresh is spread over %s, more than %s, so the picture tears; send its blocks "
           "closer together",
           time_words(slow->span).text, time_words(REFRESH_LIMIT).text);
    slow->count = 0;
}

static void close_round(struct chip *chip)
{
    struct refresh *refresh = &chip->checks.refresh;
    picoseconds span = refresh->end - refresh->start;
    refresh->in_round = 0;
    if (span <= REFRESH_LIMIT)
        return;
    if (refresh->slow.count++ == 0)
        refresh->slow = (struct slow_rounds){1, refresh->start, span};
    refresh->slow.end = refresh->end;

    bool is_drawn_out = refresh->longest_pause <= REFRESH_LIMIT &&
                        span - refresh->longest_pause > REFRESH_LIMIT / 2;
    if ((is_drawn_out && !refresh->is_selective) || refresh->slow.count == CONVINCING_ROUNDS)
        report_slow_rounds(chip);
}

static void join_round(struct chip *chip, unsigned block)
{
    struct refresh *refresh = &chip->checks.refresh;
    if (refresh->in_round == refresh->in_use && refresh->in_round & block) {
        close_round(chip);
    } else if (refresh->in_round & block) {
        refresh->is_selective = true;
        refresh->in_round = 0;
        refresh->slow.count = 0;
    }
    if (!refresh->in_round) {
        refresh->start = refresh->end = chip->now;
        refresh->longest_pause = 0;
    }
    refresh->longest_pause = MAX(refresh->longest_pause, chip->now - refresh->end);
    refresh->end = chip->now;
    refresh->in_round |= block;
}

/* If every block has just been sent within the limit, that was a refresh, whatever came before. */
static bool claim_quick_refresh(struct chip *chip)
{
    struct refresh *refresh = &chip->checks.refresh;
    picoseconds start = chip->now;
    for (int block = 0; block < chip->model.layout.block_count; block++)
        if (refresh->in_use >> block & 1)
            start = MIN(start, refresh->sent[block]);
    if (refresh->unclaimed != refresh->in_use || chip->now - start > REFRESH_LIMIT)
        return false;
    refresh->slow.count -= refresh->slow.count > 0 && refresh->slow.end >= start;
    refresh->in_round = refresh->unclaimed = 0;
    return true;
}

void check_refresh(struct chip *chip, const struct transfer_event *event)
{
    struct refresh *refresh = &chip->checks.refresh;
    unsigned block = 1U << event->block;
    bool is_on = drive_is_running(&chip->drive) && chip->drive.settings.of[SET_BLANK] == 0;
    if (is_on && (refresh->in_round || !event->changes_only_control))
        join_round(chip, block);
    refresh->has_repeated |= (refresh->in_use & block) != 0;
    refresh->in_use |= block;
    refresh->unclaimed |= block;
    refresh->sent[event->block] = chip->now;

    if (!is_on)
        refresh->in_round = refresh->unclaimed = 0;
    else if ((refresh->has_repeated || refresh->in_use == display_blocks(chip)) &&
             !claim_quick_refresh(chip) && refresh->in_round == refresh->in_use)
        close_round(chip);
}

void settle_refresh(struct chip *chip)
{
    struct refresh *refresh = &chip->checks.refresh;
    if (refresh->in_round && refresh->in_round == refresh->in_use)
        close_round(chip);
    if (refresh->slow.count > 0 && !refresh->is_selective)
        report_slow_rounds(chip);
    *refresh = (struct refresh){0};
}
