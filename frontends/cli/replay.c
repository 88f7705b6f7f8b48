/* ccbsim replay */
#include "frontends/cli/replay.h"

#include "frontends/cli/history.h"
#include "sim/base/memory.h"

#include <stdlib.h>

static void print_text(FILE *file, struct replay *replay, struct history *history)
{
    print_choices(file, &replay->session);
    print_history(file, history);
    print_state(file, &replay->session);
    if (replay->options->expect)
        fputc('\n', file);
    replay_print_comparison(file, replay);
}

static cJSON *report_json(const struct replay *replay)
{
    cJSON *report = state_json(&replay->session);
    if (replay->options->expect)
        cJSON_AddItemToObject(report, "expect",
                              replay->compares_shown ? shown_json(&replay->shown)
                                                     : waves_json(&replay->waves));
    return report;
}

enum status run_replay(const struct options *options, struct error *error)
{
    struct replay *replay = replay_open(options, error);
    struct history *history = NEW(struct history);
    if (!failed(error) && !options->json)
        history_start(history, &replay->session, options->settle);

    enum status status = TROUBLE;
    if (replay_run(replay)) {
        bool is_taken = replay->session.board.uses_stdout || replay->gtkw.is_stdout;
        FILE *file = is_taken ? stderr : stdout;
        if (options->json)
            print_json(file, report_json(replay));
        else
            print_text(file, replay, history);
        bool warned = replay->session.chip->diagnostics.warnings > 0;
        status = replay_differs(replay) || (options->strict && warned) ? DIFFERS : DONE;
    }
    replay_close(replay);
    free(history);
    return status;
}
