/* Shared between the files of `ccbsim test`: the folder, one case, the workers, and JUnit XML. */
#ifndef FRONTENDS_CLI_TEST_TEST_H
#define FRONTENDS_CLI_TEST_TEST_H

#include "frontends/cli/options.h"

#define GOLDEN_SUFFIX ".golden.vcd"
#define OPTIONS_SUFFIX ".options"
#define PICTURE_SUFFIX ".failure.png"

struct case_file {
    char *name;          /* from the suite's folder, and without an ending */
    char *path;          /* of the capture, or of the file that has the problem */
    const char *problem; /* why it cannot be run, or NULL */
};

struct suite {
    struct case_file *cases; /* in the order of their names */
    int count;
    int passed_over; /* files that are no part of any case */
    struct line passed_over_names;
};

/* Free the suite in any case. */
bool suite_find(struct suite *suite, const char *folder, bool is_updating, struct error *error);
void suite_free(struct suite *suite);

/* Whether a file of this name would be a case, or a case's golden dump or options. */
bool is_case_material(const char *path);

struct case_result {
    enum status status;
    double seconds;
    char *report;  /* lines of plain text */
    char *picture; /* its path, or NULL */
};

struct case_result try_case(const struct options *options, const struct case_file *file);
void case_result_free(struct case_result *result);

/* A case's own options, over those of the command line. Close them in any case. */
struct case_options {
    struct options options;
    char *text, **words, *panel, *layout;
};

bool case_options_open(struct case_options *own, const struct options *options, const char *path,
                       struct error *error);
void case_options_close(struct case_options *own);

/* Tries the cases on every core, and gives their results in order. */
struct workers *workers_start(const struct options *options, const struct suite *suite);
struct case_result workers_next(struct workers *workers);
void workers_finish(struct workers *workers);

/* These do nothing without --junit. The second writes one error in place of all the cases. */
bool write_junit(const struct options *options, const struct suite *suite,
                 const struct case_result *results, struct error *error);
bool write_junit_error(const struct options *options, const char *reason, struct error *error);

#endif
