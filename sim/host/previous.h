/*
 * An earlier run's files, kept as NAME.previous until this run has ended well.
 *
 * A host may die at any moment, and what it then leaves must not pass for this run's result.
 */
#ifndef SIM_HOST_PREVIOUS_H
#define SIM_HOST_PREVIOUS_H

#include <stdbool.h>

struct previous_files {
    char **paths;
    int count;
};

/* Frees the name for this run's file. Leaves alone what no output would replace. */
void previous_set_aside(struct previous_files *files, const char *path);

/* Removes them if the run has ended well, and in any case forgets them. */
void previous_release(struct previous_files *files, bool ended_well);

#endif
