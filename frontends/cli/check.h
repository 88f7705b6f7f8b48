/* The results of `ccbsim check`, for people and as JSON. */
#ifndef FRONTENDS_CLI_CHECK_H
#define FRONTENDS_CLI_CHECK_H

#include "frontends/cli/commands.h"
#include "sim/design/plan.h"

struct panel_check {
    struct board board;
    struct advice advice;
    struct board_plan plan;
};

/* With the recommended settings and parts. */
static inline bool glass_works(const struct panel_check *check)
{
    return works(&check->advice.best) && check->board.chip.diagnostics.warnings == 0;
}

/* What the figures rest on, in sentences. */
struct line basis_of(const struct advice *advice, const struct parameters *parameters);

void print_check(FILE *file, const struct panel_check *check);
cJSON *check_json(const struct panel_check *check);

#endif
