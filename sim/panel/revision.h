/* A change to a user's text file that leaves every other byte of it, and its encoding, alone. */
#ifndef SIM_PANEL_REVISION_H
#define SIM_PANEL_REVISION_H

#include "sim/panel/panel.h"
#include "sim/text/text.h"

struct revision {
    const char *path;
    struct error *error;
    char *text; /* as text_load() gives it */
    struct text_form form;
};

/* Close it even if this fails. */
bool revision_open(struct revision *revision, const char *path, struct error *error);

/* What follows the passage moves, so work from the end of the text to its start. */
void revision_replace(struct revision *revision, struct passage passage, const char *with);

/* Replaces the file, whole, unless something has failed. */
bool revision_close(struct revision *revision);

#endif
