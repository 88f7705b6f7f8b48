/* One case: NAME.ccb, NAME.sr, ... against NAME.golden.vcd, with any NAME.options. */
#include "frontends/cli/replay.h"
#include "frontends/cli/test.h"
#include "frontends/graphics.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_OPTIONS_SIZE = 1 << 20 };

struct test_case {
    struct options options;
    struct error error;
    FILE *report;
    char *capture, *golden, *picture, *panel, *layout;
    char *option_text, **words;
};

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
    if (failed(&test->error)) {
        fprintf(test->report, "%s\n", test->error.text);
        return TROUBLE;
    }
    return differs || warned ? DIFFERS : DONE;
}

struct case_result try_case(const struct options *options, struct case_file file)
{
    const char *folder = options->files[0];
    struct case_result result = {.name = new_text("%.*s", (int)file.stem_length, file.name)};
    size_t report_size = 0;
    struct test_case *test = NEW(struct test_case);
    test->options = *options;
    test->options.joined = NULL;
    test->options.joined_count = 0;
    test->options.files[0] = test->capture = new_text("%s/%s", folder, file.name);
    test->golden = new_text("%s/%s%s", folder, result.name, GOLDEN_SUFFIX);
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

void case_result_free(struct case_result *result)
{
    free(result->name);
    free(result->report);
    free(result->picture);
}
