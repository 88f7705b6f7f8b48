/* The module's plusargs: which instances each is for, and the file that it names for them. */
#ifndef FRONTENDS_HDL_PLUSARGS_H
#define FRONTENDS_HDL_PLUSARGS_H

#include "sim/chip/diagnostics.h"

struct plusarg {
    const char *name;
    const char *formats; /* the suffixes that its file may have; NULL if it names none */
    char *text;          /* all that follows the '=' */
    const char *value;   /* within the text; NULL if it was not given */
    char *selector;      /* NULL: for every instance */
};

struct plusargs {
    struct plusarg vcd, png, view;
};

/* From what follows each '='. An empty string is none, and a view of "*" is for every instance. */
struct plusargs plusargs_from(const char *vcd, const char *png, const char *view);
void plusargs_free(struct plusargs *plusargs);

/* Warns of a word of the command line that is meant for ccbsim, but is none of these. */
void plusargs_check(const struct plusargs *plusargs, const char *word,
                    struct diagnostics *diagnostics);

/* For a selector that names no instance: takes it as part of the file's name, if it may be that. */
bool plusarg_drop_selector(struct plusarg *plusarg);

bool plusarg_selects(const struct plusarg *plusarg, const char *path);

/* With `name` for %m. A second copy of lcd.png is lcd.2.png. The caller frees it. */
char *plusarg_file(const struct plusarg *plusarg, const char *name, int copy);

/* An instance is named by any end of its path: lcd, g[0].lcd or top.g[0].lcd. */
bool path_has_name(const char *path, const char *name);

/* The next longer such name within `path`; the shortest, after NULL. */
const char *longer_name(const char *path, const char *name);

#endif
