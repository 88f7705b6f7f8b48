/* The window, which plays a recording, designs a picture, watches a bus or runs firmware. */
#ifndef FRONTENDS_VIEWER_VIEWER_H
#define FRONTENDS_VIEWER_VIEWER_H

#include "frontends/graphics.h"
#include "frontends/render/renderer.h"
#include "frontends/viewer/editing.h"
#include "frontends/viewer/sketch.h"
#include "sim/script/encoder.h"

#include <SDL.h>

struct key_help {
    const char *keys, *action;
};

/* Only `start`, `update` and `status` must be there. */
struct view_mode {
    const char *hint;            /* the few keys that are always on show */
    const struct key_help *help; /* ends with NULL */
    void (*start)(struct viewer *viewer);
    void (*stop)(struct viewer *viewer);
    /* Moves the scene on by so much of the user's time. True if it may look different. */
    bool (*update)(struct viewer *viewer, picoseconds elapsed);
    /* Asked first, so that while something is typed even Q and Esc can be kept. */
    bool (*takes_key)(struct viewer *viewer, SDL_Keycode key);
    void (*on_key)(struct viewer *viewer, SDL_Keycode key);
    void (*on_text)(struct viewer *viewer, const char *text);
    /* The segment under the pointer, or NULL. Without this, the picture is asked. */
    const struct shape *(*pick)(const struct viewer *viewer);
    /* The left button is down at the pointer; `is_press` if it has only now gone down. */
    void (*on_button)(struct viewer *viewer, bool is_press);
    void (*on_release)(struct viewer *viewer);
    struct words (*status)(const struct viewer *viewer);
    /* Draws over the glass, in the picture's pixels. */
    void (*decorate)(const struct viewer *viewer, cairo_t *cr);
    /* Draws over the instruments, in the screen's units. */
    void (*draw_message)(const struct viewer *viewer, cairo_t *cr);
    /* With this, the screen has a column at its side. */
    void (*draw_side)(const struct viewer *viewer, cairo_t *cr);
};

extern const struct view_mode playback_mode, design_mode, live_mode, stream_mode, sketch_mode;

/* The window's parts, in units of `zoom` pixels, so that it is sharp at any size and density. */
struct screen {
    int width, height; /* pixels */
    double zoom;
    struct box header, glass, settings, scope, timeline, side, footer;
};

struct viewer {
    struct view_request request;
    const struct view_mode *mode;
    bool closed, is_stale, shows_help;

    SDL_Window *window;
    SDL_Renderer *presenter;
    SDL_Texture *texture;
    cairo_surface_t *surface;
    struct screen screen;
    struct line title;
    uint64_t last_frame; /* milliseconds */

    struct panel *panel;
    struct scene *scene;
    struct renderer *renderer;
    int rendered_edition;
    struct point picture_at; /* pixels */
    double magnification;    /* 1 shows all of the glass */
    struct point pan;        /* pixels, from the middle */
    struct error trouble;    /* with the panel's last save */
    uint64_t panel_stamp, last_look;
    struct words notice;

    struct point pointer;            /* pixels */
    struct crossing pointed, probed; /* now, and last */
    int probed_element;
    int modifiers; /* as of the event in hand, while SDL's own may be ahead */

    picoseconds time;
    double clock_hz;
    const struct diagnostics *diagnostics; /* or NULL */
    uint32_t pressed_keys;
    bool playing;
    int speed; /* a power of two */
    bool settles, is_seeking;

    struct encoder encoder;
    int walk; /* the one segment that is lit, as a D number; or 0 */
    picoseconds walked;
    struct editing editing;
    uint64_t live_start; /* the wall clock at the chip's time zero, in milliseconds */

    struct stream_state {
        picoseconds clock; /* of the glass */
        bool has_ended;
    } stream;
    struct sketch_state sketch;
};

struct viewer *viewer_open(const struct view_request *request, struct error *error);
void viewer_run(struct viewer *viewer);
void viewer_close(struct viewer *viewer);
bool viewer_show_live(struct viewer *viewer, const struct chip *chip);

/* Events, the mode's update, the panel's file and, if anything changed, a frame. */
void viewer_turn(struct viewer *viewer);

void viewer_change_mode(struct viewer *viewer, const struct view_mode *mode);
void viewer_change_chip(struct viewer *viewer, const struct model *model,
                        struct conditions conditions);

/* Changes whenever the file is written. Zero if there is none, or it is still empty. */
uint64_t file_stamp(const char *path);
void reload_panel(struct viewer *viewer);
void watch_panel(struct viewer *viewer);
uint64_t panel_stamp(const struct viewer *viewer);

/* magnify.c. The picture's place is in the window's pixels. */
struct box place_picture(struct viewer *viewer);
void magnify(struct viewer *viewer, double factor);
bool points_at_glass(const struct viewer *viewer);
const struct shape *pick_in_picture(const struct viewer *viewer);

struct screen screen_layout(int width, int height, bool has_timeline, bool has_side);
void draw_window(struct viewer *viewer, cairo_t *cr);

/* "D17 (S5, COM1): 2.887 V RMS" */
struct words probe_words(const struct viewer *viewer);

#endif
