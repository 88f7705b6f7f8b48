/* ccbsim diff */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

static enum status diff_waves(const struct options *options, struct error *error)
{
    struct waves *waves = NEW(struct waves);
    enum status status = TROUBLE;
    if (waves_open(waves, options->files[EXPECTED], &options->waves, error) &&
        waves_compare_file(waves, options->files[ACTUAL])) {
        if (options->json)
            print_json(stdout, waves_json(waves));
        else
            print_waves(stdout, waves);
        status = waves_differ(waves) ? DIFFERS : DONE;
    }
    waves_close(waves);
    free(waves);
    return status;
}

static enum status diff_shown(const struct options *options, struct error *error)
{
    struct session *sessions[SIDES] = {NEW(struct session), NEW(struct session)};
    struct shown shown;
    enum status status = TROUBLE;
    if (session_open_chip(sessions[EXPECTED], input_open(options->files[EXPECTED], error),
                          &options->run) &&
        session_open_chip(sessions[ACTUAL], input_open(options->files[ACTUAL], error),
                          &options->run) &&
        compare_shown(&shown, sessions, options->from, options->settle)) {
        if (sessions[ACTUAL]->board.panel)
            print_remarks(stderr, &sessions[ACTUAL]->board.panel->remarks);
        if (options->json)
            print_json(stdout, shown_json(&shown));
        else
            print_shown(stdout, &shown);
        status = shown_differs(&shown) ? DIFFERS : DONE;
    }
    for (int side = 0; side < SIDES; side++) {
        session_close(sessions[side]);
        free(sessions[side]);
    }
    return status;
}

enum status run_diff(const struct options *options, struct error *error)
{
    if (strcmp(options->files[EXPECTED], "-") == 0 && strcmp(options->files[ACTUAL], "-") == 0)
        error_set(error, "only one side can come from standard input; name the other's file");
    for (int side = 0; side < SIDES && !options->shown; side++)
        if (has_suffix(options->files[side], ".ccb"))
            error_set_at(error, options->files[side], 0,
                         "a script has no waveforms yet; add --shown, or dump it with `ccbsim "
                         "replay --vcd`");
    if (failed(error))
        return TROUBLE;
    return options->shown ? diff_shown(options, error) : diff_waves(options, error);
}
