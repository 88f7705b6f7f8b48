/* Binding artwork by a glass maker's pin table. */
#ifndef SIM_EDIT_TABLE_H
#define SIM_EDIT_TABLE_H

#include "sim/host/input.h"
#include "sim/panel/remarks.h"

/*
 * Binds each shape that has a cell's name, and tells of the cells and the shapes that are left
 * over. Returns the SVG's new text, which the caller frees, or NULL on an error of the table's.
 */
char *bind_by_table(const char *svg, const char *svg_name, struct input *table,
                    struct remarks *told);

#endif
