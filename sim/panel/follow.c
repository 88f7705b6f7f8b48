/* A scene that follows a running chip. */
#include "sim/panel/check.h"

/* A picture that is gone within a frame, as in the middle of a refresh, is not worth solving. */
static void check_standing_load(struct scene *scene, picoseconds time)
{
    double ticks = to_seconds(time - scene->driven_since) * scene->driven_hz;
    if (ticks >= scene->drive.settings.of[SET_FRAME])
        scene_check_load(scene);
}

static void on_drive(void *context, picoseconds time)
{
    struct scene *scene = context;
    if (scene->has_load)
        check_standing_load(scene, time);
    if (scene_mirror(scene, time, scene->chip) && !scene->grid)
        scene_check(scene);
}

static void on_clock(void *context)
{
    struct scene *scene = context;
    if (scene->has_load)
        on_drive(scene, scene->chip->now);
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

void scene_finish(struct scene *scene)
{
    scene_catch_up(scene);
    if (scene->has_load)
        scene_check_load(scene);
}
