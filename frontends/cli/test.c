/* ccbsim test: finding a folder's cases, and summing up their results. */
#include "frontends/cli/test.h"

#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* How much of a file's name is the case's; zero if it is no case. */
static size_t stem_length(const char *file)
{
    static const char *const endings[] = {".ccb", ".vcd",    ".sr",     ".sal", ".dsl",
                                          ".csv", ".vcd.gz", ".csv.gz", ".elf", ".hex"};
    for (int i = 0; i < COUNT_OF(endings) && file[0] != '.' && !has_suffix(file, GOLDEN_SUFFIX);
         i++)
        if (has_suffix(file, endings[i]))
            return strlen(file) - strlen(endings[i]);
    return 0;
}

static int is_case_or_golden(const struct dirent *entry)
{
    return stem_length(entry->d_name) > 0 || has_suffix(entry->d_name, GOLDEN_SUFFIX);
}

static void print_result(struct case_result *result, bool updating)
{
    static const char *const labels[] = {[DONE] = "ok", [DIFFERS] = "FAILED", [TROUBLE] = "ERROR"};
    printf("%-8s%s\n", updating && result->status == DONE ? "updated" : labels[result->status],
           make_plain(result->name));
    for (const char *line = result->report; *line; line += strcspn(line, "\n") + 1)
        printf("        %.*s\n", (int)strcspn(line, "\n"), line);
    if (result->picture)
        printf("        Expected beside actual: %s\n", make_plain(result->picture));
}

/* Two cases of one name would share a golden dump, and a golden with no case guards nothing. */
static bool check_folder(const struct options *options, struct dirent *const *entries, int count,
                         struct error *error)
{
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        size_t stem = stem_length(name) ? stem_length(name) : strlen(name) - strlen(GOLDEN_SUFFIX);
        int cases = 0;
        for (int k = 0; k < count; k++)
            cases += stem_length(entries[k]->d_name) == stem &&
                     strncmp(entries[k]->d_name, name, stem) == 0;
        char *path = new_text("%s/%s", options->files[0], name);
        const char *const inputs[] = {path};
        refuse_overlap(&options->junit, 1, inputs, 1, error);
        if (cases != 1)
            error_set_at(error, path, 0,
                         cases ? "another case has the same name; rename one"
                               : "this golden dump has no case; add one, or delete it");
        free(path);
    }
    return count > 0 ? !failed(error)
                     : fail_at(error, options->files[0], 0,
                               "it holds no cases; add scripts (.ccb) or captures");
}

enum status run_test(const struct options *options, struct error *error)
{
    struct dirent **entries = NULL;
    int count = scandir(options->files[0], &entries, is_case_or_golden, alphasort);
    if (count < 0)
        error_set_at(error, options->files[0], 0, "cannot list it: %s; name a folder of cases",
                     strerror(errno));
    if (options->pictures)
        mkdir(options->pictures, 0777);

    struct case_result *results = NULL;
    int ran = 0;
    int tally[TROUBLE + 1] = {0};
    for (int i = 0; (i > 0 || check_folder(options, entries, count, error)) && i < count; i++) {
        if (!stem_length(entries[i]->d_name))
            continue;
        struct case_result *result = APPEND(results, ran);
        *result = try_case(options, entries[i]->d_name, stem_length(entries[i]->d_name));
        tally[result->status]++;
        print_result(result, options->update);
    }
    if (ran > 0)
        printf("%d passed, %d failed\n", tally[DONE], ran - tally[DONE]);
    if (ran > 0 && options->junit)
        write_junit(options->junit, options->files[0], results, ran, error);

    for (int i = 0; i < ran; i++) {
        free(results[i].name);
        free(results[i].report);
        free(results[i].picture);
    }
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free((void *)entries);
    free(results);
    if (tally[TROUBLE] > 0)
        return TROUBLE;
    return tally[DIFFERS] > 0 ? DIFFERS : DONE;
}
