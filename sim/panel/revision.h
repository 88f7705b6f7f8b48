/* Changes to a user's text that leave every other byte of it alone. */
#ifndef SIM_PANEL_REVISION_H
#define SIM_PANEL_REVISION_H

#include "sim/panel/panel.h"

/* Start with the text, and the rest zeroed. Passages are always those of that text. */
struct revision {
    const char *text;
    struct replacement {
        struct passage passage;
        char *with;
        int order;
    } * replacements;
    int count;
};

/* In any order. Of those that overlap, the one that starts first counts. */
void revision_replace(struct revision *revision, struct passage passage, const char *with);

/* The new text, which the caller frees. */
char *revision_finish(struct revision *revision);

/* The caller frees it. */
char *text_in(const char *text, struct passage passage);

#endif
