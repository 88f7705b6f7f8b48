/* Outputs that are kept whole or dropped, whatever ends the program. */
#define _GNU_SOURCE // NOLINT: fopencookie is not in POSIX
#include "sim/host/output.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A signal handler has no other way to find them. It does without the lock. */
static struct output *volatile unfinished;
static pthread_mutex_t unfinished_lock = PTHREAD_MUTEX_INITIALIZER;

void outputs_remove_unfinished(void)
{
    for (const struct output *output = unfinished; output; output = output->next)
        unlink(output->temporary);
}

/* Not SA_RESETHAND: the same signal sent twice, as timeout(1) does, could then come first. */
static void on_signal(int number)
{
    outputs_remove_unfinished();
    signal(number, SIG_DFL);
    raise(number);
}

void outputs_clean_up_on_exit(void)
{
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGQUIT};
    struct sigaction action = {.sa_handler = on_signal};
    for (int i = 0; i < COUNT_OF(fatal); i++) {
        struct sigaction before;
        sigaction(fatal[i], NULL, &before);
        /* nohup's wish is respected; a closed pipe ends us quietly whatever the parent set. */
        if (before.sa_handler != SIG_IGN || (fatal[i] != SIGHUP && fatal[i] != SIGQUIT))
            sigaction(fatal[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN);
    atexit(outputs_remove_unfinished);
}

static bool cannot_write(const char *path, struct error *error)
{
    bool is_full = errno == ENOSPC || errno == EFBIG || errno == EDQUOT;
    return fail_at(error, path, 0, "cannot write it: %s; %s", strerror(errno),
                   is_full ? "make room, or write it elsewhere" : "check the path");
}

static void add_to_unfinished(struct output *output)
{
    pthread_mutex_lock(&unfinished_lock);
    output->next = unfinished;
    unfinished = output;
    pthread_mutex_unlock(&unfinished_lock);
}

static void remove_from_unfinished(const struct output *output)
{
    pthread_mutex_lock(&unfinished_lock);
    struct output *volatile *link = &unfinished;
    while (*link != output)
        link = &(*link)->next;
    *link = output->next;
    pthread_mutex_unlock(&unfinished_lock);
}

/* Not mkstemp(): its mode would have to be mended from the umask, and to read that is to set it. */
static int create_beside(struct output *output, mode_t mode)
{
    for (unsigned attempt = 0;; attempt++) {
        char *name = new_text(".%.200s.%ld-%u", base_name(output->place), (long)getpid(), attempt);
        char *temporary = path_beside(output->place, name);
        free(name);
        int fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (fd >= 0) {
            output->temporary = temporary;
            add_to_unfinished(output);
            return fd;
        }
        free(temporary);
        if (errno != EEXIST)
            return -1;
    }
}

/* A file that is replaced hands its mode on. */
static FILE *open_beside(struct output *output, const struct stat *replaced)
{
    /* A signal must not come between the file's making and its listing. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    int fd = create_beside(output, replaced ? 0600 : 0666);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (fd >= 0 && replaced)
        fchmod(fd, replaced->st_mode & 0777);
    return fd >= 0 ? fdopen(fd, "wb") : NULL;
}

bool output_open(struct output *output, const char *path, struct error *error)
{
    bool is_stdout = strcmp(path, "-") == 0;
    *output = (struct output){.path = copy_text(is_stdout ? "standard output" : path),
                              .is_stdout = is_stdout};
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (is_stdout) {
        output->file = stdout;
    } else if (exists && !S_ISREG(status.st_mode)) {
        output->file = fopen(path, "wb");
    } else if (!exists || access(path, W_OK) == 0) {
        output->place = path_resolve(path);
        output->file = open_beside(output, exists ? &status : NULL);
    }
    return output->file || cannot_write(path, error);
}

const char *promised_format(const char *path)
{
    const char *dot = strrchr(base_name(path), '.');
    bool is_known =
        dot && is_one_of(dot + 1, "png apng gif jpg jpeg jxl webp avif heic bmp ico tif tiff tga "
                                  "pbm pgm ppm pnm svg pdf ps eps mp4 webm mkv avi mov "
                                  "vcd evcd fst ghw lxt lxt2 lx2 vzt fsdb wlf vpd sr sal dsl csv "
                                  "json html gz xz bz2 zst lz4 zip 7z tar tgz");
    return is_known ? dot + 1 : NULL;
}

bool check_output_name(const char *path, const char *ending, struct error *error)
{
    const char *promise = promised_format(path);
    return !promise || same_name(promise, ending) ||
           fail_at(error, path, 0,
                   "this is written as .%s, not .%s; name it so, and convert it afterwards", ending,
                   promise);
}

bool output_open_as(struct output *output, const char *path, const char *ending,
                    struct error *error)
{
    *output = (struct output){0};
    return check_output_name(path, ending, error) && output_open(output, path, error);
}

static ssize_t write_filtered(void *cookie, const char *bytes, size_t size)
{
    const struct filter *filter = cookie;
    return filter->write(filter->context, bytes, size) ? (ssize_t)size : 0;
}

static int close_filter(void *cookie)
{
    const struct filter *filter = cookie;
    bool good = filter->close(filter->context);
    free(cookie);
    return good ? 0 : EOF;
}

void output_filter(struct output *output, struct filter filter)
{
    struct filter *cookie = NEW(struct filter);
    *cookie = filter;
    output->below = output->file;
    output->file = or_exit(fopencookie(
        cookie, "w", (cookie_io_functions_t){.write = write_filtered, .close = close_filter}));
}

bool output_flush(struct output *output, struct error *error)
{
    if (output->file && (fflush(output->file) != 0 || ferror(output->file)))
        return cannot_write(output->path, error);
    return !failed(error);
}

bool output_finish(struct output *output, struct error *error)
{
    if (output->below) {
        output_flush(output, error);
        if (fclose(output->file) != 0)
            cannot_write(output->path, error);
        output->file = output->below;
        output->below = NULL;
    }
    return output_flush(output, error);
}

void output_spare_earlier(struct output *output)
{
    char *partial = output->place ? path_for_partial(output->place) : NULL;
    if (partial) {
        free(output->place);
        output->place = partial;
    }
}

bool output_close(struct output *output, struct error *error)
{
    output_finish(output, error);
    if (output->file && output->file != stdout && fclose(output->file) != 0)
        cannot_write(output->path, error);
    if (output->temporary) {
        if (!failed(error) && rename(output->temporary, output->place) != 0)
            cannot_write(output->path, error);
        if (failed(error))
            unlink(output->temporary);
        remove_from_unfinished(output);
    }
    free(output->temporary);
    free(output->place);
    free(output->path);
    *output = (struct output){0};
    return !failed(error);
}

void output_drop(struct output *output)
{
    output_close(output, &(struct error){"dropped"});
}

bool output_is_open(const char *path)
{
    char *place = path_resolve(path);
    pthread_mutex_lock(&unfinished_lock);
    const struct output *output = unfinished;
    while (output && !is_same_file(output->place, place))
        output = output->next;
    pthread_mutex_unlock(&unfinished_lock);
    free(place);
    return output != NULL;
}
