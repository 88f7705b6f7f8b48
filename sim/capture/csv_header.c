/* Everything above a CSV's data: titles, comments, a scope's settings, names and units. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/csv.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PREAMBLE = 1000 };

/* Copies of the lines that may hold names. */
struct preamble {
    char *last, *before_last;
    char *source;   /* Siglent: "Source,CH1,CH2" */
    char *channels; /* sigrok: "; Channels (2/8): D0, D1" */
    char *first_row;
};

static void keep(char **place, const char *line)
{
    free(*place);
    *place = copy_text(line);
}

static void note_rate(struct csv_header *header, const char *line)
{
    const char *rest = after_word(line, "samplerate");
    rest = rest ? rest : after_word(line, "sample rate");
    if (!rest)
        return;
    rest += strspn(rest, ":=,;\t\" ");
    struct words text = words_of("%s", rest);
    for (size_t end = strlen(text.text); end > 0 && strchr(",;\t\" ", text.text[end - 1]); end--)
        text.text[end - 1] = '\0';
    if (!parse_hertz(text.text, &header->rate))
        header->rate = 0;
}

/* "Time [s]" is the word "Time", and "(ms)" or "[ms]" its unit. */
static struct words first_word(const char *name)
{
    int length = 0;
    while (is_letter(name[length]))
        length++;
    return words_of("%.*s", length, name);
}

static bool states_unit(const char *name, int *shift)
{
    const char *unit = name + strcspn(name, "([/_");
    if (*unit &&
        time_unit_shift(words_of("%.*s", (int)strcspn(unit + 1, ")]"), unit + 1).text, shift))
        return true;
    return strlen(name) > 3 && time_unit_shift(name, shift);
}

static bool names_samples(const char *name)
{
    return is_one_of(first_word(name).text, "sample samples samplenumber index");
}

static bool names_time(const char *name, int column)
{
    int shift = 0;
    struct words word = first_word(name);
    if (column == 0)
        return states_unit(name, &shift) || names_samples(name) || is_one_of(name, "t x") ||
               is_one_of(word.text, "time timestamp sequence");
    return (is_one_of(word.text, "time timestamp") &&
            (!name[strlen(word.text)] || states_unit(name, &shift))) ||
           is_one_of(name, "second seconds");
}

static bool is_iso_time(const char *cell)
{
    int64_t seconds = 0;
    picoseconds fraction = 0;
    return parse_iso_time(cell, &seconds, &fraction);
}

/* sigrok's own channel names are often 0, 1, 2, 3: numbers, but no sample. */
static bool counts_upward(const struct row *row)
{
    for (int i = 0; i < row->count; i++)
        if (strcmp(row->cells[i], words_of("%d", i).text) != 0)
            return false;
    return row->count > 2;
}

static bool is_data(const struct row *row)
{
    int numbers = 0;
    int others = 0;
    double value = 0;
    for (int i = 0; i < row->count; i++) {
        const char *cell = row->cells[i];
        enum cell_kind kind = csv_cell(cell, &value);
        if (kind == CELL_TEXT && names_time(cell, i))
            return false;
        numbers += kind == CELL_BIT || kind == CELL_NUMBER || is_iso_time(cell);
        others += kind == CELL_TEXT && !is_iso_time(cell);
    }
    if (row->count == 1)
        return csv_cell(row->cells[0], &value) == CELL_BIT;
    bool starts_well = row->count > 0 &&
                       (csv_cell(row->cells[0], &value) != CELL_TEXT || is_iso_time(row->cells[0]));
    return numbers >= 2 && (starts_well || numbers > others) && !counts_upward(row);
}

static bool is_spi_table(const char *line)
{
    return after_word(line, "analyzer name") || after_word(line, "packet id") ||
           (after_word(line, "start_time") && after_word(line, "duration"));
}

static void note_line(struct csv_header *header, struct preamble *preamble, const char *line)
{
    note_rate(header, line);
    header->from_sigrok |= after_word(line, "libsigrok") && !after_word(line, "libsigrok4DSL");
    header->from_sigrok |= after_word(line, "META samplerate") != NULL;
    if (csv_is_comment(line)) {
        const char *channels = after_word(line, "Channels (");
        if (channels && strchr(channels, ':'))
            keep(&preamble->channels, strchr(channels, ':') + 1);
    } else if (after_prefix(line + (*line == '"'), "Source")) {
        keep(&preamble->source, line);
    } else {
        free(preamble->before_last);
        preamble->before_last = preamble->last;
        preamble->last = copy_text(line);
    }
}

