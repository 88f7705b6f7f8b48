#include "frontends/hdl/endings.h"

#include "models/logic.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A crash may have left a lock of libc's held, on which the last words would wait for ever. */
enum { CRASH_PATIENCE_SECONDS = 20 };

static const int REQUESTS[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXCPU};
static const int CRASHES[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};

static void (*speak)(bool is_exit);
static pthread_t speaker;
static pid_t process;
static sem_t ending;
static volatile sig_atomic_t cause;

static void *wait_for_the_end(void *unused)
{
    while (sem_wait(&ending) != 0)
        continue;
    speak(cause == 0);
    if (cause == 0)
        return unused;
    fflush(stdout);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, cause);
    signal(cause, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    raise(cause);
    return unused;
}

/* Returns, so that the interrupted code lets go of its locks. A forked child has no speaker. */
static void on_request(int number)
{
    int saved = errno;
    if (getpid() != process) {
        signal(number, SIG_DFL);
        raise(number);
    } else if (cause == 0) {
        cause = number;
        sem_post(&ending);
    }
    errno = saved;
}

static void on_crash(int number)
{
    on_request(number);
    for (unsigned left = CRASH_PATIENCE_SECONDS; left > 0 && getpid() == process;)
        left = sleep(left);
    signal(number, SIG_DFL);
    raise(number);
}

static void on_exit_call(void)
{
    if (getpid() == process && !pthread_equal(pthread_self(), speaker) && sem_post(&ending) == 0)
        pthread_join(speaker, NULL);
    process = 0;
}

static void catch_unhandled(const int *numbers, int count, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    for (int i = 0; i < count; i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL)
            sigaction(numbers[i], &action, NULL);
    }
}

void before_any_end(void (*last_words)(bool is_exit))
{
    if (speak)
        return;
    speak = last_words;
    sem_init(&ending, 0, 0);

    /* The new thread inherits the mask, and so takes none of the host's signals. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&speaker, NULL, wait_for_the_end, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!started) {
        fputs("ccbsim: cannot start a thread, so files are written only after $finish\n", stderr);
        return;
    }
    process = getpid();
    catch_unhandled(REQUESTS, COUNT_OF(REQUESTS), on_request);
    catch_unhandled(CRASHES, COUNT_OF(CRASHES), on_crash);
    atexit(on_exit_call);
}
