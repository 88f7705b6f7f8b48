/* What stands above or beside a CSV's table: comments, a scope's settings, names and units. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/csv/csv.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A line's cells, cut from a copy so that the line can be used again. */
struct cells {
    char *copy;
    struct row row;
};

static const struct row *split(struct cells *cells, const char *line, char separator)
{
    free(cells->copy);
    cells->copy = copy_text(line);
    if (!csv_split(cells->copy, separator, &cells->row))
        cells->row.count = 0;
    return &cells->row;
}

/* From "Time [s]", "CH1(mV)", "time_us" or "t/ms"; or else all of it, as in "Volt". */
static struct words unit_in(const char *cell)
{
    const char *mark = strpbrk(cell, "([");
    mark = mark ? mark : strrchr(cell, '/');
    mark = mark ? mark : strrchr(cell, '_');
    const char *unit = mark ? mark + 1 : cell;
    return words_of("%.*s", (int)strcspn(unit, ")]"), unit);
}

static double volts_in(const char *unit)
{
    if (is_one_of(unit, "V Volt Volts Value") || same_name(unit, "V DC"))
        return 1;
    if (is_one_of(unit, "mV millivolt millivolts"))
        return 1e-3;
    return is_one_of(unit, "uV \xB5V \xC2\xB5V \xCE\xBCV") ? 1e-6 : 0;
}

/* A cell that names no channel. "S" and "MS" may well be channels, but not in the first column. */
static bool is_unit(const char *cell, int column)
{
    int shift = 0;
    bool in_brackets = *cell == '(' || *cell == '[';
    struct words unit = in_brackets ? unit_in(cell) : words_of("%s", cell);
    return !*cell || volts_in(unit.text) > 0 ||
           is_one_of(cell, "- logic Sequence Ampere Watt (A) (mA)") ||
           ((column == 0 || in_brackets || strlen(cell) > 3) && time_unit_shift(unit.text, &shift));
}

static void note_rate(struct csv_header *header, const char *line)
{
    const char *rest = after_word(line, "samplerate");
    rest = rest ? rest : after_word(line, "sample rate");
    rest = rest ? rest : after_word(line, "samples acquired at");
    if (!rest)
        return;
    rest += strspn(rest, ":=,;\t\" ");
    struct words text = words_of("%s", rest);
    for (size_t end = strlen(text.text); end > 0 && strchr(",;\t\" ", text.text[end - 1]); end--)
        text.text[end - 1] = '\0';
    if (!parse_hertz(text.text, &header->rate))
        header->rate = 0;
}

/* True if the key is one that puts times on the rows. */
static bool note_setting(struct csv_header *header, const char *key, const char *value)
{
    bool is_start = is_one_of(key, "Start t0");
    bool is_step = is_one_of(key, "Increment tInc") || same_name(key, "Sample Interval");
    struct decimal number;
    const char *unit = scan_decimal(value, &number);
    if (!(is_start || is_step) || !unit || (*unit && !same_name(unit, "s")))
        return false;
    *(is_start ? &header->start : &header->increment) = decimal_value(number);
    return true;
}

/* DSView and ATK-Logic have forks, libsigrok4DSL and atk_libsigrok4, which write true times. */
static void note_line(struct csv_header *header, const char *line, struct cells *cells)
{
    const char *version = after_word(line, "libsigrok");
    header->from_sigrok |= (version && *version != '4') || after_word(line, "META samplerate");
    note_rate(header, line);
    const struct row *row = split(cells, line, header->separator);
    if (row->count >= 2 && !same_name(row->cells[0], "Start"))
        note_setting(header, row->cells[0], row->cells[1]);
}

static void take_unit(struct heading *heading, const char *cell)
{
    if (!*cell || same_name(cell, "-"))
        return;
    snprintf(heading->unit, sizeof heading->unit, "%.15s", unit_in(cell).text);
    heading->volts = volts_in(heading->unit);
    heading->unit_is_sure = strpbrk(cell, "([") || !strpbrk(cell, "/_");
}

static void take_heading(struct csv_header *header, int column, char *cell)
{
    struct heading *heading = &header->headings[column];
    char *equals = strchr(cell, '=');
    if (equals && note_setting(header, trim(words_of("%.*s", (int)(equals - cell), cell).text),
                               equals + 1 + strspn(equals + 1, " ")))
        return;
    header->column_count = MAX(header->column_count, column + 1);
    header->from_sigrok |= same_name(cell, "logic");
    if (!heading->name && !is_unit(cell, column))
        heading->name = copy_text(cell);
    if (!heading->name || strpbrk(cell, "([/_"))
        take_unit(heading, cell);
}

