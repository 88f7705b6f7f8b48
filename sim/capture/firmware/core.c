#include "sim/capture/firmware/core.h"

#include "sim/base/helper.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static bool receive_all(const struct core *core, void *data, size_t size)
{
    for (char *at = data; size > 0;) {
        ssize_t got = recv(core->socket, at, size, 0);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        at += MAX(got, 0);
        size -= (size_t)MAX(got, 0);
    }
    return true;
}

/* Returns an errno. What libsimavr prints on standard output is of no use to anyone. */
static int spawn(struct core *core, char *path)
{
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return errno;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, sockets[1], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t process = 0;
    int problem = posix_spawn(&process, path, &actions, NULL, (char *[]){path, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(sockets[1]);
    if (problem)
        close(sockets[0]);
    else
        *core = (struct core){process, sockets[0]};
    return problem;
}

bool core_start(struct core *core, const struct mcu_setup *setup, const struct image *image,
                struct error *error)
{
    char *path = module_path("ccbsim-avr");
    int problem = path ? spawn(core, path) : ENOENT;
    free(path);
    if (problem == ENOENT)
        return fail(error, "this ccbsim was built without its AVR core, so it cannot run firmware; "
                           "install libsimavr-dev and libelf-dev, and build it again");
    if (problem)
        return fail(error, "cannot start ccbsim-avr: %s", strerror(problem));

    send_fully(core->socket, (const char *)setup, sizeof *setup);
    send_fully(core->socket, (const char *)image->flash.bytes, setup->flash_size);
    send_fully(core->socket, (const char *)image->eeprom.bytes, setup->eeprom_size);
    if (!receive_all(core, &core->description, sizeof core->description))
        return fail(error,
                    "ccbsim-avr stopped while libsimavr was setting up the %s; build the firmware "
                    "for another MCU, or, if that fails too, install ccbsim again",
                    setup->name);
    return core->description.verdict != MCU_OF_ANOTHER_VERSION ||
           fail(error, "ccbsim-avr is of another version of ccbsim; install ccbsim again");
}

/* It ends as soon as it finds the socket closed. */
void core_stop(struct core *core)
{
    if (!core->process)
        return;
    close(core->socket);
    while (waitpid(core->process, NULL, 0) < 0 && errno == EINTR)
        continue;
    core->process = 0;
}

void core_ask(const struct core *core, enum mcu_verb verb, int index, int64_t value)
{
    struct mcu_request request = {verb, index, value};
    send_fully(core->socket, (const char *)&request, sizeof request);
}

static bool are_sound(const struct mcu_event *events, int count, int64_t from, int64_t to)
{
    for (int i = 0; i < count; from = events[i++].cycle)
        if (events[i].cycle < from || events[i].source < 0 || events[i].source > SERIAL_OUTPUT)
            return false;
    return from <= to;
}

/* Firmware may have scribbled on libsimavr's memory, so the answer is checked. */
void core_run(const struct core *core, int64_t cycle, struct mcu_status *status,
              struct mcu_event events[MCU_MOST_EVENTS])
{
    struct mcu_status next;
    core_ask(core, MCU_RUN, 0, cycle);
    if (receive_all(core, &next, sizeof next) && next.event_count >= 0 &&
        next.event_count <= MCU_MOST_EVENTS &&
        receive_all(core, events, (size_t)next.event_count * sizeof *events) &&
        are_sound(events, next.event_count, status->cycle, next.cycle)) {
        *status = next;
    } else {
        status->fault = CORE_LOST;
        status->event_count = 0;
    }
}
