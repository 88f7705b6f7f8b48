/* Questions about paths. The caller frees a name that is returned. */
#ifndef SIM_HOST_PATHS_H
#define SIM_HOST_PATHS_H

#include <stdbool.h>

/* The absolute name of the file that `path` leads to, there or not. */
char *path_resolve(const char *path);

/* If there is a file at `path`: NAME.partial.ENDING beside it. Else NULL. */
char *path_for_partial(const char *path);

/* "-", or anything there that is no ordinary file. */
bool is_stream_path(const char *path);

bool is_file(const char *path);
bool is_folder(const char *path);

/* The absolute name of a folder, with no links or dots in it. */
char *folder_resolve(const char *path);

/* Visits the path of each entry that is not hidden, in the order of their names. */
void folder_visit(const char *path, void (*visit)(void *context, const char *path), void *context);

/* An environment variable, or "". */
const char *environment_text(const char *name);

bool is_same_file(const char *a, const char *b);

/* Whether a file exists in or below the folder that holds another, wherever links may lead. */
bool is_under_folder_of(const char *path, const char *neighbour);

#endif
