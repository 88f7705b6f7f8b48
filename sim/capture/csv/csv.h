/*
 * Shared between the CSV reader's files. In the order in which they work: table.c finds the
 * table, header.c reads what stands above it, survey.c makes channels of its columns, and
 * csv.c makes edges of its rows, which rows.c and scan.c fetch.
 */
#ifndef SIM_CAPTURE_CSV_CSV_H
#define SIM_CAPTURE_CSV_CSV_H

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

enum cell_kind { CELL_BIT, CELL_NUMBER, CELL_NO_DATA, CELL_EMPTY, CELL_TEXT, CELL_KINDS };

/* A bit is a number too. A voltage past the scope's range is infinite. */
enum cell_kind csv_cell(const char *cell, double *value);

/* A cell that holds a channel in each bit. A prefix, 0x or 0b, wins over the radix. */
bool csv_word(const char *cell, int radix, uint64_t *word);

bool csv_is_iso_time(const char *cell);
bool csv_time_with_unit(const char *cell, picoseconds *time); /* 4.860 530 ms */

struct words csv_first_word(const char *name); /* "Time", of "Time [s]" */
bool csv_names_samples(const char *name);
bool csv_names_time(const char *heading);

/* The lines at the top of a file, but for the blank ones, and where the table starts among them. */
struct table {
    struct table_line {
        char *text;
        struct text_mark mark;
        enum line_kind { COMMENT, WORDS, LABELLED_VALUES, LONE_VALUE, VALUES } kind;
        int width, values;
        bool names_time; /* one of its cells is the heading of a time column */
    } * lines;
    int line_count;
    int first; /* the first row of data; the lines after it are rows too */
    char separator;
};

bool csv_find_table(struct capture *capture, struct text *text, struct table *table);
void csv_free_table(struct table *table);

struct heading {
    char *name;        /* NULL if the column has none */
    char unit[16];     /* from the name, or from a row of units */
    bool unit_is_sure; /* and not just the end of a name such as "DATA_S" */
    double volts;      /* in that unit; zero if it is no voltage */
    enum { FOR_DATA, FOR_TIME, FOR_NOTHING } use;
};

enum time_kind {
    TIME_UNITS,     /* numbers in the heading's unit */
    TIME_WITH_UNIT, /* each cell has its own */
    TIME_ISO,
    TIME_SAMPLES,
    TIME_SEQUENCE, /* steps of `increment` from `start` */
    TIME_SIGROK,
};

struct csv_header {
    char separator;
    struct text_mark first_row;
    int column_count;
    struct heading headings[MAX_COLUMNS];
    bool from_sigrok;
    double rate;
    double start, increment; /* in seconds */

    int time_column;    /* with none, each row is a sample */
    int trigger_column; /* a time that starts again with each of a scope's sweeps */
    enum time_kind time_kind;
    bool unit_is_stated;
    int shift; /* the power of ten from that unit to picoseconds */
};

bool csv_read_header(struct capture *capture, struct text *text, struct csv_header *header);
void csv_free_header(struct csv_header *header);

/* A column's channels: one, none, or one for each of its bits. */
struct column {
    int first_channel, channel_count;
    int radix; /* zero unless it is packed */
};

/* The state of a channel. */
struct trace {
    bit level;
    picoseconds changed;
    bool in_gap;
};

enum { MAX_PATTERN = 128 };

/* What a row that was read the plain way leads one to expect of the next. */
struct row_pattern {
    const char *line; /* where the row lay, and its cells still do */
    size_t kept;      /* how much of it is in `text` */
    size_t length;    /* with the line's end; zero if there is no pattern */
    char text[MAX_PATTERN];
    char fixed[MAX_PATTERN];  /* the bits of it that may not differ */
    size_t digits_at;         /* the eight digits of the time that may */
    picoseconds digit_weight; /* of the last of them */
    int misses;               /* rows since one last fitted */
    int tap_count;
    struct pattern_tap {
        int at, channel;
    } taps[MAX_PATTERN / 2]; /* the levels that are wanted */
};

struct csv_reader {
    struct text text;
    struct csv_header header;
    struct column columns[MAX_COLUMNS];
    struct trace *traces;
    struct row_pattern pattern;
    bool may_scan;

    struct row row;
    int64_t rows; /* before it */
    picoseconds time;
    double trigger_time;
    bool starts_sweep, row_is_held, ended;

    int64_t first_second; /* of an ISO time */
    picoseconds first_fraction;
    struct sigrok_clock {
        double period; /* in the time column's unit */
        int64_t first, last;
    } sigrok;
};

void csv_rewind(struct csv_reader *reader);

/* These return false at the end, or on an error. The caller counts `rows`. */
bool csv_next_row(struct capture *capture);
bool csv_read_time(struct capture *capture);
PRINTF_LIKE(2) bool csv_reject_row(struct capture *capture, const char *format, ...);

/* Settles the time column, the channels and the rate, from the rows themselves. */
bool csv_survey(struct capture *capture);

/* Keep a line before it is split, and learn from it once it has been accepted. */
void csv_keep_line(struct csv_reader *reader, const char *line);
void csv_learn_pattern(struct capture *capture);

/* Takes rows for as long as they fit the pattern, or until `count` is EDGE_BATCH or more. */
size_t csv_scan(struct capture *capture, struct edge *edges, size_t count);

#endif
