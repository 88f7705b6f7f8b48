/* A span of a run as an oscilloscope would show it: traces in columns, and the transfers' fields.
 */
#ifndef SIM_REPORT_SCOPE_H
#define SIM_REPORT_SCOPE_H

#include "sim/base/format.h"
#include "sim/run/bus_log.h"

enum { MOST_TRACES = 24 };

/* A wire, as 0 or 1; or else a pin in volts, less another unless that is NO_PIN. */
struct trace_choice {
    bool is_wire;
    int index, less;
};

/* All that a trace did in one column. Each is NaN if it was undefined at any time there. */
struct scope_column {
    float low, high, last;
};

enum field_kind { FIELD_ADDRESS, FIELD_DISPLAY, FIELD_CONTROL, FIELD_OTHER };

struct scope {
    /* Set these, and leave the rest zero. */
    picoseconds from, to;
    int column_count;
    int trace_count;
    struct trace_choice traces[MOST_TRACES];

    struct scope_column *columns; /* those of each trace in turn */
    picoseconds reached; /* before `to` if the run ends, or if there is too much to go through */
    bool is_too_dense;
    int field_count;
    struct scope_field {
        picoseconds from, to;
        enum field_kind kind;
        struct words name;
    } * fields; /* as finely divided as the columns have room for */
};

void scope_capture(struct scope *scope, struct bus_log *log);
void scope_free(struct scope *scope);

#endif
