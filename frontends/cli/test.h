/* Shared between the files of `ccbsim test`: the folder, one case, the workers, and JUnit XML. */
#ifndef FRONTENDS_CLI_TEST_H
#define FRONTENDS_CLI_TEST_H

#include "frontends/cli/options.h"

#define GOLDEN_SUFFIX ".golden.vcd"

struct case_result {
    char *name;
    enum status status;
    char *report;  /* lines of plain text */
    char *picture; /* its path, or NULL */
};

struct case_file {
    const char *name;
    size_t stem_length; /* how much of it is the case's name */
};

struct case_result try_case(const struct options *options, struct case_file file);
void case_result_free(struct case_result *result);

/* Tries the cases on every core, and gives their results in order. */
struct workers *workers_start(const struct options *options, const struct case_file *cases,
                              int count);
struct case_result workers_next(struct workers *workers);
void workers_finish(struct workers *workers);

bool write_junit(const char *path, const char *suite, const struct case_result *results, int count,
                 struct error *error);

#endif
