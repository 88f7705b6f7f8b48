/* Replays a capture, and for each time on standard input prints the darkness of every segment. */
#include "sim/base/memory.h"
#include "sim/board/reading.h"
#include "sim/run/session.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void print_darkness(struct board *board, picoseconds time)
{
    while (board->chip.now < time && board_step(board, time))
        continue;
    scene_catch_up(board->scene);
    for (int d = 1; d <= chip_display_bits(&board->chip); d++)
        printf("%.4f ", (double)scene_cell(board->scene, (struct binding){d, 0, 0})->darkness);
    putchar('\n');
}

int main(int count, char **arguments)
{
    struct error error = {""};
    struct session *session = NEW(struct session);
    if (count != 2)
        error_set(&error, "usage: sample_darkness CAPTURE < SECONDS");
    else if (session_open_chip(session, input_open(arguments[1], &error), &RUN_DEFAULTS)) {
        board_scene(&session->board)->skips_motion = false;
        for (char line[64]; fgets(line, sizeof line, stdin);)
            print_darkness(&session->board, llround(strtod(line, NULL) * SECOND));
    }
    session_close(session);
    free(session);
    if (failed(&error))
        fprintf(stderr, "%s\n", error.text);
    return failed(&error);
}
