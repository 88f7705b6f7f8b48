/*
 * The cases of `ccbsim test` on every core. The workers are processes, because cairo, simavr and
 * the list of unfinished outputs all keep global state. Each is given a case whenever it is free.
 */
#define _GNU_SOURCE // NOLINT: sched_getaffinity is not in POSIX
#include "frontends/cli/test/test.h"
#include "sim/base/memory.h"

#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

struct worker {
    pid_t process;
    FILE *results;
    int job; /* the case in hand */
};

struct workers {
    const struct options *options;
    const struct case_file *cases;
    struct case_result *results; /* with no report until they are in */
    int case_count, given, taken;
    int count, busy;
    struct worker *each;
    struct pollfd *sockets; /* negative once a worker is dismissed */
};

/* A result is sent as its bytes, and then its two texts, each ended by a zero. */
static _Noreturn void work(struct workers *workers, int socket, pid_t parent)
{
    /* However the parent ends, no worker may go on to write golden dumps. */
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    struct options options = *workers->options;
    options.run.capture.on_progress = NULL;
    FILE *out = getppid() == parent ? fdopen(socket, "w") : NULL;
    for (int job = 0; out && recv(socket, &job, sizeof job, MSG_WAITALL) == sizeof job;) {
        struct case_result result = try_case(&options, &workers->cases[job]);
        fwrite(&result, sizeof result, 1, out);
        fprintf(out, "%s%c%s%c", result.report, 0, result.picture ? result.picture : "", 0);
        fflush(out);
        case_result_free(&result);
    }
    exit(0);
}

static void dismiss(struct workers *workers, int i)
{
    fclose(workers->each[i].results);
    waitpid(workers->each[i].process, NULL, 0);
    workers->sockets[i].fd = -1;
    workers->busy--;
}

static void give_job(struct workers *workers, int i)
{
    int job = workers->each[i].job = workers->given;
    if (job < workers->case_count &&
        send(workers->sockets[i].fd, &job, sizeof job, MSG_NOSIGNAL) == sizeof job)
        workers->given++;
    else
        dismiss(workers, i);
}

static void hire(struct workers *workers, int i)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return;
    FILE *results = fdopen(ends[0], "r");
    fflush(stdout);
    pid_t parent = getpid();
    pid_t process = results ? fork() : -1;
    if (process == 0) {
        /* A worker knows that it is dismissed only if nobody else holds the other end. */
        close(ends[0]);
        for (int k = 0; k < workers->count; k++)
            if (workers->sockets[k].fd >= 0)
                close(workers->sockets[k].fd);
        work(workers, ends[1], parent);
    }
    close(ends[1]);
    if (process < 0) {
        results ? fclose(results) : close(ends[0]);
        return;
    }
    workers->each[i] = (struct worker){process, results};
    workers->sockets[i] = (struct pollfd){.fd = ends[0], .events = POLLIN};
    workers->busy++;
    give_job(workers, i);
}

static int core_count(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

struct workers *workers_start(const struct options *options, const struct suite *suite)
{
    int count = suite->count;
    struct workers *workers = NEW(struct workers);
    int wanted = MIN(core_count(), count);
    *workers = (struct workers){options,
                                suite->cases,
                                allocate((size_t)count, sizeof *workers->results),
                                count,
                                .count = wanted > 1 ? wanted : 0,
                                .each = allocate((size_t)wanted, sizeof *workers->each),
                                .sockets = allocate((size_t)wanted, sizeof *workers->sockets)};
    for (int i = 0; i < workers->count; i++)
        workers->sockets[i].fd = -1;
    for (int i = 0; i < workers->count; i++)
        hire(workers, i);
    return workers;
}

static bool receive(FILE *file, struct case_result *result)
{
    bool is_whole = fread(result, sizeof *result, 1, file) == 1;
    result->report = result->picture = NULL;
    if (!is_whole || getdelim(&result->report, &(size_t){0}, '\0', file) < 0 ||
        getdelim(&result->picture, &(size_t){0}, '\0', file) < 0 || feof(file)) {
        case_result_free(result);
        return false;
    }
    if (result->picture && !*result->picture) {
        free(result->picture);
        result->picture = NULL;
    }
    return true;
}

static void collect(struct workers *workers, int i)
{
    int job = workers->each[i].job;
    if (receive(workers->each[i].results, &workers->results[job])) {
        give_job(workers, i);
        return;
    }
    workers->results[job] = (struct case_result){
        TROUBLE, .report = copy_text(
                     "the process that ran this case was killed; is there enough memory?\n")};
    dismiss(workers, i);
    hire(workers, i);
}

struct case_result workers_next(struct workers *workers)
{
    const struct case_result *result = &workers->results[workers->taken++];
    while (!result->report && workers->busy > 0) {
        bool any = poll(workers->sockets, (nfds_t)workers->count, -1) > 0;
        for (int i = 0; any && i < workers->count; i++)
            if (workers->sockets[i].revents)
                collect(workers, i);
    }
    /* With one core, or no processes to be had, the work is done here. */
    return result->report ? *result : try_case(workers->options, &workers->cases[workers->given++]);
}

void workers_finish(struct workers *workers)
{
    free(workers->results);
    free(workers->each);
    free(workers->sockets);
    free(workers);
}
