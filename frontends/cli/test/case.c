/* One case: NAME.ccb, NAME.sr, ... against NAME.golden.vcd. */
#include "frontends/cli/replay.h"
#include "frontends/cli/test/test.h"
#include "frontends/graphics.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/stream.h"
#include "sim/run/settled.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct test_case {
    struct options *options;
    struct error error;
    FILE *report;
    char *golden, *picture;
};

static void draw_failure(struct test_case *test, const struct replay *replay)
{
    const char *const captions[SIDES] = {side_name(EXPECTED), side_name(ACTUAL)};
    const struct session *sessions[SIDES] = {&replay->golden, &replay->session};
    struct error trouble = {""};
    const struct graphics *graphics = graphics_load(false, &trouble);
    struct scene *scenes[SIDES];
    for (int side = 0; side < SIDES; side++) {
        struct state last = {sessions[side]->chip->now, sessions[side]->chip->drive};
        scenes[side] = scene_of_state(
            &replay->session, shown_differing(&replay->shown) ? &replay->shown.first[side] : &last);
    }
    struct output png = {0};
    char *folder = path_beside(test->picture, ".");
    if (graphics && make_folders(folder, &trouble) && output_open(&png, test->picture, &trouble))
        graphics->write_png(png.file, scenes, captions, SIDES, 2 * USUAL_PICTURE_WIDTH * 3 / 4,
                            &trouble);
    if (!output_close(&png, &trouble))
        fprintf(test->report, "There is no picture: %s\n", trouble.text);
    free(folder);
    for (int side = 0; side < SIDES; side++)
        scene_free(scenes[side]);
}

/* Whatever was compared, a failure is easiest to understand by what is shown. */
static void explain_failure(struct test_case *test)
{
    struct options options = *test->options;
    struct error ignored = {""};
    options.shown = true;
    struct replay *replay = replay_run(&options, false, &ignored);
    if (!failed(&ignored)) {
        if (!test->options->shown)
            replay_print_comparison(test->report, replay);
        draw_failure(test, replay);
    }
    replay_close(replay);
}

static bool warns_of(const struct diagnostics *diagnostics, const char *code)
{
    for (int i = 0; i < diagnostics->count; i++)
        if (diagnostics->list[i].finding.severity == WARNING &&
            strcmp(diagnostics->list[i].finding.code, code) == 0)
            return true;
    return false;
}

/* A golden dump holds the bus, so it gives again the warnings that the case had then. */
static void print_warnings(struct test_case *test, const struct replay *replay)
{
    const struct diagnostics *all = &replay->session.chip->diagnostics;
    struct diagnostics *fresh = NEW(struct diagnostics);
    struct session *golden = NEW(struct session);
    struct line known = {0};
    bool replays =
        replay_open_golden(golden, replay, &(struct error){""}) && session_finish(golden);
    for (int i = 0; i < all->count; i++) {
        const struct finding *finding = &all->list[i].finding;
        if (finding->severity != WARNING)
            continue;
        if (replays && warns_of(&golden->chip->diagnostics, finding->code))
            line_item(&known, "%s (%" PRId64 ")", finding->code, finding->count);
        else
            fresh->list[fresh->count++] = all->list[i];
    }
    if (fresh->count > 0)
        fputs("These warnings are new since the golden dump was made:\n", test->report);
    for (int i = 0; i < fresh->count; i++)
        print_diagnostic(test->report, &fresh->list[i]);
    if (known.length > 0)
        fprintf(test->report, "These warnings were there when the golden dump was made: %s.\n",
                known.text);
    session_close(golden);
    free(golden);
    free(fresh);
}

static enum status compare_with(struct test_case *test, const char *golden)
{
    struct options *options = test->options;
    options->expect = golden;
    struct replay *replay = replay_run(options, false, &test->error);
    bool has_run = !failed(&test->error);
    bool differs = has_run && replay_differs(replay);
    bool warned = has_run && replay->session.chip->diagnostics.warnings > 0;
    if (has_run && !source_has_failed(&replay->session.source, NULL)) {
        if (differs || !options->update)
            replay_print_comparison(test->report, replay);
        if (warned && options->strict)
            print_diagnostics(test->report, &replay->session.chip->diagnostics);
        else if (warned)
            print_warnings(test, replay);
    }
    replay_close(replay);
    if (failed(&test->error))
        return TROUBLE;
    if (differs && !options->update)
        explain_failure(test);
    return differs || (warned && options->strict) ? DIFFERS : DONE;
}

