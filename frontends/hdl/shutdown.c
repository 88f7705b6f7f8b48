/* Catches exits and signals, and runs the shutdown hooks on a worker thread. */
#define _DEFAULT_SOURCE // NOLINT: on_exit is not in POSIX
#include "frontends/hdl/shutdown.h"

#include "sim/host/output.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* In seconds. A crash may have left a lock of libc's held, and a pipe may have no reader. */
enum { SAVE_PATIENCE = 20, PRINT_PATIENCE = 1, HOST_PATIENCE = 3 };

/* `timeout` signals its child and then the whole group, which is one request and not two. */
enum { ECHO_MILLISECONDS = 200 };

static const int REQUESTS[] = {SIGINT, SIGTERM, SIGHUP};
static const int LIMITS[] = {SIGPIPE, SIGXCPU}; /* these repeat by themselves */
static const int CRASHES[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};

static struct shutdown_hooks hooks;
static pthread_t worker;
static pid_t process;
static sem_t wakeup;
static bool exits_badly, is_saved;
static void (*host_handlers[NSIG])(int);
static atomic_int cause;       /* the signal that the process is to die of */
static atomic_int host_signal; /* the latest that the host has taken */
static atomic_llong first_request;

static void die_of(int number)
{
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    raise(number);
}

static void give_up(int unused)
{
    (void)unused;
    outputs_remove_unfinished();
    die_of(cause);
}

/* The process is ending, so its alarm is ours to take. */
static void set_alarm(unsigned seconds, void (*handler)(int))
{
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
    alarm(seconds);
}

static void *wait_for_the_end(void *unused)
{
    while (sem_wait(&wakeup) != 0)
        continue;
    enum shutdown kind = exits_badly || host_signal ? BAD_EXIT : GOOD_EXIT;
    is_saved = hooks.save(cause ? FATAL_SIGNAL : kind);
    if (cause)
        set_alarm(PRINT_PATIENCE, give_up);
    hooks.print();
    if (cause) {
        fflush(stdout);
        give_up(0);
    }
    return unused;
}

/* Returns, so that the interrupted code lets go of its locks. A forked child has no worker. */
static void begin_to_die(int number)
{
    int saved = errno;
    int none = 0;
    if (getpid() != process) {
        die_of(number);
    } else if (atomic_compare_exchange_strong(&cause, &none, number)) {
        set_alarm(SAVE_PATIENCE, give_up);
        sem_post(&wakeup);
    }
    errno = saved;
}

static bool is_second_request(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    long long now = time.tv_sec * 1000LL + time.tv_nsec / 1000000;
    long long first = 0;
    return !atomic_compare_exchange_strong(&first_request, &first, now) &&
           now - first > ECHO_MILLISECONDS;
}

static void on_request(int number)
{
    begin_to_die(number);
    if (is_second_request())
        give_up(0);
}

static void on_crash(int number)
{
    begin_to_die(number);
    for (unsigned left = SAVE_PATIENCE; left > 0;)
        left = sleep(left);
    die_of(number);
}

static void on_stuck_host(int unused)
{
    (void)unused;
    begin_to_die(host_signal);
}

/* Ctrl-C may only bring up the host's prompt, from which the run can go on. */
static void on_host_request(int number)
{
    host_handlers[number](number);
    host_signal = number;
    if (number == SIGINT && !first_request)
        return;
    if (!first_request)
        set_alarm(HOST_PATIENCE, on_stuck_host);
    if (is_second_request())
        begin_to_die(number);
}

static void on_exit_call(int status, void *unused)
{
    (void)unused;
    exits_badly = status != 0;
    bool has_run = getpid() == process && !pthread_equal(pthread_self(), worker) &&
                   sem_post(&wakeup) == 0 && pthread_join(worker, NULL) == 0;
    process = 0;
    /* glibc goes on with the host's other handlers, and takes the later status. */
    if (has_run && !is_saved && status == 0)
        exit(EXIT_FAILURE);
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

bool on_shutdown(struct shutdown_hooks given)
{
    if (hooks.save)
        return process != 0;
    hooks = given;
    sem_init(&wakeup, 0, 0);

    /* The new thread inherits the mask, and so takes none of the host's signals. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&worker, NULL, wait_for_the_end, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!started) {
        fputs("ccbsim: cannot start a thread, so files are written only after $finish\n", stderr);
        return false;
    }
    process = getpid();
    catch_unhandled(REQUESTS, COUNT_OF(REQUESTS), on_request);
    catch_unhandled(LIMITS, COUNT_OF(LIMITS), begin_to_die);
    catch_unhandled(CRASHES, COUNT_OF(CRASHES), on_crash);
    on_exit(on_exit_call, NULL);
    return true;
}

void chain_host_signals(void)
{
    for (int i = 0; process && i < COUNT_OF(REQUESTS); i++) {
        struct sigaction action;
        sigaction(REQUESTS[i], NULL, &action);
        void (*handler)(int) = action.sa_handler;
        if (handler == SIG_DFL || handler == SIG_IGN || handler == on_request ||
            action.sa_flags & SA_SIGINFO || host_handlers[REQUESTS[i]])
            continue;
        host_handlers[REQUESTS[i]] = handler;
        action.sa_handler = on_host_request;
        sigaction(REQUESTS[i], &action, NULL);
    }
}
