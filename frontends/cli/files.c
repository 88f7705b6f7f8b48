/* Where outputs may go: into folders that exist, and never over an input or another output. */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* There or not. */
static bool is_same_place(const char *a, const char *b)
{
    char *places[] = {path_resolve(a), path_resolve(b)};
    bool is_same = strcmp(places[0], places[1]) == 0 || is_same_file(a, b);
    free(places[0]);
    free(places[1]);
    return is_same;
}

/* Saleae's binary export is a folder of files, and the folder or any of them stands for all. */
static bool would_overwrite(const char *output, const char *input)
{
    char *sibling = is_folder(input)            ? new_text("%s/%s", input, base_name(output))
                    : has_suffix(input, ".bin") ? path_beside(input, base_name(output))
                                                : NULL;
    bool is_channel = sibling && has_suffix(output, ".bin") && is_same_file(sibling, output);
    free(sibling);
    return is_channel || is_same_file(input, output);
}

bool refuse_overlap(const char *const *outputs, int output_count, const char *const *inputs,
                    int input_count, struct error *error)
{
    for (int i = 0; i < output_count; i++) {
        for (int k = 0; outputs[i] && k < input_count; k++)
            if (inputs[k] && would_overwrite(outputs[i], inputs[k]))
                return fail_at(
                    error, outputs[i], 0,
                    "it is an input too, and would be overwritten; give the output another name");
        for (int k = 0; outputs[i] && k < i; k++)
            if (outputs[k] && is_same_place(outputs[k], outputs[i]))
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
