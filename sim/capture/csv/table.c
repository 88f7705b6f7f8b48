/*
 * Finds the table in a CSV by its shape. Every maker puts something else above it, numbers too,
 * but only the table is row upon row of values.
 */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/csv/csv.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PREAMBLE = 1000, MAX_PREAMBLE_BYTES = 4 << 20 };

/* So many lines of a kind in a row are the table. A scope's settings are labelled values too. */
static const int CONVINCING_RUN[] = {[LABELLED_VALUES] = 32, [LONE_VALUE] = 32, [VALUES] = 4};

struct run {
    enum line_kind kind;
    int first, length;
};

static bool is_value(const char *cell)
{
    double value = 0;
    picoseconds time = 0;
    uint64_t word = 0;
    return csv_cell(cell, &value) <= CELL_NUMBER || csv_is_iso_time(cell) ||
           csv_time_with_unit(cell, &time) || csv_word(cell, 10, &word);
}

/* "L" and "H" are levels only among other values. */
static void classify(struct table_line *line, const struct row *row, bool has_separator)
{
    line->width = row->count;
    bool has_hole = false;
    for (int i = 0; i < row->count; i++) {
        const char *cell = row->cells[i];
        line->values += is_value(cell);
        line->names_time |= (i == 0 || after_prefix(cell, "time")) && csv_names_time(cell);
        has_hole |= !*cell;
    }
    /* "Sample Interval,1e-6,,0.002,3.3" is a setting beside a sample. */
    line->names_time &= !has_hole || line->values <= 2;
    if (line->names_time || line->values == 0)
        line->kind = WORDS;
    else if (is_value(row->cells[0]) &&
             (!is_letter(row->cells[0][0]) || line->values == row->count))
        line->kind = has_separator ? VALUES : LONE_VALUE;
    else
        line->kind = line->values >= 2 ? LABELLED_VALUES : WORDS;
}

static bool is_spi_table(const char *line)
{
    return after_word(line, "analyzer name") || after_word(line, "packet id") ||
           (after_word(line, "start_time") && after_word(line, "duration")) ||
           (after_word(line, "bus name") && after_word(line, "signal name"));
}

static bool add_line(struct capture *capture, struct table *table, char *text,
                     struct text_mark mark, struct row *row)
{
    if (is_spi_table(text))
        return capture_fail(
            capture, mark.line,
            "this is an SPI analyzer's table, which has lost either the CCB address or the "
            "data; export the raw channels instead (File > Export Raw Data)");
    struct table_line *line = APPEND(table->lines, table->line_count);
    *line = (struct table_line){.text = copy_text(text), .mark = mark, .kind = COMMENT};
    if (csv_is_comment(text))
        return true;
    char separator = csv_separator(text);
    bool has_separator = strchr(text, separator);
    if (!csv_split(text, separator, row))
        return capture_fail(capture, mark.line,
                            "this is past the limit of %d columns; export only the bus's channels",
                            MAX_COLUMNS);
    classify(line, row, has_separator);
    return true;
}

/* A short file has no convincing run: then its longest of plain values, or else its last. */
static struct run find_run(struct capture *capture, struct text *text, struct table *table,
                           struct row *row)
{
    struct run run = {WORDS, 0, 0};
    struct run longest = run;
    while (run.first < MAX_PREAMBLE && table->line_count < 2 * MAX_PREAMBLE &&
           text_mark(text).offset < MAX_PREAMBLE_BYTES) {
        struct text_mark mark = text_mark(text);
        char *line = text_line(text);
        if (!line)
            return longest.length > 0 ? longest : run;
        if (csv_is_blank(line))
            continue;
        if (!add_line(capture, table, line, mark, row))
            break;
        enum line_kind kind = table->lines[table->line_count - 1].kind;
        if (kind == COMMENT)
            continue;
        if (kind != run.kind)
            run = (struct run){kind, table->line_count - 1, 0};
        if (++run.length == CONVINCING_RUN[kind])
            return run;
        if (kind == VALUES && run.length > longest.length)
            longest = run;
    }
    return longest;
}

/* Such a table has no times, so no scope's settings stand above it. */
static bool has_only_levels(const struct table *table, int first)
{
    for (const struct table_line *line = &table->lines[first];
         line < table->lines + table->line_count; line++)
        if (line->kind != COMMENT && line->text[strspn(line->text, "01,;\t \"")])
            return false;
    return true;
}

/* A faulty row near the top must be pointed out, and not hide the rows above it. */
static int reach_back(const struct table *table, struct run run)
{
    int first = run.first;
    int width = table->lines[first].width;
    for (int i = first - 1; i >= 0; i--) {
        const struct table_line *line = &table->lines[i];
        if (line->names_time ||
            (line->kind == WORDS && line->values == 0 && line->width >= width)) {
            bool is_faulty = line[1].width == width && line[1].values == width - 1 && width > 1;
            return is_faulty && (line->names_time || has_only_levels(table, first)) ? i + 1 : first;
        }
        if (line->kind == run.kind && line->width == width)
            first = i;
    }
    return first;
}

/* Labelled rows run straight on from the settings above them, which have fewer values. */
static int skip_settings(const struct table *table, struct run run)
{
    const struct table_line *last = &table->lines[table->line_count - 1];
    while (table->lines[run.first].values < last->values)
        run.first++;
    return run.first;
}

/* Channels are often named 0, 1, 2, 3: numbers, but no sample. */
static bool is_numbered_heading(const struct table *table, struct row *row)
{
    char *line = copy_text(table->lines[table->first].text);
    bool counts = csv_split(line, table->separator, row) && row->count > 2;
    int64_t before = -1;
    for (int i = 0; counts && i < row->count; i++) {
        int64_t number = 0;
        counts = parse_integer(row->cells[i], &number) && number > before && number < 64;
        before = number;
    }
    free(line);
    const struct table_line *above = table->first > 0 ? &table->lines[table->first - 1] : NULL;
    bool has_heading = above && above->kind != COMMENT && above->width >= row->count;
    return counts && !has_heading && table->first + 1 < table->line_count;
}

bool csv_find_table(struct capture *capture, struct text *text, struct table *table)
{
    struct row *row = NEW(struct row);
    struct run run = find_run(capture, text, table, row);
    bool found = run.kind != WORDS && !failed(capture->error);
    if (found) {
        table->first =
            run.kind == LABELLED_VALUES ? skip_settings(table, run) : reach_back(table, run);
        table->separator = csv_separator(table->lines[table->first].text);
        if (is_numbered_heading(table, row))
            table->lines[table->first++].kind = WORDS;
    }
    free(row);
    return found ||
           capture_fail(
               capture, 0,
               "it is not a VCD, and no CSV table of numbers starts in its first %d lines; export "
               "the capture as VCD or CSV, or if it is a script, start it with 'chip NAME'",
               MAX_PREAMBLE);
}

void csv_free_table(struct table *table)
{
    for (int i = 0; i < table->line_count; i++)
        free(table->lines[i].text);
    free(table->lines);
}
