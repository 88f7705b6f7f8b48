/* Shared between the files of `ccbsim test`: the folder, one case, and JUnit XML. */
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

/* The case is named by the first `stem_length` bytes of its file's name. */
struct case_result try_case(const struct options *options, const char *file, size_t stem_length);

bool write_junit(const char *path, const char *suite, const struct case_result *results, int count,
                 struct error *error);

#endif
