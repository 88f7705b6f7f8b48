/* One board in an HDL simulation. */
/*
 * The DPI and the VPI bindings are both thin wrappers round this.
 *
 * Simulators make the changes of one instant in any order, and may take some back. So, as in a
 * dump, only the levels that an instant ends with count, and the chip gets them once time has
 * moved on. Until then a copy of the chip shows what they will do to the outputs.
 */
#ifndef FRONTENDS_HDL_INSTANCE_H
#define FRONTENDS_HDL_INSTANCE_H

#include "frontends/hdl/pins.h"
#include "sim/base/format.h"
#include "sim/board/board.h"

/* The module's parameters. An empty string is none. */
struct instance_setup {
    const char *path, *chip, *panel, *layout;
    double fosc, vdd, vlcd, vlcd4, poll_ns;
    void (*print)(const char *line);
};

struct instance {
    char *path;
    void (*print)(const char *line);
    struct error error;
    bool error_is_told;
    struct board board;
    struct line text;

    picoseconds now;
    struct input_pins inputs; /* as of now, so far */
    int clocks_now;           /* rises of CL in this instant */
    bool inh_was_high;

    struct chip preview;
    struct listener listener, preview_listener;
    unsigned unread;
    bool watched[MAX_PINS];
    bool shows_preview, has_window;
    struct output_pins outputs;
    picoseconds next_change;
};

/* NULL on an error, which has been printed. */
struct instance *instance_open(const struct instance_setup *setup);

/* Writes the files and prints the counts; it still answers questions. False on an error. */
bool instance_finish(struct instance *instance);
void instance_free(struct instance *instance);

/* Prints the error, if there is a new one. */
bool instance_has_failed(struct instance *instance);

/* These groups of outputs, at first none, give it no deadline. */
void instance_set_unread(struct instance *instance, unsigned groups);

/* Lets time pass with no change of input. All that follows is as of then. */
void instance_advance(struct instance *instance, picoseconds time);

void instance_set_inputs(struct instance *instance, struct input_pins inputs);

/* Brings `outputs` and the deadline up to date. True if the outputs may have changed. */
bool instance_step(struct instance *instance);

/* When it next needs a step even if no input changes, rounded up to a nanosecond; or NEVER. */
picoseconds instance_deadline(const struct instance *instance);

/* Whether the glass is heading for dark at a D number. */
bit instance_segment(struct instance *instance, int d);
const char *instance_text(struct instance *instance, const char *row);
int instance_warnings(const struct instance *instance);

#endif
