/* A report as labelled lines, which the terminal and the pages lay out in their own ways. */
#ifndef SIM_REPORT_FIELDS_H
#define SIM_REPORT_FIELDS_H

#include "sim/report/report.h"

/* An empty text has nothing to say. */
typedef void field_sink(void *context, const char *label, const char *text);

/* The part and the wires, and the grounds for each. */
void tell_choices(const struct report *report, field_sink *tell, void *context);

/* The rest need a part. */
void tell_state(const struct report *report, field_sink *tell, void *context);

static inline bool has_no_problems(const struct report *report)
{
    return report->findings.count == 0 && report->darkness.length == 0;
}

/* "2 warnings, 1 note" */
struct line outcome_line(const struct report *report);

#endif
