/* Results as JSON. */
#ifndef SIM_REPORT_JSON_H
#define SIM_REPORT_JSON_H

#include "sim/report/report.h"
#include "sim/report/transfers.h"

#include <cjson/cJSON.h>

enum { JSON_FORMAT = 1 };

/* An object with only its "format". */
cJSON *new_json(void);
cJSON *report_json(const struct report *report);
cJSON *diagnostics_json(const struct diagnostics *diagnostics);
cJSON *transfer_json(const struct transfer_entry *entry);

/* NaN becomes null. */
void add_rounded(cJSON *json, const char *key, double value, int decimals);
void add_figures(cJSON *json, const struct figures *figures);

#endif
