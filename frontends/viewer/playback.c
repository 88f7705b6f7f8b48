/* Playing a recording: pause, speed, steps and seeking. */
#include "frontends/viewer/viewer.h"

#include <math.h>
#include <stdlib.h>

enum { SLOWEST = -8, FASTEST = 8 };

static const struct key_help HELP[] = {
    {"Space", "play or pause"},
    {"Left, Right", "step by one transfer"},
    {"Page Up, Page Down", "one second back or on"},
    {"Home, End", "to the start or the end"},
    {"W", "to the next warning"},
    {"Up, Down", "faster or slower; 1 for real time"},
    {"Click or drag", "seek on the timeline"},
    {NULL, NULL},
};

/* A step stops at the very instant of a transfer, so it shows where the glass is heading. */
static void go_to(struct viewer *viewer, picoseconds time, bool settles)
{
    const struct recording *recording = viewer->request.recording;
    if (viewer->settles)
        scene_reset(viewer->scene, NEVER);
    viewer->time = MIN(MAX(time, recording->start), recording->end);
    viewer->settles = settles || viewer->time == recording->end;
    viewer->playing &= !viewer->settles;
    viewer->clock_hz = recording_show(recording, viewer->scene, viewer->time);
}

static void start(struct viewer *viewer)
{
    viewer->diagnostics = viewer->request.recording->diagnostics;
    viewer->playing = true;
    go_to(viewer, viewer->request.start, false);
}

static bool update(struct viewer *viewer, picoseconds elapsed)
{
    bool moves = viewer->playing;
    if (moves)
        go_to(viewer, viewer->time + (picoseconds)ldexp((double)elapsed, viewer->speed), false);
    if (viewer->settles)
        glass_settle(&viewer->scene->glass);
    return moves;
}

static void step(struct viewer *viewer, bool forward, bool to_warning)
{
    const struct recording *recording = viewer->request.recording;
    int index = forward ? recording_marks_until(recording, viewer->time)
                        : recording_marks_until(recording, viewer->time - 1) - 1;
    while (to_warning && index < recording->mark_count &&
           recording->marks[index].warned == recording_warned_until(recording, index))
        index++;
    if (index >= 0 && index < recording->mark_count)
        go_to(viewer, recording->marks[index].time, true);
    else if (to_warning)
        viewer->notice = words_of("No later transfer has a warning.");
    else
        go_to(viewer, forward ? recording->end : recording->start, true);
}

static void on_key(struct viewer *viewer, SDL_Keycode key)
{
    const struct recording *recording = viewer->request.recording;
    if (key == SDLK_SPACE) {
        viewer->playing = !viewer->playing;
        go_to(viewer, viewer->time == recording->end ? recording->start : viewer->time, false);
    } else if (key == SDLK_LEFT || key == SDLK_RIGHT || key == SDLK_w) {
        step(viewer, key != SDLK_LEFT, key == SDLK_w);
    } else if (key == SDLK_PAGEUP || key == SDLK_PAGEDOWN) {
        go_to(viewer, viewer->time + (key == SDLK_PAGEUP ? -SECOND : SECOND), false);
    } else if (key == SDLK_HOME || key == SDLK_END) {
        go_to(viewer, key == SDLK_HOME ? recording->start : recording->end, false);
    } else if (key == SDLK_UP || key == SDLK_EQUALS || key == SDLK_PLUS) {
        viewer->speed = MIN(viewer->speed + 1, FASTEST);
    } else if (key == SDLK_DOWN || key == SDLK_MINUS) {
        viewer->speed = MAX(viewer->speed - 1, SLOWEST);
    } else if (key == SDLK_1) {
        viewer->speed = 0;
    }
}

static void on_button(struct viewer *viewer, bool is_press)
{
    const struct recording *recording = viewer->request.recording;
    const struct box *bar = &viewer->screen.timeline;
    double x = (viewer->pointer.x / viewer->screen.zoom - bar->x) / bar->width;
    double y = (viewer->pointer.y / viewer->screen.zoom - bar->y) / bar->height;
    if (is_press)
        viewer->is_seeking = y >= -0.2 && y <= 1.2;
    if (viewer->is_seeking)
        go_to(viewer,
              recording->start +
                  (picoseconds)(MIN(MAX(x, 0), 1) * (double)(recording->end - recording->start)),
              false);
}

static struct words status(const struct viewer *viewer)
{
    const struct recording *recording = viewer->request.recording;
    return words_of("%s at %s s, speed %s%d, transfer %d of %d",
                    viewer->playing ? "playing" : "paused",
                    fixed_words(to_seconds(viewer->time), viewer->playing ? 2 : 6).text,
                    viewer->speed < 0 ? "1/" : "", 1 << abs(viewer->speed),
                    recording_marks_until(recording, viewer->time), recording->mark_count);
}

const struct view_mode playback_mode = {
    .hint = "Space: play or pause     Left, Right: step     Up, Down: speed",
    .help = HELP,
    .start = start,
    .update = update,
    .on_key = on_key,
    .on_button = on_button,
    .status = status,
};
