/* The window's mode for firmware: what it keeps, and the controls beside the glass. */
#ifndef FRONTENDS_VIEWER_SKETCH_H
#define FRONTENDS_VIEWER_SKETCH_H

#include "frontends/render/sprite.h"
#include "frontends/viewer/running.h"

struct viewer;

struct control {
    enum { NO_CONTROL, KEY_CONTROL, PIN_CONTROL, ANALOG_CONTROL, SERIAL_CONTROL } kind;
    int key; /* from 1 */
    struct box box;
    struct source_input input; /* as it was when the control was found */
};

struct sketch_state {
    struct listener listener;
    uint64_t loaded_stamp, seen_stamp, last_look;
    struct error trouble; /* with the last build */
    bool is_held;
    picoseconds driven_at; /* when the glass last began to change */
    uint64_t drawn_at;
    double pace; /* simulated time over wall time, of late */

    struct control pressed; /* by the left button */
    picoseconds pressed_at;

    bool is_typing;
    struct line typed;
};

/* In controls.c. Its kind is NO_CONTROL if there is none at the pointer. */
struct control pointed_control(const struct viewer *viewer);
void draw_controls(const struct viewer *viewer, cairo_t *cr);

/* A crash, a build that cannot be run, or what silent firmware waits for. */
void draw_sketch_trouble(const struct viewer *viewer, cairo_t *cr);

#endif
