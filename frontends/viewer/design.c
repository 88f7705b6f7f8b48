/* Design mode: no capture, but a picture composed by hand and the bytes that would send it. */
#include "frontends/viewer/viewer.h"
#include "sim/design/settings.h"

#include <string.h>

#define WALK_TIME (600 * MILLISECOND)
#define ZOOM_STEP 2.0

static const struct key_help HELP[] = {
    {"Click", "choose a shape, and turn it on or off"},
    {"Shift-click, drag", "choose several"},
    {"Tab", "choose the next unsure shape"},
    {"Digits, Enter", "bind them, as in 17, 1-7 or S5.COM2"},
    {"Delete", "unbind them"},
    {"L", "name them as a legend"},
    {"F, R, T", "find the rows, rename one, type into one"},
    {"Ctrl-Z, Ctrl-Y", "undo, redo"},
    {"#", "show every number"},
    {"+, -, Home", "zoom in, out, or right out"},
    {"A, N", "all segments on, or none"},
    {"Left, Right", "walk through the segments"},
    {"Space", "walk by itself, or stop"},
    {"C", "print the transfers as C arrays"},
    {"D, B, K", "the next duty, bias or contrast"},
    {NULL, NULL},
};

static bool has_shape(const struct viewer *viewer, int d)
{
    const struct panel *panel = viewer->scene->panel;
    int duty = encoder_duty(&viewer->encoder);
    for (int i = 0; i < panel->shape_count; i++) {
        const struct shape *shape = &panel->shapes[i];
        for (int k = 0; is_bound(shape_binding(shape, k)); k++)
            if (pinout_d_number(&viewer->request.model->pinout, duty,
                                scene_crossing(viewer->scene, shape_binding(shape, k))) == d)
                return true;
    }
    return false;
}

static void drive(struct viewer *viewer)
{
    struct drive drive = encoder_drive(&viewer->encoder);
    scene_drive(viewer->scene, viewer->time, &drive, NOT_STALLED);
    viewer->walked = viewer->time;
}

/* The lamps stay on whatever the segments do, or there would be nothing to see them by. */
static void light(struct viewer *viewer, bool all, int only)
{
    drive(viewer);
    for (int d = 1; d <= MAX_DISPLAY_BITS; d++)
        viewer->encoder.display[d - 1] = d == only || (all && has_shape(viewer, d));
    if (viewer->panel)
        light_lamps(&viewer->encoder, viewer->panel);
    viewer->walk = only;
    drive(viewer);
}

static void start(struct viewer *viewer)
{
    struct encoder *encoder = &viewer->encoder;
    const struct glass_make *make = &viewer->scene->panel->make;
    const struct part *part = viewer->request.model->part;
    encoder_start(encoder, viewer->request.model);
    encoder_choose(encoder, SET_DUTY, make->duty);
    encoder_choose(encoder, SET_BIAS, make->bias ? make->bias : 3);
    encoder_choose(encoder, SET_OPTIONAL_PINS, 1);
    encoder_choose(encoder, SET_KEY_SEGMENTS, viewer->panel ? 0 : 2);
    encoder_choose(encoder, SET_FRAME, 3072);
    viewer->clock_hz = viewer->request.conditions.fosc ? (double)viewer->request.conditions.fosc
                                                       : part->fosc.typical;
    light(viewer, true, 0);
    editing_start(viewer);
}

static void walk(struct viewer *viewer, int direction)
{
    int d = viewer->walk;
    for (int tries = 0; tries <= MAX_DISPLAY_BITS; tries++) {
        d = (d + direction + MAX_DISPLAY_BITS + 1) % (MAX_DISPLAY_BITS + 1);
        if (d > 0 && has_shape(viewer, d)) {
            light(viewer, false, d);
            viewer->probed =
                pinout_locate(&viewer->request.model->pinout, encoder_duty(&viewer->encoder), d);
            viewer->probed_element = -1;
            return;
        }
    }
}