static void take_headings(struct csv_header *header, const struct row *row)
{
    for (int i = 0; i < row->count; i++)
        take_heading(header, i, row->cells[i]);
}

static bool is_row_of_units(const struct row *row, int width)
{
    int lead = 0;
    double value = 0;
    for (int i = 0; i < MIN(row->count, width); i++)
        if (csv_cell(row->cells[i], &value) == CELL_TEXT)
            lead += is_unit(row->cells[i], 0) ? 1 : -1;
    return lead > 0 && (is_unit(row->cells[0], 0) || !csv_names_time(row->cells[0]));
}

/* The nearest line above `below` that is no comment, or -1. */
static int line_above(const struct table *table, int below)
{
    while (--below >= 0 && table->lines[below].kind == COMMENT)
        continue;
    return below;
}

/* Over a row of units: Siglent's "Source,CH1,CH2" anywhere, or else the very next line. */
static const char *line_of_names(const struct table *table, int units)
{
    for (int i = 0; i < units; i++)
        if (after_prefix(table->lines[i].text + (table->lines[i].text[0] == '"'), "Source"))
            return table->lines[i].text;
    int above = line_above(table, units);
    const struct table_line *line = above < 0 ? NULL : &table->lines[above];
    bool fits =
        line && line->width >= table->lines[units].width && (line->values == 0 || line->names_time);
    return fits ? line->text : NULL;
}

/* Rigol has settings to the right of the channels: keys among the names, values among the units. */
static void take_units_and_names(struct csv_header *header, const struct row *units,
                                 const struct row *names)
{
    for (int i = 0; i < names->count; i++) {
        const char *unit = i < units->count ? units->cells[i] : "";
        if (note_setting(header, names->cells[i], unit))
            continue;
        take_heading(header, i, names->cells[i]);
        take_unit(&header->headings[i], unit);
    }
}

/* numpy and OWON put a '#' before the heading. */
static void take_commented_heading(struct csv_header *header, const char *line, struct cells *cells)
{
    const struct row *row = split(cells, line + (line[0] == '#'), header->separator);
    if (line[line[0] == '"'] == '#' && row->count == header->column_count && row->count > 1 &&
        (csv_names_time(row->cells[0]) || csv_names_time(row->cells[1])))
        take_headings(header, row);
}

/* A title has only one cell. */
static void read_above(struct csv_header *header, const struct table *table, struct cells *cells)
{
    int last = line_above(table, table->first);
    if (last < 0 || (table->lines[last].width < 2 && header->column_count > 1)) {
        if (table->first > 0)
            take_commented_heading(header, table->lines[table->first - 1].text, &cells[0]);
        return;
    }
    const struct row *row = split(&cells[0], table->lines[last].text, header->separator);
    const char *names =
        is_row_of_units(row, header->column_count) ? line_of_names(table, last) : NULL;
    if (names)
        take_units_and_names(header, row, split(&cells[1], names, header->separator));
    else
        take_headings(header, row);
}

/*
 * Tektronix's TDS has three columns of settings to the left of each time and voltage, and leaves
 * them empty when it runs out of settings. False if this table is not like that.
 */
static bool read_beside(struct csv_header *header, const struct table *table, struct cells *cells)
{
    enum { SOURCE_TO_VOLTS = 4 };
    if (table->lines[table->first].kind != LABELLED_VALUES)
        return false;
    const struct row *row =
        split(cells, table->lines[table->line_count - 1].text, table->separator);
    if (row->count == 0 || row->cells[0][0])
        return false;
    for (int i = 0; i < row->count; i++)
        header->headings[i].use = row->cells[i][0] ? FOR_DATA : FOR_NOTHING;
    for (int line = table->first; line < table->line_count; line++) {
        row = split(cells, table->lines[line].text, table->separator);
        for (int i = 0; i + SOURCE_TO_VOLTS < MIN(row->count, header->column_count); i++)
            if (same_name(row->cells[i], "Source"))
                take_heading(header, i + SOURCE_TO_VOLTS, row->cells[i + 1]);
    }
    return true;
}

/* sigrok: "; Channels (2/8): D0, D1" */
static void take_listed_channels(struct csv_header *header, char *line)
{
    const char *counts = csv_is_comment(line) ? after_word(line, "Channels (") : NULL;
    char *list = counts ? strchr(line + (counts - line), ':') : NULL;
    if (!list)
        return;
    list++;
    int column = 0;
    for (const char *name = NULL; (name = next_item(&list, ",;\t\""));) {
        column += column == header->time_column;
        if (column < header->column_count && !header->headings[column].name)
            header->headings[column].name = copy_text(name);
        column++;
    }
}

