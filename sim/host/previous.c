/* Setting an earlier run's files aside. */
#include "sim/host/previous.h"

#include "sim/base/memory.h"
#include "sim/host/paths.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_replaceable(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, W_OK) == 0;
}

void previous_set_aside(struct previous_files *files, const char *path)
{
    if (strcmp(path, "-") == 0)
        return;
    char *place = path_resolve(path);
    char *previous = new_text("%s.previous", place);
    *APPEND(files->paths, files->count) = previous;
    /* If one is there already, the last run failed, and its file is the one to lose. */
    if (is_replaceable(place) && access(previous, F_OK) == 0)
        unlink(place);
    else if (is_replaceable(place))
        rename(place, previous);
    free(place);
}

void previous_release(struct previous_files *files, bool ended_well)
{
    for (int i = 0; i < files->count; i++) {
        if (ended_well)
            unlink(files->paths[i]);
        free(files->paths[i]);
    }
    free(files->paths);
    *files = (struct previous_files){0};
}
