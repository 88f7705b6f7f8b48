#define _GNU_SOURCE // NOLINT: dladdr and pipe2 are not in POSIX.1-2008
#include "sim/base/helper.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* Found relative to our own file, so that the build tree and a moved installation both work. */
char *module_path(const char *name)
{
    static const char anchor = 0;
    Dl_info library = {0};
    dladdr(&anchor, &library);
    const char *const places[][2] = {{"/proc/self/exe", CCBSIM_BIN_TO_MODULES "/"},
                                     {library.dli_fname, "ccbsim/"},
                                     {library.dli_fname, ""}};
    for (int i = 0; i < COUNT_OF(places); i++) {
        char *self = places[i][0] ? realpath(places[i][0], NULL) : NULL;
        char *relative = new_text("%s%s", places[i][1], name);
        char *path = self ? path_beside(self, relative) : NULL;
        free(relative);
        free(self);
        if (path && access(path, R_OK) == 0)
            return path;
        free(path);
    }
    return NULL;
}

bool helper_start(struct helper *helper, const char *const *words, int input, int output)
{
    /* Nobody reads this until the end, so a talkative helper must lose words rather than wait. */
    int ends[2];
    if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0)
        return false;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);

    /* Ctrl-C and `timeout` reach the whole group, and only the parent knows what is to stop. */
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTERM);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

    union {
        const char *const *as_given;
        char *const *as_taken; /* though nothing writes to them */
    } arguments = {words};
    *helper = (struct helper){.last_words = ends[0]};
    int trouble =
        posix_spawn(&helper->process, words[0], &actions, &attributes, arguments.as_taken, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (trouble) {
        close(ends[0]);
        helper->process = 0;
        errno = trouble;
    }
    return !trouble;
}

bool send_fully(int socket, const char *bytes, size_t size)
{
    for (size_t sent = 0; sent < size;) {
        ssize_t more = send(socket, bytes + sent, size - sent, MSG_NOSIGNAL);
        if (more < 0 && errno != EINTR)
            return false;
        sent += (size_t)MAX(more, 0);
    }
    return true;
}

/* Its words decide, because a host that reaps its children itself leaves us no exit status. */
bool helper_finish(struct helper *helper, struct error *reason)
{
    int status = 0;
    while (waitpid(helper->process, &status, 0) < 0 && errno == EINTR)
        continue;
    char words[256] = "";
    bool spoke = read(helper->last_words, words, sizeof words - 1) > 0;
    close(helper->last_words);
    helper->process = 0;
    if (strcmp(words, HELPER_DONE) == 0)
        return true;
    if (!spoke)
        return fail(reason, "%s", WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it stopped");
    words[strcspn(words, "\n")] = '\0';
    return fail(reason, "%s", make_plain(words));
}

void helper_stop(struct helper *helper)
{
    if (!helper->process)
        return;
    kill(helper->process, SIGKILL);
    helper_finish(helper, &(struct error){""});
}
