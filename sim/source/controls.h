/* What a user can do to a source as it runs, and see of it: an MCU's inputs and its serial port. */
#ifndef SIM_SOURCE_CONTROLS_H
#define SIM_SOURCE_CONTROLS_H

#include "sim/base/format.h"

struct source;

struct source_input {
    bool is_analog;
    int index;    /* among its kind */
    double level; /* from 0 to 1 */
    struct words label;
};

struct controls {
    /* Those that it has looked at so far, the digital ones first. Returns how many. */
    int (*list_inputs)(const struct source *source, struct source_input *inputs, int most_digital,
                       int most_analog);
    void (*set_input)(struct source *source, struct source_input input, double level);
    bool (*has_serial)(const struct source *source);
    void (*send)(struct source *source, const char *text);
    /* Its last lines of output that are not blank, oldest first. Returns how many. */
    int (*last_lines)(const struct source *source, struct line *lines, int most);
    void (*describe_waiting)(const struct source *source, struct line *line);
};

#endif
