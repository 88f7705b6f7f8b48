/* A scene that follows a running chip. */
#include "sim/panel/check.h"

static void on_drive(void *context, picoseconds time)
{
    struct scene *scene = context;
    if (scene_drive(scene, time, &scene->chip->drive, chip_stalled_at(scene->chip)) && !scene->grid)
        scene_check(scene);
}

static void on_clock(void *context)
{
    struct scene *scene = context;
    if (!scene->grid)
        scene_check_flicker(scene);
}

static bool mark_glass(void *context, bit has_glass[MAX_DISPLAY_BITS])
{
    const struct scene *scene = context;
    if (!scene->grid)
        scene_mark_glass(scene, has_glass);
    return !scene->grid;
}

void scene_follow(struct scene *scene, struct chip *chip)
{
    scene->chip = chip;
    scene->listener = (struct listener){
        .context = scene, .on_drive = on_drive, .on_clock = on_clock, .mark_glass = mark_glass};
    chip_listen(chip, &scene->listener);
}

/* A clock that stops tells nobody, so it is noticed here and dated back. */
void scene_catch_up(struct scene *scene)
{
    const struct chip *chip = scene->chip;
    on_drive(scene, chip_stalled_at(chip) == NOT_STALLED ? chip->now : chip->last_external_tick);
    if (!scene->skips_motion)
        glass_advance(&scene->glass, chip->now);
    else if (scene->is_behind)
        scene_settle(scene);
}
