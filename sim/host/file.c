/* Inputs from the system's files and folders. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/stream.h"
#include "sim/host/temporary.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static size_t read_file(struct input *input, void *buffer, size_t size, int64_t offset)
{
    ssize_t got = pread(fileno(input->file), buffer, size, offset);
    if (got < 0)
        error_set_at(input->error, input->name, 0, "cannot read it: %s; copy it again",
                     strerror(errno));
    return (size_t)MAX(got, 0);
}

static void close_file(struct input *input)
{
    fclose(input->file);
}

static bool open_beside_file(const struct input *input, const char *name, struct input *other)
{
    char *path =
        input->is_folder ? new_text("%s/%s", input->name, name) : path_beside(input->name, name);
    if (access(path, F_OK) == 0)
        *other = input_open(path, input->error);
    if (!other->kind)
        input_close(other);
    free(path);
    return other->kind != NULL;
}

static char *list_folder(const struct input *input)
{
    char *names = copy_text("");
    DIR *folder = opendir(input->name);
    for (const struct dirent *entry = NULL; folder && (entry = readdir(folder));)
        append_text(&names, "%s/", entry->d_name);
    if (folder)
        closedir(folder);
    return names;
}

static const struct input_kind FILES = {read_file, close_file, open_beside_file, list_folder};

struct input input_open(const char *path, struct error *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    struct input input = {.name = copy_text(is_stdin ? "standard input" : path), .error = error};
    int fd = is_stdin ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (fd < 0 || fstat(fd, &status) != 0) {
        error_set_at(error, input.name, 0, "cannot open it: %s; check the path", strerror(errno));
    } else if (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)) {
        input.kind = &FILES;
        input.file = or_exit(fdopen(fd, "rb"));
        input.is_folder = S_ISDIR(status.st_mode);
        input.size = status.st_size;
    } else {
        stream_attach(&input, fd);
    }
    return input;
}

struct input input_adopt(FILE *temporary, const char *name, struct error *error)
{
    static const struct input_kind kind = {read_file, close_file};
    temporary_flush(temporary, name, error);
    return (struct input){&kind, NULL,      copy_text(name),
                          error, temporary, .size = ftello(temporary)};
}