enum time_claim { NO_CLAIM, MAY_BE_TIME, IS_TIME };

static enum time_claim claim_to_time(const struct heading *heading, int column, const char *cell)
{
    const char *name = heading->name ? heading->name : "";
    struct words word = csv_first_word(name);
    int shift = 0;
    picoseconds time = 0;
    bool has_unit = time_unit_shift(heading->unit, &shift);
    if (csv_is_iso_time(cell) || (has_unit && !*name) ||
        (is_one_of(word.text, "time timestamp") &&
         (column == 0 || has_unit || !name[strlen(word.text)])))
        return IS_TIME;
    if ((has_unit && heading->unit_is_sure) || csv_time_with_unit(cell, &time))
        return MAY_BE_TIME;
    bool may_be = has_unit || csv_names_time(name) || same_name(heading->unit, "Sequence");
    return column == 0 && may_be ? MAY_BE_TIME : NO_CLAIM;
}

static void find_time_column(struct csv_header *header, const struct row *first)
{
    enum time_claim best = NO_CLAIM;
    for (int i = 0; i < first->count; i++) {
        struct heading *heading = &header->headings[i];
        enum time_claim claim = claim_to_time(heading, i, first->cells[i]);
        bool is_trigger =
            claim != NO_CLAIM && heading->name && after_prefix(heading->name, "Trigger");
        if (claim > best) {
            best = claim;
            header->time_column = i;
        }
        if (claim != NO_CLAIM)
            heading->use = claim == IS_TIME ? FOR_TIME : FOR_NOTHING;
        if (is_trigger)
            header->trigger_column = i;
    }
    if (header->trigger_column == header->time_column)
        header->trigger_column = NO_COLUMN;
}

static bool find_time_kind(struct capture *capture, struct csv_header *header, const char *cell)
{
    const struct heading *heading = &header->headings[header->time_column];
    const char *name = heading->name ? heading->name : "";
    bool is_sequence = same_name(heading->unit, "Sequence");
    picoseconds time = 0;
    header->unit_is_stated = time_unit_shift(heading->unit, &header->shift);
    if (csv_is_iso_time(cell))
        header->time_kind = TIME_ISO;
    else if (csv_time_with_unit(cell, &time))
        header->time_kind = TIME_WITH_UNIT;
    else if (is_sequence && header->increment > 0)
        header->time_kind = TIME_SEQUENCE;
    else if (!header->unit_is_stated && (csv_names_samples(name) || after_word(name, "sample") ||
                                         csv_names_samples(heading->unit) || is_sequence))
        header->time_kind = TIME_SAMPLES;
    else if (!header->unit_is_stated && heading->unit_is_sure)
        return capture_fail(capture, 0,
                            "the unit of the time, '%s', is not s, ms, us, ns or ps; mend that "
                            "heading",
                            heading->unit);
    else if (header->from_sigrok && header->rate >= 1)
        header->time_kind = TIME_SIGROK;
    return true;
}

static bool read_table_head(struct capture *capture, struct csv_header *header,
                            const struct table *table, struct cells *cells)
{
    const struct table_line *first = &table->lines[table->first];
    header->separator = table->separator;
    header->first_row = first->mark;
    header->column_count = split(cells, first->text, table->separator)->count;
    for (int i = 0; i < table->first; i++)
        note_line(header, table->lines[i].text, cells);
    if (!read_beside(header, table, cells))
        read_above(header, table, cells);

    const struct row *row = split(cells, first->text, table->separator);
    find_time_column(header, row);
    for (int i = 0; i < table->first; i++)
        take_listed_channels(header, table->lines[i].text);
    return header->time_column == NO_COLUMN ||
           find_time_kind(capture, header, row->cells[header->time_column]);
}

bool csv_read_header(struct capture *capture, struct text *text, struct csv_header *header)
{
    struct table table = {0};
    struct cells *cells = allocate(2, sizeof *cells);
    header->time_column = header->trigger_column = NO_COLUMN;
    header->shift = 12;
    bool good =
        csv_find_table(capture, text, &table) && read_table_head(capture, header, &table, cells);
    free(cells[0].copy);
    free(cells[1].copy);
    free(cells);
    csv_free_table(&table);
    return good;
}

void csv_free_header(struct csv_header *header)
{
    for (int i = 0; i < header->column_count; i++)
        free(header->headings[i].name);
}
