/* The signals that a list of patterns names, for --pins and --signals alike. */
#ifndef SIM_VCD_SELECTION_H
#define SIM_VCD_SELECTION_H

#include "models/logic.h"

/*
 * A pin such as S75_COM9 answers to its name and to each of its roles. Dumps from release 1.0 lack
 * the pins that a wildcard finds only by a role, so no comparison insists on those.
 */
enum match { NO_MATCH, WILDCARD_ON_A_ROLE, MATCH };

struct selection {
    char *text;
    int count; /* zero selects everything */
    struct pattern {
        const char *text;
        enum match best; /* so far */
    } * patterns;
};

/* From patterns with commas between them, or NULL. */
void selection_open(struct selection *selection, const char *patterns);
void selection_close(struct selection *selection);

/* The best match of any pattern with a signal's name, which may have scopes. */
enum match selection_match(const struct selection *selection, const char *name);

/* The same, and the patterns that match are thereby satisfied. */
enum match selection_take(struct selection *selection, const char *name);

/* The first pattern that has taken nothing, or NULL. */
const char *selection_unmatched(const struct selection *selection);

/* Whether a name matches some pattern that has also had a full match. */
bool selection_widens_to(const struct selection *selection, const char *name);

#endif
