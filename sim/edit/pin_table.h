/* A glass maker's pin table: which part of the glass lies at each pin and common. */
#ifndef SIM_EDIT_PIN_TABLE_H
#define SIM_EDIT_PIN_TABLE_H

#include "sim/host/input.h"
#include "sim/panel/panel.h"

struct pin_table {
    struct pin_cell {
        char *name; /* "1A", "COL" */
        struct binding binding;
    } * cells;
    int count;
};

/* From CSV, with the commons across or down. How its numbers were taken goes into `told`. */
bool pin_table_read(struct pin_table *table, struct input *input, struct remarks *told);
void pin_table_free(struct pin_table *table);

#endif