static bool write_dump(struct test_case *test, const char *path)
{
    struct options options = *test->options;
    options.vcd = path;
    /* What is shown is worked out from the bus, all the way from power-on. */
    if (options.shown)
        options.from = LONG_AGO;
    struct replay *replay = replay_run(&options, false, &test->error);
    if (!failed(&test->error)) {
        const struct diagnostic *cut =
            find_diagnostic(&replay->session.chip->diagnostics, "truncated");
        source_has_failed(&replay->session.source, &test->error);
        if (cut || replay->session.board.is_cut_short)
            error_set_at(&test->error, options.files[0], 0, "it is cut short (%s); make it again%s",
                         replay->session.source.capture.cut_short,
                         replay->session.board.is_cut_short
                             ? ""
                             : ", or accept that with --ignore truncated");
    }
    replay_close(replay);
    return !failed(&test->error);
}

/* The new dump takes the golden's place only once the case has passed against it. */
static enum status update(struct test_case *test)
{
    struct output golden;
    enum status status = TROUBLE;
    if (output_open(&golden, test->golden, &test->error) && !golden.temporary)
        error_set_at(&test->error, test->golden, 0, "it is not an ordinary file; remove it");
    if (!failed(&test->error) && write_dump(test, golden.temporary))
        status = compare_with(test, golden.temporary);

    const char *cause = golden.temporary ? after_prefix(test->error.text, golden.temporary) : NULL;
    if (cause) {
        struct error renamed = {""};
        error_set(&renamed, "%s%s", test->golden, cause);
        test->error = renamed;
    }
    if (status == DONE)
        return output_close(&golden, &test->error) ? DONE : TROUBLE;
    output_drop(&golden);
    fputs("The golden dump was not written, since the case would not pass against it.\n",
          test->report);
    if (test->options->shown && was_given(test->options, "--timescale"))
        fputs("Its --timescale may be too coarse to hold the bus, which --shown replays.\n",
              test->report);
    return status;
}

static enum status run_case(struct test_case *test)
{
    const struct wave_options *waves = &test->options->waves;
    if (test->options->shown &&
        (waves->signals || waves->slack || waves->offset || waves->volts != WAVE_DEFAULTS.volts))
        fputs("--signals, --offset and the tolerances do not apply, because of --shown.\n",
              test->report);
    if (!test->options->shown && test->options->settle != USUAL_SETTLE_TIME)
        fputs("--settle does not apply, since it is only for --shown.\n", test->report);
    if (test->options->update)
        return update(test);
    if (access(test->golden, F_OK) == 0)
        return compare_with(test, test->golden);
    error_set_at(&test->error, test->golden, 0,
                 "there is no such golden dump; make it with --update");
    return TROUBLE;
}

struct case_result try_case(const struct options *options, const struct case_file *file)
{
    const char *folder = options->files[0];
    int64_t start = wall_milliseconds();
    struct case_result result = {TROUBLE};
    struct case_options own;
    size_t report_size = 0;
    struct test_case test = {&own.options, .report = open_memstream(&result.report, &report_size),
                             .golden = new_text("%s/%s" GOLDEN_SUFFIX, folder, file->name),
                             .picture = new_text("%s/%s" PICTURE_SUFFIX,
                                                 options->pictures ? options->pictures : folder,
                                                 file->name)};
    char *option_path = new_text("%s/%s" OPTIONS_SUFFIX, folder, file->name);
    unlink(test.picture);
    if (file->problem)
        error_set_at(&test.error, file->path, 0, "%s", file->problem);
    if (case_options_open(&own, options, option_path, &test.error) && !file->problem) {
        own.options.files[0] = file->path;
        result.status = run_case(&test);
    }
    if (failed(&test.error))
        print_error(test.report, "", &test.error);
    fclose(test.report);
    result.picture = access(test.picture, F_OK) == 0 ? copy_text(test.picture) : NULL;
    result.seconds = (double)(wall_milliseconds() - start) / 1000;

    case_options_close(&own);
    free(option_path);
    free(test.golden);
    free(test.picture);
    return result;
}

void case_result_free(struct case_result *result)
{
    free(result->report);
    free(result->picture);
}
