/* Stepping a board, pressing its keys, and serving its sinks. */
#include "sim/board/board.h"

#include "sim/panel/scene.h"

/* With listeners at work, a long wait is cut up so that a failed write is noticed soon. */
#define LONGEST_STEP SECOND

void board_power_on(struct board *board, const struct model *model, const struct chip_setup *setup,
                    struct error *error)
{
    chip_power_on(&board->chip, model, setup);
    board->error = error;
    board->until = NEVER;
}

void board_change_setup(struct board *board, const struct chip_setup *setup)
{
    if (board->scene)
        board->scene->conditions = setup->conditions;
    chip_change_setup(&board->chip, setup);
}

void board_set_key(struct board *board, picoseconds time, int key, bool pressed)
{
    uint32_t mask = 1U << (key - 1);
    chip_press(&board->chip, time, (board->chip.keys.pressed & ~mask) | (pressed ? mask : 0));
}

static picoseconds next_key_time(const struct board *board)
{
    return board->next_key < board->key_count ? board->keys[board->next_key].time : NEVER;
}

/* There are no edges before `stop`, so only time passes, unless the run ends first. */
static void wait_until(struct board *board, picoseconds stop)
{
    struct chip *chip = &board->chip;
    picoseconds end = board->until != NEVER ? board->until : board->feed.end(board->feed.context);
    chip_advance(chip, MAX(MIN(stop, end), chip->now));
    while (next_key_time(board) <= chip->now) {
        const struct key_change *change = &board->keys[board->next_key++];
        board_set_key(board, chip->now, change->key, change->pressed);
    }
    board->over = chip->now >= end;
}

bool board_step(struct board *board, picoseconds limit)
{
    struct chip *chip = &board->chip;
    if (board->over)
        return false;
    picoseconds stop = MIN(MIN(limit, board->until), MAX(next_key_time(board), chip->now));
    if (chip->next_event != NEVER)
        stop = MIN(stop, chip->now + LONGEST_STEP);

    bool fed = board->feed.give(board->feed.context, chip, stop);
    if (!fed && !failed(board->error))
        wait_until(board, stop);
    board_update_sinks(board);
    return !failed(board->error) && !board->over && (fed || chip->now < limit);
}

void board_add_sink(struct board *board, struct sink *sink)
{
    struct sink **link = &board->sinks;
    while (*link)
        link = &(*link)->next;
    *link = sink;
}

void board_update_sinks(struct board *board)
{
    for (const struct sink *sink = board->sinks; sink; sink = sink->next)
        if (sink->update && !sink->is_finished)
            sink->update(sink->context, board);
}

static void finish_sinks(struct board *board)
{
    for (struct sink *sink = board->sinks; sink; sink = sink->next) {
        if (sink->finish && !sink->is_finished)
            sink->finish(sink->context, board);
        sink->is_finished = true;
    }
}

bool board_finish(struct board *board, enum severity partial)
{
    chip_finish(&board->chip, partial);
    finish_sinks(board);
    return !failed(board->error);
}

bool board_close_sinks(struct board *board)
{
    finish_sinks(board);
    while (board->sinks) {
        const struct sink *sink = board->sinks;
        board->sinks = sink->next;
        if (sink->close)
            sink->close(sink->context, board);
    }
    return !failed(board->error);
}