static bool update(struct viewer *viewer, picoseconds elapsed)
{
    editing_follow_files(viewer);
    viewer->time += elapsed;
    if (viewer->playing && viewer->time - viewer->walked >= WALK_TIME)
        walk(viewer, 1);
    bool was_moving = !glass_is_at_rest(&viewer->scene->glass);
    glass_advance(&viewer->scene->glass, viewer->time);
    return was_moving;
}

/* To the next lower value that the part has, and from the lowest round to the highest. */
static void cycle(struct viewer *viewer, int setting)
{
    enum { HIGHEST = 100 };
    int value = encoder_settings(&viewer->encoder).of[setting];
    for (int tries = 0; tries < HIGHEST; tries++) {
        value = value > 1 ? value - 1 : HIGHEST;
        if (encoder_choose(&viewer->encoder, setting, value))
            break;
    }
    drive(viewer);
}

static void print_transfers(struct viewer *viewer)
{
    struct packet packet;
    print_c_preamble(stdout, viewer->request.model);
    for (int i = 0; encoder_packet(&viewer->encoder, i, &packet); i++)
        print_c_array(stdout, &packet, i + 1);
    fflush(stdout);
    viewer->notice = words_of("The transfers have been printed on standard output.");
}

/* An answer may have lit segments. */
static bool takes_key(struct viewer *viewer, SDL_Keycode key)
{
    bool is_taken = editing_takes_key(viewer, key);
    if (is_taken) {
        viewer->playing = false;
        drive(viewer);
    }
    return is_taken;
}

static void on_key(struct viewer *viewer, SDL_Keycode key)
{
    viewer->playing = key == SDLK_SPACE && !viewer->playing;
    if (key == SDLK_a || key == SDLK_n)
        light(viewer, key == SDLK_a, 0);
    else if (key == SDLK_LEFT || key == SDLK_RIGHT || viewer->playing)
        walk(viewer, key == SDLK_LEFT ? -1 : 1);
    else if (key == SDLK_c)
        print_transfers(viewer);
    else if (key == SDLK_d || key == SDLK_b)
        cycle(viewer, key == SDLK_d ? SET_DUTY : SET_BIAS);
    else if (key == SDLK_k)
        cycle(viewer, SET_CONTRAST);
    else if (key == SDLK_HOME)
        magnify(viewer, 1 / viewer->magnification);
}

static void on_text(struct viewer *viewer, const char *text)
{
    if (viewer->editing.question == NO_QUESTION && strchr("+=-", *text))
        magnify(viewer, *text == '-' ? 1 / ZOOM_STEP : ZOOM_STEP);
    else
        editing_on_text(viewer, text);
}

static void on_release(struct viewer *viewer)
{
    int d = pinout_d_number(&viewer->request.model->pinout, encoder_duty(&viewer->encoder),
                            viewer->pointed);
    if (!selecting_on_release(viewer) || d == 0)
        return;
    viewer->playing = false;
    viewer->encoder.display[d - 1] ^= 1;
    drive(viewer);
}

static struct words status(const struct viewer *viewer)
{
    int ones = 0;
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        ones += viewer->encoder.display[i];
    struct line line = {0};
    line_add(&line, "design mode, %d bit%s on", ones, plural(ones));
    editing_describe(&line, viewer);
    return words_of("%s", line.text);
}

const struct view_mode design_mode = {
    .hint = "Click: choose, toggle     Digits: bind     Ctrl-Z: undo     #: numbers     T: type "
            "text     "
            "A, N: all, none     C: print C arrays",
    .help = HELP,
    .start = start,
    .stop = editing_stop,
    .update = update,
    .takes_key = takes_key,
    .on_key = on_key,
    .on_text = on_text,
    .pick = pointed_segment,
    .on_button = selecting_on_button,
    .on_release = on_release,
    .status = status,
    .decorate = draw_overlay,
    .draw_message = draw_editing_message,
};
