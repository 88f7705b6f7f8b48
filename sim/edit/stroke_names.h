/* A glass maker's names for strokes, such as 1A, given to the digits of artwork that has none. */
#ifndef SIM_EDIT_STROKE_NAMES_H
#define SIM_EDIT_STROKE_NAMES_H

#include "sim/edit/pin_table.h"
#include "sim/edit/shape_names.h"

/* Only if the table's digits are as many as the drawing's. What is inferred, or why not, is told.
 */
void infer_stroke_names(struct shape_names *names, const struct svg *svg,
                        const struct pin_table *table, struct remarks *told);

#endif
