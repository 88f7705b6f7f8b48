/* A helper program on the other end of a socket. */
#define _GNU_SOURCE // NOLINT: pipe2 is not in POSIX.1-2008
#include "sim/host/process.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/module.h"
#include "sim/host/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static char *const *as_arguments(const char *const *words)
{
    union {
        const char *const *as_given;
        char *const *as_taken; /* though nothing writes to them */
    } arguments = {words};
    return arguments.as_taken;
}

/* Returns an errno. What a helper's libraries print on standard output is of no use to anyone. */
static int spawn(pid_t *id, const char *path, const char *const *words, int socket, int errors,
                 FILE *file)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, socket, PROCESS_SOCKET);
    posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
    if (file)
        posix_spawn_file_actions_adddup2(&actions, fileno(file), PROCESS_FILE);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);

    /* Ctrl-C and `timeout` reach the whole group, and only the parent knows what is to stop. */
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTERM);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

    int trouble = posix_spawn(id, path, &actions, &attributes, as_arguments(words), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return trouble;
}

bool process_start(struct process *process, const char *const *words, FILE *file,
                   struct error *reason)
{
    char *path = module_path(words[0]);
    if (!path)
        return false;
    /* Nobody reads its errors until the end, so a talkative helper loses words rather than wait. */
    int sockets[2] = {-1, -1};
    int errors[2] = {-1, -1};
    pid_t id = 0;
    int trouble = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0 ||
                          pipe2(errors, O_CLOEXEC | O_NONBLOCK) != 0
                      ? errno
                      : spawn(&id, path, words, sockets[1], errors[1], file);
    for (int end = !trouble; end < 2; end++) {
        close(sockets[end]);
        close(errors[end]);
    }
    *process = (struct process){trouble ? 0 : id, sockets[0], errors[0]};
    if (trouble)
        error_set(reason, "cannot run %s: %s; install ccbsim again", path, strerror(trouble));
    free(path);
    return !trouble;
}

bool process_send(const struct process *process, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t more = send(process->socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (more < 0 && errno != EINTR)
            return false;
        done += (size_t)MAX(more, 0);
    }
    return true;
}

bool process_receive(const struct process *process, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t more = recv(process->socket, (char *)bytes + done, size - done, 0);
        if (more == 0 || (more < 0 && errno != EINTR))
            return false;
        done += (size_t)MAX(more, 0);
    }
    return true;
}

void process_listen(const struct process *process, struct input *input, const char *name,
                    struct error *error)
{
    shutdown(process->socket, SHUT_WR);
    *input = (struct input){.name = copy_text(name), .error = error, .arrival.committed = true};
    stream_attach(input, fcntl(process->socket, F_DUPFD_CLOEXEC, 0));
}

/* Its words decide, because a host that reaps its children itself leaves us no exit status. */
bool process_finish(struct process *process, struct error *reason)
{
    int status = 0;
    shutdown(process->socket, SHUT_RDWR);
    while (waitpid(process->id, &status, 0) < 0 && errno == EINTR)
        continue;
    char words[256] = "";
    bool spoke = read(process->errors, words, sizeof words - 1) > 0;
    close(process->errors);
    close(process->socket);
    process->id = 0;
    if (strcmp(words, PROCESS_DONE) == 0)
        return true;
    if (!spoke)
        return fail(reason, "%s", WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it stopped");
    words[strcspn(words, "\n")] = '\0';
    return fail(reason, "%s", make_plain(words));
}

enum process_end process_run(const char *const *words, char **output)
{
    int ends[2];
    *output = copy_text("");
    if (pipe2(ends, O_CLOEXEC) != 0)
        return PROCESS_FAILED;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    pid_t id = 0;
    int trouble = posix_spawnp(&id, words[0], &actions, NULL, as_arguments(words), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);

    char piece[4096];
    for (ssize_t got = 0;
         (got = read(ends[0], piece, sizeof piece)) > 0 || (got < 0 && errno == EINTR);)
        append_text(output, "%.*s", (int)MAX(got, 0), piece);
    close(ends[0]);
    int status = 0;
    while (!trouble && waitpid(id, &status, 0) < 0 && errno == EINTR)
        continue;
    return trouble ? PROCESS_NOT_FOUND : status == 0 ? PROCESS_SUCCEEDED : PROCESS_FAILED;
}

void process_stop(struct process *process)
{
    if (!process->id)
        return;
    kill(process->id, SIGKILL);
    process_finish(process, &(struct error){""});
}
