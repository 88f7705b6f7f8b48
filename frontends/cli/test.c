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
    static const char *const endings[] = {".ccb", ".vcd",    ".sr",     ".sal", ".dsl", ".fst",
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

static size_t name_length(const struct dirent *entry)
{
    size_t stem = stem_length(entry->d_name);
    return stem ? stem : strlen(entry->d_name) - strlen(GOLDEN_SUFFIX);
}

/* The files of one name, with any golden dump last. */
static int by_name(const void *a, const void *b)
{
    const struct dirent *first = *(const struct dirent *const *)a;
    const struct dirent *second = *(const struct dirent *const *)b;
    int order = memcmp(first->d_name, second->d_name, MIN(name_length(first), name_length(second)));
    if (order == 0)
        order = (int)name_length(first) - (int)name_length(second);
    return order ? order : !stem_length(first->d_name) - !stem_length(second->d_name);
}

static bool share_name(const struct dirent *a, const struct dirent *b)
{
    return name_length(a) == name_length(b) && memcmp(a->d_name, b->d_name, name_length(a)) == 0;
}

/* Two cases of one name would share a golden dump, and a golden with no case guards nothing. */
static bool check_folder(const struct options *options, struct dirent *const *entries, int count,
                         struct error *error)
{
    if (count <= 0)
        return fail_at(error, options->files[0], 0,
                       "it holds no cases; add scripts (.ccb) or captures");
    struct dirent **sorted = allocate((size_t)count, sizeof(struct dirent *));
    memcpy((void *)sorted, (const void *)entries, (size_t)count * sizeof(struct dirent *));
    qsort((void *)sorted, (size_t)count, sizeof(struct dirent *), by_name);
    for (int i = 0; i < count; i++) {
        bool is_case = stem_length(sorted[i]->d_name) > 0;
        bool is_second = i > 0 && share_name(sorted[i - 1], sorted[i]);
        char *path = new_text("%s/%s", options->files[0], sorted[i]->d_name);
        const char *const inputs[] = {path};
        refuse_overlap(&options->junit, 1, inputs, 1, error);
        if (is_case == is_second)
            error_set_at(error, path, 0,
                         is_case ? "another case has the same name; rename one"
                                 : "this golden dump has no case; add one, or delete it");
        free(path);
    }
    free((void *)sorted);
    return !failed(error);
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

    bool is_sound = check_folder(options, entries, count, error);
    struct case_file *cases = NULL;
    int ran = 0;
    for (int i = 0; is_sound && i < count; i++)
        if (stem_length(entries[i]->d_name))
            *APPEND(cases, ran) =
                (struct case_file){entries[i]->d_name, stem_length(entries[i]->d_name)};

    struct case_result *results = allocate((size_t)ran, sizeof *results);
    int tally[TROUBLE + 1] = {0};
    struct workers *workers = workers_start(options, cases, ran);
    for (int i = 0; i < ran; i++) {
        results[i] = workers_next(workers);
        tally[results[i].status]++;
        print_result(&results[i], options->update);
    }
    workers_finish(workers);
    free(cases);
    if (ran > 0)
        printf("%d passed, %d failed\n", tally[DONE], ran - tally[DONE]);
    if (ran > 0 && options->junit)
        write_junit(options->junit, options->files[0], results, ran, error);

    for (int i = 0; i < ran; i++)
        case_result_free(&results[i]);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free((void *)entries);
    free(results);
    if (tally[TROUBLE] > 0)
        return TROUBLE;
    return tally[DIFFERS] > 0 ? DIFFERS : DONE;
}
