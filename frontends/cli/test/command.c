/* ccbsim test: running a folder's cases, and summing up their results. */
#include "frontends/cli/commands.h"
#include "frontends/cli/test/test.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

static void print_result(const struct case_file *file, struct case_result *result, bool is_updating)
{
    static const char *const labels[] = {[DONE] = "ok", [DIFFERS] = "FAILED", [TROUBLE] = "ERROR"};
    char *name = make_plain(copy_text(file->name));
    printf("%-8s%s\n", is_updating && result->status == DONE ? "updated" : labels[result->status],
           name);
    free(name);
    for (const char *line = result->report; *line; line += strcspn(line, "\n") + 1)
        printf("        %.*s\n", (int)strcspn(line, "\n"), line);
    if (result->picture)
        printf("        Expected beside actual: %s\n", make_plain(result->picture));
}

static enum status run_suite(const struct options *options, const struct suite *suite,
                             struct error *error)
{
    struct case_result *results = allocate((size_t)suite->count, sizeof *results);
    struct workers *workers = workers_start(options, suite);
    enum status worst = DONE;
    int passed = 0;
    for (int i = 0; i < suite->count; i++) {
        results[i] = workers_next(workers);
        worst = MAX(worst, results[i].status);
        passed += results[i].status == DONE;
        print_result(&suite->cases[i], &results[i], options->update);
    }
    workers_finish(workers);
    if (suite->passed_over > 0)
        printf("Passed over %d file%s that no case uses: %s\n", suite->passed_over,
               plural(suite->passed_over), suite->passed_over_names.text);
    printf("%d passed, %d failed\n", passed, suite->count - passed);
    write_junit(options, suite, results, error);
    for (int i = 0; i < suite->count; i++) {
        if (suite->cases[i].problem)
            error_set_at(error, suite->cases[i].path, 0, "%s", suite->cases[i].problem);
        case_result_free(&results[i]);
    }
    free(results);
    return worst;
}

void abandon_test(const struct options *options, const struct error *cause)
{
    write_junit_error(options, cause->text, &(struct error){""});
}

enum status run_test(const struct options *options, struct error *error)
{
    /* From here on, however the run ends, no earlier run's results can pass for this one's. */
    if (!write_junit_error(options, "the run was stopped before its end", error))
        return TROUBLE;
    struct suite suite;
    enum status status = TROUBLE;
    if (suite_find(&suite, options->files[0], options->update, error) &&
        (!options->pictures || make_folders(options->pictures, error)))
        status = run_suite(options, &suite, error);
    else
        abandon_test(options, error);
    suite_free(&suite);
    return status;
}
