/* A run's results as data. Text, JSON and the window only render them. */
#ifndef SIM_REPORT_REPORT_H
#define SIM_REPORT_REPORT_H

#include "sim/run/session.h"

enum { MOST_SERIAL_LINES = 12 };

/* The diagnostics that people need to see, warnings first: one cause gets one message. */
struct findings {
    int count;
    struct diagnostic list[MAX_DIAGNOSTICS];
};

void findings_make(struct findings *findings, const struct diagnostics *diagnostics);

/* Its names belong to the session. Without a part, only the source and the wires are filled in. */
struct report {
    struct source_summary source;
    int serial_line_count; /* one more than the most, if there are more */
    struct line serial_lines[MOST_SERIAL_LINES + 1];
    struct report_wire {
        const struct channel *channel; /* NULL if the wire has none */
        enum basis basis;
        bool is_inverted;
    } wires[WIRE_COUNT];
    int driver_count;
    struct report_driver {
        const struct part *part;
        int address;
        const char *basis;
    } * drivers;

    /* The first driver's state. */
    picoseconds end;
    struct tally transfers;
    int control_count, setting_count, display_count;
    struct report_bit {
        const char *name;
        bit value;
    } control[MAX_CONTROL_BITS];
    struct report_setting {
        struct words key, value;
    } settings[SETTING_COUNT];
    struct line settings_summary, ports;
    bit display[MAX_DISPLAY_BITS];
    struct line darkness; /* why nothing is visible; empty if something is */

    bool has_panel;
    int row_count;
    struct report_row {
        const char *name;
        struct line text;
    } * rows;
    struct line text_summary;

    bool has_load;
    struct figures figures; /* of the last picture */
    int segment_count;
    struct report_segment {
        int d;
        double farads, rms, dc;
    } * segments; /* those that have glass, and are defined */

    const struct diagnostics *diagnostics;
    struct findings findings;
    const char *ignored_codes; /* or NULL */
};

/* As of the session's present time. */
struct report *report_new(const struct session *session);
void report_free(struct report *report);

#endif
