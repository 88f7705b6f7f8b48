#include "sim/base/output.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A signal handler has no other way to find them. */
static struct output *volatile unfinished;

static void remove_unfinished(void)
{
    for (const struct output *output = unfinished; output; output = output->next)
        unlink(output->temporary);
}

static void on_signal(int number)
{
    remove_unfinished();
    raise(number);
}

void outputs_clean_up_on_exit(void)
{
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    for (int i = 0; i < COUNT_OF(fatal); i++) {
        struct sigaction before;
        sigaction(fatal[i], NULL, &before);
        /* nohup's wish is respected; a closed pipe ends us quietly whatever the parent set. */
        if (before.sa_handler != SIG_IGN || fatal[i] != SIGHUP)
            sigaction(fatal[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN);
    atexit(remove_unfinished);
}

static bool cannot_write(const char *path, struct error *error)
{
    bool is_full = errno == ENOSPC || errno == EFBIG || errno == EDQUOT;
    return fail_at(error, path, 0, "cannot write it: %s; %s", strerror(errno),
                   is_full ? "make room, or write it elsewhere" : "check the path");
}

static mode_t new_file_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool open_beside(struct output *output, mode_t mode)
{
    char *name = new_text(".%.200s.XXXXXX", base_name(output->path));
    output->temporary = path_beside(output->path, name);
    free(name);
    int fd = mkstemp(output->temporary);
    if (fd < 0) {
        free(output->temporary);
        output->temporary = NULL;
        return false;
    }
    output->next = unfinished;
    unfinished = output;
    fchmod(fd, mode);
    output->file = fdopen(fd, "wb");
    return output->file != NULL;
}

bool output_open(struct output *output, const char *path, struct error *error)
{
    *output = (struct output){0};
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (strcmp(path, "-") == 0) {
        output->path = copy_text("standard output");
        output->file = stdout;
    } else if (exists && !S_ISREG(status.st_mode)) {
        output->path = copy_text(path);
        output->file = fopen(path, "wb");
    } else {
        /* Through a symbolic link, it is the target that is replaced. */
        output->path = exists ? realpath(path, NULL) : NULL;
        if (!output->path)
            output->path = copy_text(path);
        if (!exists || access(path, W_OK) == 0)
            open_beside(output, exists ? status.st_mode & 0777 : new_file_mode());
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

bool output_close(struct output *output, struct error *error)
{
    output_finish(output, error);
    if (output->file && output->file != stdout && fclose(output->file) != 0)
        cannot_write(output->path, error);
    if (output->temporary) {
        if (!failed(error) && rename(output->temporary, output->path) != 0)
            cannot_write(output->path, error);
        if (failed(error))
            unlink(output->temporary);
        struct output *volatile *link = &unfinished;
        while (*link != output)
            link = &(*link)->next;
        *link = output->next;
    }
    free(output->temporary);
    free(output->path);
    *output = (struct output){0};
    return !failed(error);
}

bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    bool a_exists = strcmp(a, "-") == 0 ? fstat(STDIN_FILENO, &first) == 0 : stat(a, &first) == 0;
    if (!a_exists || stat(b, &second) != 0)
        return strcmp(a, b) == 0 && strcmp(a, "-") != 0;
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool output_is_open(const char *path)
{
    for (const struct output *output = unfinished; output; output = output->next)
        if (is_same_file(output->path, path))
            return true;
    return false;
}
