/* Prints the seconds that it takes to solve a script's last picture from nothing, under a load. */
#include "sim/base/memory.h"
#include "sim/run/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 300 };

static double seconds_to_solve(struct scene *scene)
{
    clock_t start = clock();
    for (int i = 0; i < ROUNDS; i++) {
        network_build(&scene->network, scene->model, &scene->drive, &scene->conditions,
                      &scene->load, scene->clock_hz);
        steady_find(&scene->steady, &scene->network);
        scene->figures = steady_figures(&scene->steady, &scene->network, scene->model,
                                        &scene->drive, &scene->load);
    }
    return (double)(clock() - start) / CLOCKS_PER_SEC / ROUNDS;
}

int main(int argc, char **argv)
{
    struct error error = {""};
    struct run_options options = RUN_DEFAULTS;
    if (argc != 3 || !parse_parameter(&options.parameters, PARAM_LOAD, argv[2], &error)) {
        fputs("usage: bench_network SCRIPT 20pF\n", stderr);
        return 2;
    }
    struct session *session = NEW(struct session);
    if (session_open_chip(session, input_open(argv[1], &error), &options) &&
        session_finish(session))
        printf("%g\n", seconds_to_solve(session->board.scene));
    session_close(session);
    free(session);
    fputs(error.text, stderr);
    return failed(&error);
}
