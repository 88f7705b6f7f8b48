/* Opening a run, recording it, and showing any moment of it. */
#include "frontends/web/engine/run.h"

#include "frontends/web/engine/glass.h"
#include "frontends/web/host/linkage.h"
#include "sim/base/memory.h"
#include "sim/firmware/source.h"

#include <stdlib.h>

IMPORT(progress) void host_progress(double fraction);

struct run *the_run;

static void on_progress(double fraction)
{
    enum { BATCHES_BETWEEN = 256 };
    static unsigned calls;
    if (fraction >= 0 && calls++ % BATCHES_BETWEEN == 0)
        host_progress(fraction);
}

/* The words are those of `ccbsim view`. They stay, since the options point into them. */
static bool parse_words(struct options *options, const cJSON *list, struct error *error)
{
    const struct command *view = COMMANDS;
    while (view->flag != VIEW)
        view++;
    int count = cJSON_GetArraySize(list);
    char **words = allocate((size_t)count + 1, sizeof *words);
    for (int i = 0; i < count; i++)
        words[i] = copy_text(cJSON_GetArrayItem(list, i)->valuestring);
    *options = default_options();
    options->run.capture.on_progress = on_progress;
    options->run.span = NEVER;
    bool is_good = parse_options(options, view, words, error);
    free((void *)words);
    return is_good;
}

void finish_run(struct run *run)
{
    run->is_running = false;
    if (session_finish(&run->session) && recording_finish(&run->recording))
        history_finish(&run->history);
}

static void record(struct run *run)
{
    struct session *session = &run->session;
    run->listing = listing_start(session, transfer_list_add, &run->transfers);
    history_start(&run->history, session, USUAL_SETTLE_TIME);
    if (!recording_start(&run->recording, session) ||
        !(run->bus_log = bus_log_start(&session->board)))
        return;
    run->scene =
        scene_new(&session->chip->model, &session->chip->setup.conditions, session->board.panel);
    run->is_running = session->source.kind->controls != NULL;
    if (!run->is_running)
        finish_run(run);
}

static struct run *open_run(const struct options *options, bool may_repeat)
{
    struct run *run = NEW(struct run);
    struct run_options asked = options->run;
    struct input input = input_open(options->files[0], &run->error);
    /* Firmware is run only as it is watched, so its search must be the last word. */
    asked.may_repeat = may_repeat && !is_firmware(&input);
    if (!session_open(&run->session, input, &asked))
        session_blame_guess(&run->session);
    else if (!run->session.chip && run->session.source.kind->controls)
        error_set(&run->error, "%s", run->session.doubt.text);
    else if (transfer_list_open(&run->transfers, &run->error) && run->session.chip)
        record(run);
    else if (!failed(&run->error))
        list_transfers(&run->session, transfer_list_add, &run->transfers, &run->raw_diagnostics);
    return run;
}

static void close_run(struct run *run)
{
    scene_free(run->scene);
    recording_close(&run->recording);
    listing_stop(run->listing);
    transfer_list_close(&run->transfers);
    session_close(&run->session);
    free(run);
}

void answer_open(const cJSON *request, cJSON *answer)
{
    static struct options options;
    struct error error = {""};
    if (!parse_words(&options, cJSON_GetObjectItem(request, "words"), &error)) {
        the_run = NEW(struct run);
        the_run->error = error;
    } else if ((the_run = open_run(&options, true))->session.is_refuted) {
        close_run(the_run);
        the_run = open_run(&options, false);
    }
    show_scene(the_run->scene);
    put_time(answer, "from", options.from);
    answer_summary(request, answer);
}

void show_moment(struct run *run, picoseconds time, const cJSON *request, cJSON *answer)
{
    double clock_hz = recording_show(&run->recording, run->scene, time);
    if (flag_in(request, "settled"))
        scene_settle(run->scene);
    put_time(answer, "time", time);
    describe_frame(answer, clock_hz, run->is_running ? run->session.chip->keys.pressed : 0,
                   request);
}

void answer_show(const cJSON *request, cJSON *answer)
{
    show_moment(the_run, time_in(request, "time"), request, answer);
}

/* For each column of the timeline: 0 if nothing happened, 1 for a transfer, 2 with a warning. */
void answer_marks(const cJSON *request, cJSON *answer)
{
    const struct recording *recording = &the_run->recording;
    int count = (int)number_in(request, "columns");
    double span = (double)(time_in(request, "to") - recording->start);
    uint8_t *marks = allocate((size_t)count, 1);
    for (int i = 0, before = 0; i < count; i++) {
        int after =
            recording_marks_until(recording, recording->start + llround(span * (i + 1) / count));
        bool is_warned =
            recording_warned_until(recording, after) > recording_warned_until(recording, before);
        marks[i] = (uint8_t)((after > before) + is_warned);
        before = after;
    }
    put_bytes(answer, "marks", marks, (size_t)count);
}
