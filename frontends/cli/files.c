/* Where outputs may go: into folders that exist, and never over an input or another output. */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/host/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool refuse_overlap(const char *const *outputs, int output_count, const char *const *inputs,
                    int input_count, struct error *error)
{
    for (int i = 0; i < output_count; i++) {
        for (int k = 0; outputs[i] && k < input_count; k++)
            if (inputs[k] && is_same_file(inputs[k], outputs[i]))
                return fail_at(
                    error, outputs[i], 0,
                    "it is an input too, and would be overwritten; give the output another name");
        for (int k = 0; outputs[i] && k < i; k++)
            if (outputs[k] &&
                (strcmp(outputs[k], outputs[i]) == 0 || is_same_file(outputs[k], outputs[i])))
                return fail_at(error, outputs[i], 0,
                               "two outputs have this name; give each its own");
    }
    return true;
}

bool make_folders(const char *path, struct error *error)
{
    char *folder = new_text("%s/", path);
    for (char *slash = folder; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(folder, 0777) != 0 && errno != EEXIST)
            break;
        *slash = '/';
    }
    int trouble = errno;
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        error_set_at(error, path, 0, "cannot make this folder: %s; check the path",
                     strerror(trouble));
    free(folder);
    return !failed(error);
}
