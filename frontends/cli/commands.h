/* The subcommands, and what they share. One that fails sets the error and returns TROUBLE. */
#ifndef FRONTENDS_CLI_COMMANDS_H
#define FRONTENDS_CLI_COMMANDS_H

#include "frontends/cli/options.h"
#include "sim/compare/shown.h"
#include "sim/compare/waves.h"
#include "sim/report/history.h"
#include "sim/report/json.h"
#include "sim/text/json.h"

#include <stdio.h>

enum status run_chips(const struct options *options, struct error *error);
enum status run_check(const struct options *options, struct error *error);
enum status run_driver(const struct options *options, struct error *error);
enum status run_info(const struct options *options, struct error *error);
enum status run_decode(const struct options *options, struct error *error);
enum status run_replay(const struct options *options, struct error *error);
enum status run_view(const struct options *options, struct error *error);
enum status run_encode(const struct options *options, struct error *error);
enum status run_diff(const struct options *options, struct error *error);
enum status run_map(const struct options *options, struct error *error);
enum status run_panel(const struct options *options, struct error *error);
enum status run_patterns(const struct options *options, struct error *error);
enum status run_test(const struct options *options, struct error *error);

/* For `test` when it cannot start: leaves no earlier run's JUnit file. */
void abandon_test(const struct options *options, const struct error *cause);

/* help.c. With no command, the overview. */
void print_help(FILE *file, const struct command *command);
void print_man_page(void);
void print_bash_completion(void);

/* page.c */
void print_field(FILE *file, const char *label, const char *text);
void print_error(FILE *file, const char *lead, const struct error *error);
void print_json(FILE *file, cJSON *json); /* and deletes it */

/* report_text.c */
void print_choices(FILE *file, const struct session *session);
void print_history(FILE *file, const struct history *history);
void print_state(FILE *file, const struct session *session); /* with the diagnostics */
void print_serial(FILE *file, const struct report *report);
void print_diagnostic(FILE *file, const struct diagnostic *diagnostic);
void print_diagnostics(FILE *file, const struct diagnostics *diagnostics);

/* info.c: what is amiss with a capture itself, on standard error. */
void print_flaws(const struct capture *capture);

/* comparison.c */
void print_waves(FILE *file, const struct waves *waves);
void print_shown(FILE *file, const struct shown *shown);
cJSON *waves_json(const struct waves *waves);
cJSON *shown_json(const struct shown *shown);

/* wrong_kind.c: if an error is about a file of the wrong kind, it now says that instead. */
void name_wrong_kind(const struct options *options, const struct command *command,
                     struct error *error);

/* files.c. NULL entries are skipped. */
bool refuse_overlap(const char *const *outputs, int output_count, const char *const *inputs,
                    int input_count, struct error *error);
bool make_folders(const char *path, struct error *error); /* as mkdir -p */

#endif
