/*
 * A pipe may bring a finished capture or an endless one. It is taken for finished, and so judged
 * as its file would be, until it goes quiet or has taken too long.
 */
#include "sim/capture/format.h"
#include "sim/host/stream.h"

/* In milliseconds. A pause in a search ends it, so it must be longer than any within a refresh. */
enum { SEARCH_PATIENCE = 200, RUN_PATIENCE = 2, LONGEST_FINISHED_PIPE = 1000 };

/* Of the temporary copy that lets a pipe be searched. */
#define COPY_LIMIT (INT64_C(1) << 30)

void capture_pace_stream(struct capture *capture, bool last)
{
    struct input *input = &capture->input;
    if (!input->is_stream)
        return;
    input->arrival.keep_limit = COPY_LIMIT;
    stream_end_on_interrupt(input);
    bool streams = capture->format == &vcd_format || capture->format == &raw_format;
    if (!capture->options.may_be_live || !streams)
        return;
    input->arrival.patience = last ? RUN_PATIENCE : SEARCH_PATIENCE;
    if (!capture->live_from)
        capture->live_from = wall_milliseconds() + LONGEST_FINISHED_PIPE;
}

void capture_notice_life(struct capture *capture)
{
    if (capture->live_from && !capture->is_live)
        capture->is_live =
            wall_milliseconds() >= capture->live_from ||
            (capture_is_waiting(capture) && capture->input.arrival.patience > RUN_PATIENCE);
}

bool capture_starve_if_idle(struct capture *capture, picoseconds idle)
{
    capture_notice_life(capture);
    capture->input.arrival.starved =
        capture->is_live && idle >= capture->input.arrival.patience * MILLISECOND;
    return capture->input.arrival.starved;
}
