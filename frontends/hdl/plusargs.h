/* The module's plusargs: which instances each is for, and the file that it names for them. */
#ifndef FRONTENDS_HDL_PLUSARGS_H
#define FRONTENDS_HDL_PLUSARGS_H

#include <stdbool.h>

struct plusarg {
    const char *name;
    char *value;    /* NULL if it was not given */
    char *selector; /* NULL: for every instance */
};

struct plusargs {
    struct plusarg vcd, png, view;
};

/* From what follows each '='. An empty string is none, and a view of "*" is for every instance. */
struct plusargs plusargs_from(const char *vcd, const char *png, const char *view);
void plusargs_free(struct plusargs *plusargs);

bool plusarg_selects(const struct plusarg *plusarg, const char *path);

/* With `name` for %m. A second copy of lcd.png is lcd.2.png. The caller frees it. */
char *plusarg_file(const struct plusarg *plusarg, const char *name, int copy);

/* An instance is named by any end of its path: lcd, g[0].lcd or top.g[0].lcd. */
bool path_has_name(const char *path, const char *name);

/* The next longer such name within `path`; the shortest, after NULL. */
const char *longer_name(const char *path, const char *name);

/* Whether this process was started with any plusarg. */
bool command_has_plusargs(void);

#endif
