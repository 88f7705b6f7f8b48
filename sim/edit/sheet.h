/* A small spreadsheet, read whole from CSV. */
#ifndef SIM_EDIT_SHEET_H
#define SIM_EDIT_SHEET_H

#include "sim/host/input.h"

struct sheet {
    struct sheet_row {
        char **cells;
        int count;
    } * rows;
    int row_count, column_count;
};

/* Every line is split by this separator. Free the sheet even if this fails. */
bool sheet_read(struct sheet *sheet, struct input *input, char separator);
void sheet_free(struct sheet *sheet);

/* Trimmed. Empty outside the sheet. */
const char *sheet_cell(const struct sheet *sheet, int row, int column);

#endif
