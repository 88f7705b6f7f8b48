/* ccbsim replay */
#include "frontends/cli/replay.h"

static void print_text(FILE *file, const struct replay *replay)
{
    print_choices(file, &replay->session);
    print_history(file, replay->history);
    print_state(file, &replay->session);
    if (replay->options->expect)
        fputc('\n', file);
    replay_print_comparison(file, replay);
}

static cJSON *replay_json(const struct replay *replay)
{
    struct report *report = report_new(&replay->session);
    cJSON *json = report_json(report);
    report_free(report);
    if (replay->options->expect)
        cJSON_AddItemToObject(json, "expect",
                              replay->compares_shown ? shown_json(&replay->shown)
                                                     : waves_json(&replay->waves));
    return json;
}

enum status run_replay(const struct options *options, struct error *error)
{
    struct replay *replay = replay_run(options, !options->json, error);
    enum status status = TROUBLE;
    if (!failed(error)) {
        FILE *file =
            replay->session.board.uses_stdout || replay->gtkw.is_stdout || replay->html.is_stdout
                ? stderr
                : stdout;
        if (options->json)
            print_json(file, replay_json(replay));
        else
            print_text(file, replay);
        bool warned = replay->session.chip->diagnostics.warnings > 0;
        status = replay_differs(replay) || (options->strict && warned) ? DIFFERS : DONE;
    }
    replay_close(replay);
    return status;
}
