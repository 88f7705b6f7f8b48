/* Watching a bus as a pipe brings it. When the pipe ends, what it brought can be played back. */
#include "frontends/viewer/viewer.h"

enum { READING_MS = 16 };

static const struct key_help HELP[] = {{NULL, NULL}};

static void start(struct viewer *viewer)
{
    viewer->diagnostics = &viewer->request.running->session->chip->diagnostics;
    viewer->stream = (struct stream_state){0};
}

static void end(struct viewer *viewer)
{
    struct running *running = viewer->request.running;
    viewer->stream.has_ended = true;
    viewer->closed |= failed(running->session->error);
    viewer->request.recording = running->finish(running);
    if (!viewer->request.recording)
        return;
    viewer->request.start = viewer->request.recording->end;
    viewer->notice = words_of("The input has ended. Space plays it back.");
    scene_reset(viewer->scene, NEVER);
    viewer_change_mode(viewer, &playback_mode);
}

/* An idle bus brings no time in a VCD, so the glass goes by the wall clock. */
static bool update(struct viewer *viewer, picoseconds elapsed)
{
    struct board *board = &viewer->request.running->session->board;
    const struct chip *chip = &board->chip;
    bool goes_on = !viewer->stream.has_ended;
    for (uint64_t due = SDL_GetTicks64() + READING_MS; goes_on && SDL_GetTicks64() < due;)
        goes_on = board_step(board, NEVER);

    viewer->time = chip->now;
    viewer->clock_hz = chip_clock_hz(chip);
    scene_mirror(viewer->scene, viewer->stream.clock, chip);
    viewer->stream.clock += elapsed;
    glass_advance(&viewer->scene->glass, viewer->stream.clock);
    if (!goes_on && !viewer->stream.has_ended)
        end(viewer);
    return true;
}

static struct words status(const struct viewer *viewer)
{
    const struct tally *tally = &viewer->request.running->session->chip->tally;
    int64_t transfers = tally->latched + tally->key_reads;
    return words_of("%s, %lld transfer%s by %s s", viewer->stream.has_ended ? "ended" : "live",
                    (long long)transfers, plural(transfers),
                    fixed_words(to_seconds(viewer->time), 1).text);
}

const struct view_mode stream_mode = {
    .hint = "The bus as it arrives",
    .help = HELP,
    .start = start,
    .update = update,
    .status = status,
};
