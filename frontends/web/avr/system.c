/* What frontends/avr and libsimavr ask of the system, on the calls of runtime/avr.ts. */
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
#include "frontends/web/host/linkage.h"

#include <sys/time.h>
#include <sys/uio.h>
#include <unistd.h>

/* Waits until some bytes have been sent. */
IMPORT(receive) ssize_t host_receive(void *bytes, size_t size);
IMPORT(answer) void host_answer(const void *bytes, size_t size);
/* Has the memory copied at the next wait, and put back when the program exits. */
IMPORT(branch) void host_branch(void);

ssize_t read(int socket, void *bytes, size_t size)
{
    (void)socket;
    return host_receive(bytes, size);
}

ssize_t writev(int socket, const struct iovec *parts, int count)
{
    (void)socket;
    size_t size = 0;
    for (int i = 0; i < count; size += parts[i++].iov_len)
        host_answer(parts[i].iov_base, parts[i].iov_len);
    return (ssize_t)size;
}

/* The caller goes on as the child. */
pid_t fork(void)
{
    host_branch();
    return 0;
}

int isatty(int descriptor)
{
    (void)descriptor;
    return 0;
}

/* Nothing can interrupt a module. The user can still cancel. */
int setitimer(int which, const struct itimerval *time, struct itimerval *before)
{
    (void)which, (void)time, (void)before;
    return 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
