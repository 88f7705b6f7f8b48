/* Watching a chip that a simulation drives. The simulation is held back to real time at most. */
#include "frontends/viewer/viewer.h"

enum { FRAME_MS = 25 };

static const struct key_help HELP[] = {{"Space", "hold the simulation, or let it go on"},
                                       {NULL, NULL}};

static void start(struct viewer *viewer)
{
    viewer->playing = true;
    viewer->live_start = SDL_GetTicks64();
}

/* `settles` is set once the simulation has ended. */
static bool update(struct viewer *viewer, picoseconds elapsed)
{
    (void)elapsed;
    glass_advance(&viewer->scene->glass, viewer->time);
    if (viewer->settles) {
        glass_settle(&viewer->scene->glass);
        viewer->playing = false;
    }
    return viewer->playing;
}

static void on_key(struct viewer *viewer, SDL_Keycode key)
{
    viewer->playing ^= key == SDLK_SPACE;
}

static struct words status(const struct viewer *viewer)
{
    const char *state = viewer->playing ? "live" : "held";
    return words_of("%s at %s s", viewer->settles ? "ended" : state,
                    fixed_words(to_seconds(viewer->time), 3).text);
}

const struct view_mode live_mode = {
    .hint = "Space: hold the simulation",
    .help = HELP,
    .start = start,
    .update = update,
    .on_key = on_key,
    .status = status,
};

bool viewer_show_live(struct viewer *viewer, const struct chip *chip)
{
    viewer->time = chip->now;
    viewer->clock_hz = chip_clock_hz(chip);
    viewer->diagnostics = &chip->diagnostics;
    scene_mirror(viewer->scene, chip->now, chip);

    uint64_t simulated = (uint64_t)(chip->now / MILLISECOND);
    for (bool waits = true; waits && !viewer->closed;) {
        uint64_t now = SDL_GetTicks64();
        if (now - viewer->last_frame >= FRAME_MS)
            viewer_turn(viewer);
        /* Time lost is not made up by racing ahead later. */
        if (now > viewer->live_start + simulated + FRAME_MS)
            viewer->live_start = now - simulated - FRAME_MS;
        waits = !viewer->playing || now < viewer->live_start + simulated;
        if (waits)
            SDL_Delay(1);
    }
    return !viewer->closed;
}
