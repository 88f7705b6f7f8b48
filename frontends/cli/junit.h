/* Results in the XML that CI systems read. */
#ifndef FRONTENDS_CLI_JUNIT_H
#define FRONTENDS_CLI_JUNIT_H

#include "frontends/cli/options.h"

struct case_result {
    char *name;
    enum status status;
    char *report;  /* lines of plain text */
    char *picture; /* its path, or NULL */
};

bool write_junit(const char *path, const char *suite, const struct case_result *results, int count,
                 struct error *error);

#endif
