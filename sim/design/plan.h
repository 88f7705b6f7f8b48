/*
 * How a board is to be wired for the recommended settings: the parts that it needs, and each pin.
 */
#ifndef SIM_DESIGN_PLAN_H
#define SIM_DESIGN_PLAN_H

#include "sim/design/advice.h"

#include <stdio.h>

enum { MAX_NEEDS = 8 };

struct pin_row {
    int number; /* on the package; zero if that is unknown */
    char name[NAME_SIZE];
    const char *use;
    int d[MAX_DUTY];    /* for each common; zero where there is no glass */
    struct line labels; /* the rows and legends that those belong to; the user's text */
};

struct board_plan {
    int need_count;
    struct line needs[MAX_NEEDS]; /* sentences */
    int duty, row_count;
    struct pin_row *rows;
};

void plan_board(struct board_plan *plan, const struct advice *advice);
void write_pins_csv(FILE *file, const struct board_plan *plan);

#endif