static bool find_first_row(struct capture *capture, struct text *text, struct csv_header *header,
                           struct preamble *preamble, struct row *row)
{
    for (int count = 0; count < MAX_PREAMBLE; count++) {
        header->first_row = text_mark(text);
        const char *line = text_line(text);
        if (!line)
            break;
        if (is_spi_table(line))
            return capture_fail(
                capture, text->line - 1,
                "this is an SPI analyzer's table, which has lost either the CCB address or the "
                "data; export the raw channels instead (File > Export Raw Data)");
        if (csv_is_blank(line))
            continue;
        header->separator = csv_separator(line);
        keep(&preamble->first_row, line);
        if (!csv_split(preamble->first_row, header->separator, row))
            return capture_fail(
                capture, text->line - 1,
                "this is past the limit of %d columns; export only the bus's channels",
                MAX_COLUMNS);
        if (!csv_is_comment(line) && is_data(row))
            return true;
        note_line(header, preamble, line);
    }
    return capture_fail(capture, 0,
                        "it is not a VCD or a script (which starts with 'chip NAME'), and no row "
                        "of its first %d is a CSV row of numbers; export the capture as VCD or CSV",
                        MAX_PREAMBLE);
}

/* A title has fewer cells than the data; a header may have more, as Rigol's does. */
static bool split_heading(char *line, const struct csv_header *header, struct row *row)
{
    return line && csv_split(line, header->separator, row) &&
           (row->count > 1 || (row->count == 1 && header->column_count == 1));
}

static bool is_unit(const char *cell)
{
    return is_one_of(cell, "Volt Volts V Value logic");
}

static void take_names(struct csv_header *header, const struct row *row)
{
    for (int i = 0; i < MIN(row->count, header->column_count); i++) {
        const char *cell = row->cells[i];
        header->in_volts |= is_one_of(cell, "Volt Volts Value");
        header->from_sigrok |= same_name(cell, "logic");
        if (*cell && !is_unit(cell) && !header->names[i])
            header->names[i] = copy_text(cell);
    }
    header->has_names = true;
}

static void take_sequence(struct csv_header *header, const struct row *keys,
                          const struct row *values)
{
    for (int i = 0; i < MIN(keys->count, values->count); i++) {
        if (same_name(keys->cells[i], "Start"))
            csv_cell(values->cells[i], &header->start);
        if (same_name(keys->cells[i], "Increment"))
            csv_cell(values->cells[i], &header->increment);
    }
}

static void take_headings(struct csv_header *header, struct preamble *preamble)
{
    struct row *last = NEW(struct row);
    struct row *above = NEW(struct row);
    if (split_heading(preamble->last, header, last)) {
        take_names(header, last);
        char *upper = preamble->source ? preamble->source : preamble->before_last;
        if (header->in_volts && split_heading(upper, header, above) &&
            is_one_of(above->cells[0], "X Source")) {
            take_names(header, above);
            take_sequence(header, above, last);
        }
    }
    free(last);
    free(above);
}

static void take_listed_channels(struct csv_header *header, char *list)
{
    int column = 0;
    for (const char *name = NULL; list && (name = next_item(&list, ",;\t\""));) {
        column += column == header->time_column;
        if (column < header->column_count && !header->names[column])
            header->names[column] = copy_text(name);
        column++;
    }
}

static bool find_time(struct capture *capture, struct csv_header *header, const struct row *first)
{
    header->time_column = NO_COLUMN;
    header->shift = 12;
    for (int i = header->column_count - 1; i >= 0; i--)
        if ((header->names[i] && names_time(header->names[i], i)) || is_iso_time(first->cells[i]))
            header->time_column = i;
    if (!header->has_names && header->column_count > 1 && strpbrk(first->cells[0], ".,eE"))
        header->time_column = 0;
    if (header->time_column == NO_COLUMN)
        return true;

    const char *name = header->names[header->time_column] ? header->names[header->time_column] : "";
    header->unit_is_stated = states_unit(name, &header->shift);
    if (is_iso_time(first->cells[header->time_column]))
        header->time_kind = TIME_ISO;
    else if (same_name(name, "Sequence") && header->increment > 0)
        header->time_kind = TIME_SEQUENCE;
    else if (!header->unit_is_stated &&
             (names_samples(name) || after_word(name, "sample") || same_name(name, "Sequence")))
        header->time_kind = TIME_SAMPLES;
    else if (!header->unit_is_stated && strpbrk(name, "(["))
        return capture_fail(
            capture, 0, "the unit of '%.60s' is not s, ms, us, ns or ps; mend that heading", name);
    return true;
}

bool csv_read_header(struct capture *capture, struct text *text, struct csv_header *header)
{
    struct preamble preamble = {0};
    struct row *first = NEW(struct row);
    bool good = find_first_row(capture, text, header, &preamble, first);
    if (good) {
        header->column_count = first->count;
        take_headings(header, &preamble);
        good = find_time(capture, header, first);
        take_listed_channels(header, preamble.channels);
    }
    free(first);
    free(preamble.last);
    free(preamble.before_last);
    free(preamble.source);
    free(preamble.channels);
    free(preamble.first_row);
    return good;
}

void csv_free_header(struct csv_header *header)
{
    for (int i = 0; i < header->column_count; i++)
        free(header->names[i]);
}
