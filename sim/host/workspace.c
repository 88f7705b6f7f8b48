/* Temporary folders, in $TMPDIR. */
#include "sim/host/workspace.h"

#include "sim/base/memory.h"
#include "sim/host/paths.h"
#include "sim/host/temporary.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *workspace_open(struct error *error)
{
    char *path = temporary_template();
    char *workspace = mkdtemp(path) ? realpath(path, NULL) : NULL;
    if (!workspace)
        error_set_at(error, path, 0,
                     "cannot make a temporary folder: %s; set TMPDIR to a writable folder",
                     strerror(errno));
    free(path);
    return workspace;
}

void workspace_put(const char *workspace, const char *name, const char *target, struct error *error)
{
    char *path = new_text("%s/%s", workspace, name);
    for (char *slash = path + strlen(workspace); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    char *place = target ? path_resolve(target) : NULL;
    FILE *file = place ? NULL : fopen(path, "wx");
    if (place ? symlink(place, path) != 0 : !file || fclose(file) != 0)
        error_set_at(error, path, 0, "cannot make it: %s; set TMPDIR to a folder with room",
                     strerror(errno));
    free(place);
    free(path);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void workspace_close(char *workspace)
{
    enum { OPEN_FOLDERS = 16 };
    nftw(workspace, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(workspace);
}
