/* Shared between the CSV reader's files: cells, the header, and the rows. */
#ifndef SIM_CAPTURE_CSV_H
#define SIM_CAPTURE_CSV_H

#include "sim/base/units.h"
#include "sim/capture/format.h"

enum { MAX_COLUMNS = 1024, NO_COLUMN = -1 };

struct row {
    int count; /* not counting empty cells at the end */
    char *cells[MAX_COLUMNS];
};

/* The separator that a line most likely uses. */
char csv_separator(const char *line);

/* Splits in place, minding quotes. False if there are more than MAX_COLUMNS. */
bool csv_split(char *line, char separator, struct row *row);

/* Whether a line is blank or a comment, even one that a spreadsheet has quoted or padded. */
bool csv_is_blank(const char *line);
bool csv_is_comment(const char *line);

enum cell_kind { CELL_BIT, CELL_NO_DATA, CELL_NUMBER, CELL_EMPTY, CELL_TEXT, CELL_KINDS };

/* A bit is a number too. */
enum cell_kind csv_cell(const char *cell, double *value);

struct csv_header {
    char separator;
    int column_count;
    char *names[MAX_COLUMNS]; /* NULL if the column has none */
    bool has_names;
    bool in_volts;
    bool from_sigrok;
    double rate;

    int time_column;
    enum { TIME_UNITS, TIME_ISO, TIME_SAMPLES, TIME_SEQUENCE } time_kind;
    bool unit_is_stated;
    int shift;               /* TIME_UNITS: the power of ten to picoseconds */
    double start, increment; /* TIME_SEQUENCE: seconds */
    struct text_mark first_row;
};

/* Reads up to the first row of data. */
bool csv_read_header(struct capture *capture, struct text *text, struct csv_header *header);
void csv_free_header(struct csv_header *header);

#endif
