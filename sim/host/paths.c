/* What only the system can say of a path. */
#include "sim/host/paths.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

/* Unlike realpath(), this also finds a target that is not there yet. */
static char *follow_links(const char *path)
{
    char *name = copy_text(path);
    char target[PATH_MAX];
    for (int i = 0; i < MOST_LINKS; i++) {
        ssize_t length = readlink(name, target, sizeof target - 1);
        if (length < 0)
            break;
        target[length] = '\0';
        char *next = path_beside(name, target);
        free(name);
        name = next;
    }
    return name;
}

char *path_resolve(const char *path)
{
    char *name = follow_links(path);
    char *relative = path_beside(name, ".");
    char *folder = realpath(relative, NULL);
    char *place = folder ? new_text("%s/%s", folder, base_name(name)) : copy_text(name);
    free(folder);
    free(relative);
    free(name);
    return place;
}

bool is_stream_path(const char *path)
{
    struct stat status;
    return strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

char *folder_resolve(const char *path)
{
    char *place = realpath(path, NULL);
    return place ? place : copy_text(path);
}

void folder_visit(const char *path, void (*visit)(void *context, const char *path), void *context)
{
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        char *entry =
            new_text("%s%s%s", path, has_suffix(path, "/") ? "" : "/", entries[i]->d_name);
        if (entries[i]->d_name[0] != '.')
            visit(context, entry);
        free(entry);
        free(entries[i]);
    }
    free((void *)entries);
}

const char *environment_text(const char *name)
{
    const char *text = getenv(name);
    return text ? text : "";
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

char *path_for_partial(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return NULL;
    char *place = path_resolve(path);
    const char *name = base_name(place) + 1;
    const char *ending = name + strcspn(name, ".");
    char *partial = new_text("%.*s.partial%s", (int)(ending - place), place, ending);
    free(place);
    return partial;
}

bool is_under_folder_of(const char *path, const char *neighbour)
{
    char *here = path_beside(neighbour, ".");
    char *folder = realpath(here, NULL);
    char *file = realpath(path, NULL);
    size_t length = folder ? strlen(folder) : 0;
    bool is_under = file && folder && strncmp(file, folder, length) == 0 &&
                    (file[length] == '/' || length == 1);
    free(file);
    free(folder);
    free(here);
    return is_under;
}
