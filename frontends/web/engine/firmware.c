/* Running firmware as the page watches, with its keys, inputs and serial port. */
#include "frontends/web/engine/run.h"
#include "sim/host/stream.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_RUNNING_MS = 50, MOST_DIGITAL = 24, MOST_ANALOG = 16, MOST_SERIAL_BYTES = 4096 };

static int list_inputs(const struct source *source, struct source_input *inputs)
{
    return source->kind->controls->list_inputs(source, inputs, MOST_DIGITAL, MOST_ANALOG);
}

static void put_controls(cJSON *controls, const struct session *session)
{
    const struct source *source = &session->source;
    struct source_input inputs[MOST_DIGITAL + MOST_ANALOG];
    cJSON *list = cJSON_AddArrayToObject(controls, "inputs");
    for (int i = 0, count = list_inputs(source, inputs); i < count; i++) {
        cJSON *input = add_object(list);
        put_flag(input, "isAnalog", inputs[i].is_analog);
        put_number(input, "index", inputs[i].index);
        put_number(input, "level", inputs[i].level);
        put_text(input, "label", inputs[i].label.text);
    }
    put_number(controls, "keyCount", session->chip->model.part->key_address ? KEY_COUNT : 0);
    if (!source->kind->controls->has_serial(source))
        return;
    struct source_summary summary;
    source->kind->summarize(source, &summary);
    size_t length = strlen(summary.serial);
    put_text(controls, "serial", summary.serial + length - MIN(length, MOST_SERIAL_BYTES));
    free(summary.serial);
}

void answer_advance(const cJSON *request, cJSON *answer)
{
    struct run *run = the_run;
    struct board *board = &run->session.board;
    picoseconds limit = board->chip.now + time_in(request, "by");
    int64_t due = wall_milliseconds() + MOST_RUNNING_MS;
    while (run->is_running && board_step(board, limit) && wall_milliseconds() < due)
        continue;
    board->over |= flag_in(request, "stop") || failed(&run->error);
    if (run->is_running && board->over)
        finish_run(run);
    /* Else the latest change would not be listed until the next one came. */
    if (board->chip.now - run->history.settler.last_write >= run->history.settler.quiet)
        settler_flush(&run->history.settler);
    show_moment(run, board->chip.now, request, answer);
    put_flag(answer, "isRunning", run->is_running);
    put_controls(cJSON_AddObjectToObject(answer, "controls"), &run->session);
}

void answer_control(const cJSON *request, cJSON *answer)
{
    (void)answer;
    struct source *source = &the_run->session.source;
    struct board *board = &the_run->session.board;
    const cJSON *input = cJSON_GetObjectItem(request, "input");
    int key = (int)number_in(request, "key");
    if (!the_run->is_running)
        return;
    if (key >= 1 && key <= KEY_COUNT) {
        board_set_key(board, board->chip.now, key, flag_in(request, "isDown"));
        board_update_sinks(board);
    }
    if (input)
        source->kind->controls->set_input(
            source,
            (struct source_input){flag_in(input, "isAnalog"), (int)number_in(input, "index")},
            number_in(input, "level"));
    source->kind->controls->send(source, text_of(request, "serial"));
}
