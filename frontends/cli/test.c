/* ccbsim test: NAME.ccb, NAME.sr, ... against NAME.golden.vcd, with any NAME.options. */
#include "frontends/cli/junit.h"
#include "frontends/cli/replay.h"
#include "frontends/graphics.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_OPTIONS_SIZE = 1 << 20 };

static const char GOLDEN[] = ".golden.vcd";

struct test_case {
    struct options options;
    struct error error;
    FILE *report;
    char *capture, *golden, *picture, *panel, *layout;
    char *option_text, **words;
};

/* How much of a file's name is the case's; zero if it is no case. */
static size_t stem_length(const char *file)
{
    static const char *const endings[] = {".ccb", ".vcd", ".sr",     ".sal",
                                          ".dsl", ".csv", ".vcd.gz", ".csv.gz"};
    for (int i = 0; i < COUNT_OF(endings) && file[0] != '.' && !has_suffix(file, GOLDEN); i++)
        if (has_suffix(file, endings[i]))
            return strlen(file) - strlen(endings[i]);
    return 0;
}

static int is_case_or_golden(const struct dirent *entry)
{
    return stem_length(entry->d_name) > 0 || has_suffix(entry->d_name, GOLDEN);
}

/* As a shell would: white space divides words unless it is quoted, and # starts a comment. */
static char **split_words(char *text)
{
    char **words = NULL;
    int count = 0;
    while (*(text += strspn(text, " \t\r\n"))) {
        if (*text == '#') {
            text += strcspn(text, "\r\n");
            continue;
        }
        char *out = *APPEND(words, count) = text;
        for (char quote = '\0'; *text && (quote || !strchr(" \t\r\n", *text)); text++) {
            if (*text == quote || (!quote && strchr("'\"", *text)))
                quote = (char)(quote ? '\0' : *text);
            else
                *out++ = *text;
        }
        text += *text != '\0';
        *out = '\0';
    }
    return make_room((void *)words, (size_t)count, sizeof *words);
}

static void read_options(struct test_case *test, const char *path)
{
    static const struct command command = {"a case", "", CASE, 0, 0};
    struct run_options *run = &test->options.run;
    struct error cause = {""};
    test->option_text =
        access(path, F_OK) == 0 ? text_load(path, MAX_OPTIONS_SIZE, &test->error) : NULL;
    if (!test->option_text)
        return;
    test->words = split_words(test->option_text);
    if (!parse_options(&test->options, &command, test->words, &cause))
        error_set_at(&test->error, path, 0, "%s", cause.text);
    if (run->panel)
        run->panel = test->panel = path_beside(path, run->panel);
    if (run->layout)
        run->layout = test->layout = path_beside(path, run->layout);
}

static void draw_failure(struct test_case *test, const struct replay *replay)
{
    static const char *const captions[SIDES] = {"expected", "actual"};
    const struct session *sessions[SIDES] = {&replay->golden, &replay->session};
    struct error trouble = {""};
    const struct graphics *graphics = graphics_load(false, &trouble);
    struct scene *scenes[SIDES];
    for (int side = 0; side < SIDES; side++) {
        struct state last = {sessions[side]->chip->now, sessions[side]->chip->drive, 0};
        scenes[side] = scene_of_state(&replay->session,
                                      replay->shown.differing ? &replay->shown.first[side] : &last);
    }
    struct output png = {0};
    if (graphics && output_open(&png, test->picture, &trouble))
        graphics->write_png(png.file, scenes, captions, SIDES, 2 * USUAL_PICTURE_WIDTH * 3 / 4,
                            &trouble);
    if (!output_close(&png, &trouble))
        fprintf(test->report, "There is no picture: %s\n", trouble.text);
    for (int side = 0; side < SIDES; side++)
        scene_free(scenes[side]);
}

/* Whatever was compared, a failure is easiest to understand by what is shown. */
static void explain_failure(struct test_case *test)
{
    struct options options = test->options;
    struct error ignored = {""};
    options.shown = true;
    struct replay *replay = replay_open(&options, &ignored);
    if (replay_run(replay)) {
        if (!test->options.shown)
            replay_print_verdict(test->report, replay);
        draw_failure(test, replay);
    }
    replay_close(replay);
}

static enum status run_case(struct test_case *test)
{
    struct options *options = &test->options;
    if (options->update)
        options->vcd = test->golden;
    else if (access(test->golden, F_OK) == 0)
        options->expect = test->golden;
    else
        error_set_at(&test->error, test->golden, 0,
                     "there is no such golden dump; make it with --update");

    bool differs = false;
    bool warned = false;
    if (!failed(&test->error)) {
        struct replay *replay = replay_open(options, &test->error);
        if (replay_run(replay)) {
            differs = replay_differs(replay);
            warned = options->strict && replay->session.chip->diagnostics.warnings > 0;
        }
        if (differs)
            replay_print_verdict(test->report, replay);
        if (warned)
            print_diagnostics(test->report, &replay->session.chip->diagnostics);
        replay_close(replay);
    }
    if (differs)
        explain_failure(test);
    if (failed(&test->error))
        fprintf(test->report, "%s\n", test->error.text);
    if (failed(&test->error))
        return TROUBLE;
    return differs || warned ? DIFFERS : DONE;
}

static struct case_result try_case(const struct options *options, const char *file)
{
    const char *folder = options->files[0];
    struct case_result result = {.name = new_text("%.*s", (int)stem_length(file), file)};
    size_t report_size = 0;
    struct test_case *test = NEW(struct test_case);
    test->options = *options;
    test->options.joined = NULL;
    test->options.joined_count = 0;
    test->options.files[0] = test->capture = new_text("%s/%s", folder, file);
    test->golden = new_text("%s/%s%s", folder, result.name, GOLDEN);
    test->picture =
        new_text("%s/%s.failure.png", options->pictures ? options->pictures : folder, result.name);
    test->report = open_memstream(&result.report, &report_size);

    char *option_path = new_text("%s/%s.options", folder, result.name);
    read_options(test, option_path);
    unlink(test->picture);
    result.status = run_case(test);
    fclose(test->report);
    result.picture = access(test->picture, F_OK) == 0 ? copy_text(test->picture) : NULL;

    char *const texts[] = {option_path, test->capture, test->golden,     test->picture,
                           test->panel, test->layout,  test->option_text};
    for (int i = 0; i < COUNT_OF(texts); i++)
        free(texts[i]);
    free((void *)test->words);
    options_free(&test->options);
    free(test);
    return result;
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
        size_t stem = stem_length(name) ? stem_length(name) : strlen(name) - strlen(GOLDEN);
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
        *result = try_case(options, entries[i]->d_name);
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
