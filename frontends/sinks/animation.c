/*
 * Films the glass at even steps of time. It has a scene of its own, since that must lag the chip.
 */
#include "frontends/sinks/sinks.h"
#include "sim/base/memory.h"
#include "sim/board/dump.h"
#include "sim/host/output.h"

#include <stdlib.h>

#define HUNDREDTH (10 * MILLISECOND)
#define FRAME_TIME (2 * HUNDREDTH) /* browsers slow down anything shorter */
#define LAST_LOOK SECOND

struct animation {
    struct sink sink;
    struct listener listener;
    struct board *board;
    const struct graphics *graphics;
    struct output output;
    struct gif *gif;
    struct scene *scene;
    picoseconds from, next_frame;
};

static int64_t hundredths_at(const struct animation *animation, picoseconds time)
{
    return (time - animation->from) / HUNDREDTH;
}

static void shoot(struct animation *animation, picoseconds time)
{
    glass_advance(&animation->scene->glass, time);
    animation->graphics->add_to_gif(animation->gif,
                                    hundredths_at(animation, animation->next_frame));
    animation->next_frame += FRAME_TIME;
}

/* Glass at rest needs no frames, however long it rests. */
static void shoot_before(struct animation *animation, picoseconds time)
{
    while (animation->next_frame < time && !failed(animation->board->error)) {
        shoot(animation, animation->next_frame);
        if (glass_is_at_rest(&animation->scene->glass) && animation->next_frame < time)
            animation->next_frame +=
                (time - animation->next_frame + FRAME_TIME - 1) / FRAME_TIME * FRAME_TIME;
    }
}

static void on_drive(void *context, picoseconds time)
{
    struct animation *animation = context;
    struct scene *scene = animation->scene;
    const struct chip *chip = &animation->board->chip;
    if (drives_are_equal(&chip->drive, &scene->drive) &&
        chip_stalled_at(chip) == scene->stalled_at &&
        (!scene->has_load || chip_clock_hz(chip) == scene->clock_hz))
        return;
    shoot_before(animation, time);
    scene_mirror(scene, time, chip);
}

/* A run often ends with its last transfer, so unless a time is asked for the glass settles. */
static void finish_animation(void *context, struct board *board)
{
    struct animation *animation = context;
    const struct chip *chip = &board->chip;
    bool settles = board->until == NEVER;
    on_drive(animation,
             chip_stalled_at(chip) == NOT_STALLED ? chip->now : chip->last_external_tick);
    shoot_before(animation, chip->now);
    shoot(animation, chip->now);
    while (settles && !glass_is_at_rest(&animation->scene->glass))
        shoot(animation, animation->next_frame);
    animation->graphics->close_gif(
        animation->gif,
        hundredths_at(animation, animation->next_frame + (settles ? LAST_LOOK : 0)));
    animation->gif = NULL;
    chip_unlisten(&board->chip, &animation->listener);
    output_flush(&animation->output, board->error);
}

static void close_animation(void *context, struct board *board)
{
    struct animation *animation = context;
    chip_unlisten(&board->chip, &animation->listener);
    if (animation->gif)
        animation->graphics->close_gif(animation->gif, 0);
    board_close_output(board, &animation->output);
    scene_free(animation->scene);
    free(animation);
}

bool board_add_animation(struct board *board, const char *path, int width, picoseconds from)
{
    const struct graphics *graphics = graphics_load(false, board->error);
    if (!graphics)
        return false;
    if (!graphics->open_gif)
        return fail(board->error, "this ccbsim was built without --gif; install libgif-dev, and "
                                  "build it again");
    struct chip *chip = &board->chip;
    struct animation *animation = NEW(struct animation);
    *animation = (struct animation){
        .sink = {.context = animation, .finish = finish_animation, .close = close_animation},
        .listener = {.context = animation, .on_drive = on_drive},
        .board = board,
        .graphics = graphics,
        .scene = scene_new(&chip->model, &chip->setup.conditions, board->panel),
        .from = MAX(from, chip->now),
        .next_frame = MAX(from, chip->now)};
    on_drive(animation, chip->now);
    if (output_open_as(&animation->output, path, "gif", board->error))
        animation->gif =
            graphics->open_gif(animation->output.file, animation->scene, width, board->error);
    if (!animation->gif) {
        close_animation(animation, board);
        return false;
    }
    chip_listen(chip, &animation->listener);
    board_add_sink(board, &animation->sink);
    board->uses_stdout |= animation->output.is_stdout;
    return true;
}
