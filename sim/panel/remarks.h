/* What is worth telling about a panel's files, though they can be used. */
#ifndef SIM_PANEL_REMARKS_H
#define SIM_PANEL_REMARKS_H

#include "sim/base/format.h"
#include "sim/chip/diagnostics.h"

#include <stdio.h>

struct remarks {
    struct panel_remark {
        const char *code; /* one of DIAGNOSTIC_CODES, if a run is to report it */
        enum severity severity;
        struct line text;
    } * list;
    int count;
};

PRINTF_LIKE(4)
void add_remark(struct remarks *remarks, enum severity severity, const char *code,
                const char *format, ...);
void remarks_free(struct remarks *remarks);

/* As a run's findings, or for a command that makes no run. */
void report_panel_remarks(struct diagnostics *diagnostics, const struct remarks *remarks);
void print_remarks(FILE *file, const struct remarks *remarks);

/* The first few of a kind, and how many there are. Start with a zeroed one. */
struct examples {
    struct line text;
    int count, shown;
};

void add_example(struct examples *examples, struct words example);

/* "a, b and 7 more" */
struct line examples_line(const struct examples *examples);

#endif
