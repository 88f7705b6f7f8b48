/* CSV from logic analyzers and scopes: a row for each change or for each sample. */
#include "sim/capture/csv.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/analog.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SURVEY_ROWS = 4096, NOT_YET = BIT_UNDEFINED + 1 };

struct column {
    int channel; /* negative for the time, and for text */
    bit level;
    picoseconds changed;
    int64_t seen[CELL_KINDS];
    struct histogram *histogram; /* if any cell looks like volts */
};

struct csv_reader {
    struct text text;
    struct csv_header header;
    struct row row;
    struct column columns[MAX_COLUMNS];
    int64_t rows;
    picoseconds time;
    int64_t first_second; /* of an ISO time, or the first count in sigrok's time column */
    picoseconds first_fraction;
    bool ended;
};

static struct csv_reader *reader_of(const struct capture *capture)
{
    return capture->reader;
}

/* The last line of a file that was cut short may be anything; all before it is good. */
PRINTF_LIKE(2) static bool reject_row(struct capture *capture, const char *format, ...)
{
    struct csv_reader *reader = reader_of(capture);
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    reader->ended = true;
    if (!reader->text.line_was_open || reader->rows == 0)
        return capture_fail(capture, reader->text.line - 1, "%s", cause);
    capture_note_cut(capture, "the file stops in the middle of line %" PRId64,
                     reader->text.line - 1);
    return false;
}

static bool next_row(struct capture *capture)
{
    struct csv_reader *reader = reader_of(capture);
    char *line = reader->ended ? NULL : text_line(&reader->text);
    while (line && (csv_is_blank(line) || csv_is_comment(line)))
        line = text_line(&reader->text);
    if (!line) {
        if (reader->text.cut_short)
            capture_note_cut(capture, "the gzip data stops at line %" PRId64,
                             reader->text.line - 1);
        return false;
    }
    if (!csv_split(line, reader->header.separator, &reader->row) ||
        reader->row.count > reader->header.column_count)
        return reject_row(capture, "this row has more than the %d cells of the first; mend it",
                          reader->header.column_count);
    while (reader->row.count < reader->header.column_count)
        reader->row.cells[reader->row.count++] = "";
    return true;
}

static void go_to_first_row(struct csv_reader *reader)
{
    text_return(&reader->text, reader->header.first_row);
    reader->rows = 0;
    reader->ended = false;
}

static bool iso_time(struct csv_reader *reader, const char *cell, picoseconds *time)
{
    int64_t seconds = 0;
    picoseconds fraction = 0;
    if (!parse_iso_time(cell, &seconds, &fraction))
        return false;
    if (reader->rows == 0) {
        reader->first_second = seconds;
        reader->first_fraction = fraction;
    }
    seconds -= reader->first_second;
    bool fits = MAX(seconds, -seconds) < TIME_LIMIT / SECOND - 1;
    *time = fits ? seconds * SECOND + fraction - reader->first_fraction : NEVER;
    return true;
}

/* sigrok adds a period that it has rounded down, so its column counts samples more than time. */
static int64_t sigrok_sample(const struct capture *capture, struct decimal count)
{
    struct csv_reader *reader = reader_of(capture);
    double per_second = reader->header.unit_is_stated ? pow(10, 12 - reader->header.shift) : 1;
    while (per_second < reader->header.rate)
        per_second *= 1000;
    double samples = decimal_value(count) / floor(per_second / reader->header.rate);
    int64_t sample = fabs(samples) < 1e18 ? llround(samples) : INT64_MAX / 4;
    if (reader->rows == 0)
        reader->first_second = sample;
    return sample - reader->first_second;
}

/* NEVER if it is out of range. */
static bool cell_time(struct capture *capture, const char *cell, picoseconds *time)
{
    struct csv_reader *reader = reader_of(capture);
    const struct csv_header *header = &reader->header;
    struct decimal number;
    int64_t sample = 0;
    if (header->time_kind == TIME_ISO)
        return iso_time(reader, cell, time);
    if (!parse_decimal(cell, &number))
        return false;

    *time = NEVER;
    if (header->time_kind == TIME_SEQUENCE) {
        double seconds = header->start + decimal_value(number) * header->increment;
        if (fabs(seconds) < to_seconds(TIME_LIMIT))
            *time = llround(seconds * (double)SECOND);
    } else if (header->time_kind == TIME_SAMPLES) {
        if (decimal_scaled(number, 0, &sample))
            capture_sample_time(capture, sample, time);
    } else if (header->from_sigrok && header->rate >= 1) {
        capture_sample_time(capture, sigrok_sample(capture, number), time);
    } else if (!decimal_scaled(number, header->shift, time)) {
        *time = NEVER;
    }
    return true;
}

static bool read_time(struct capture *capture)
{
    struct csv_reader *reader = reader_of(capture);
    if (reader->header.time_column == NO_COLUMN)
        return capture_sample_time(capture, reader->rows, &reader->time);
    const char *cell = reader->row.cells[reader->header.time_column];
    picoseconds time = 0;
    if (!cell_time(capture, cell, &time))
        return reject_row(capture, "'%.40s' is not a time like those above it; mend this row",
                          cell);
    if (time == NEVER)
        return capture_too_long(capture, reader->text.line - 1);
    if (reader->rows > 0 && time < reader->time)
        return reject_row(capture,
                          "time runs backwards, from %s to %s; sort the rows by time, or if they "
                          "are one for each sample, delete the time column and give --rate",
                          time_words(reader->time).text, time_words(time).text);
    reader->time = time;
    return true;
}

/* True if a cell looks like volts, which makes the whole file worth a look. */
static bool survey_row(struct csv_reader *reader)
{
    bool any_volts = false;
    for (int i = 0; i < reader->header.column_count; i++) {
        struct column *column = &reader->columns[i];
        const char *cell = reader->row.cells[i];
        double value = 0;
        enum cell_kind kind = i == reader->header.time_column ? CELL_TEXT : csv_cell(cell, &value);
        column->seen[kind]++;
        if (kind != CELL_BIT && kind != CELL_NUMBER)
            continue;
        if (!column->histogram &&
            (kind == CELL_NUMBER || reader->header.in_volts || strpbrk(cell, ".,"))) {
            column->histogram = NEW(struct histogram);
            /* Until now there were only bare bits, and zeros are the ones that matter. */
            column->histogram->bins[HISTOGRAM_BINS / 2] = (uint32_t)MIN(reader->rows, UINT32_MAX);
        }
        if (column->histogram)
            histogram_add(column->histogram, value);
        any_volts |= column->histogram != NULL;
    }
    return any_volts;
}

static void survey_cells(struct capture *capture)
{
    struct csv_reader *reader = reader_of(capture);
    bool any_volts = false;
    go_to_first_row(reader);
    for (; (any_volts || reader->rows < SURVEY_ROWS) && next_row(capture); reader->rows++)
        any_volts |= survey_row(reader);
}

/* With no unit to say otherwise, a first column of rising whole numbers counts samples. */
static void look_for_sample_numbers(struct capture *capture)
{
    struct csv_reader *reader = reader_of(capture);
    struct csv_header *header = &reader->header;
    double before = -INFINITY;
    bool lacks_unit = header->time_column == 0 && header->time_kind == TIME_UNITS &&
                      !header->unit_is_stated && !header->from_sigrok;
    bool rises = (header->time_column == NO_COLUMN || lacks_unit) && header->column_count > 1;
    bool whole = true;
    go_to_first_row(reader);
    for (double value = 0; rises && reader->rows < 64 && next_row(capture); reader->rows++) {
        csv_cell(reader->row.cells[0], &value);
        rises = value > before;
        whole &= value == floor(value);
        before = value;
    }
    if (rises && reader->rows > 2) {
        header->time_column = 0;
        header->time_kind = whole ? TIME_SAMPLES : TIME_UNITS;
    }
}

static bool add_column(struct capture *capture, int index)
{
    struct csv_reader *reader = reader_of(capture);
    struct column *column = &reader->columns[index];
    const int64_t *seen = column->seen;
    int64_t values = seen[CELL_BIT] + seen[CELL_NUMBER];
    /* A bus or a decoder's column mixes X with numbers or text. */
    bool is_decoded = seen[CELL_NO_DATA] > 0 && seen[CELL_NUMBER] > seen[CELL_BIT];
    column->channel = -1;
    if (seen[CELL_TEXT] > values || values + seen[CELL_NO_DATA] == 0 || is_decoded)
        return true;

    const char *name = reader->header.names[index];
    int number = index - (reader->header.time_column == 0);
    column->channel =
        capture_add_channel(capture, "", name ? name : words_of("Channel %d", number).text);
    if (column->channel < 0)
        return false;
    /* One stray number among bits is a fault, which the reading will point out. */
    if (reader->header.in_volts || seen[CELL_NUMBER] > 1)
        analog_set_trigger(&capture->channels[column->channel], column->histogram,
                           &capture->options);
    return true;
}

static bool find_rate(struct capture *capture)
{
    struct csv_reader *reader = reader_of(capture);
    const struct csv_header *header = &reader->header;
    if (header->time_kind == TIME_SEQUENCE)
        return capture_set_rate(capture, 1 / header->increment);
    if (header->rate > 0 || header->time_column == NO_COLUMN || header->time_kind == TIME_SAMPLES)
        return capture_set_rate(capture, header->rate);

    struct rate_guess guess = {0};
    picoseconds first = 0;
    picoseconds shortest = NEVER;
    picoseconds longest = 0;
    go_to_first_row(reader);
    for (picoseconds before = 0;
         reader->rows < SURVEY_ROWS && next_row(capture) && read_time(capture);
         before = reader->time) {
        if (reader->rows++ == 0) {
            first = reader->time;
            continue;
        }
        rate_guess_add(&guess, reader->time - before);
        shortest = MIN(shortest, reader->time - before);
        longest = MAX(longest, reader->time - before);
    }
    /* Evenly spaced rows are samples, whatever noise their printed times carry. */
    if (reader->rows > 64 && shortest > 0 && longest - shortest < shortest / 8 && longest < SECOND)
        return capture_set_rate(capture,
                                (double)(reader->rows - 1) / to_seconds(reader->time - first));
    rate_guess_apply(&guess, capture);
    return true;
}

static bool open_csv(struct capture *capture)
{
    struct csv_reader *reader = reader_of(capture);
    text_open(&reader->text, &capture->input);
    if (!csv_read_header(capture, &reader->text, &reader->header))
        return false;
    look_for_sample_numbers(capture);
    survey_cells(capture);
    for (int i = 0; i < reader->header.column_count && !failed(capture->error); i++)
        add_column(capture, i);
    return !failed(capture->error) && find_rate(capture);
}

static bool restart_csv(struct capture *capture)
{
    struct csv_reader *reader = reader_of(capture);
    go_to_first_row(reader);
    for (int i = 0; i < reader->header.column_count; i++) {
        reader->columns[i].level = NOT_YET;
        reader->columns[i].changed = LONG_AGO;
    }
    return true;
}

static bool read_cell(struct capture *capture, int index, struct edge *edges, size_t *count)
{
    struct csv_reader *reader = reader_of(capture);
    struct column *column = &reader->columns[index];
    const struct channel *channel = &capture->channels[column->channel];
    const char *cell = reader->row.cells[index];
    double value = 0;
    enum cell_kind kind = csv_cell(cell, &value);
    if (kind == CELL_EMPTY || kind == CELL_TEXT || (kind == CELL_NUMBER && !channel->analog))
        return reject_row(capture, "'%.40s' under '%.60s' is not %s; mend this row", cell,
                          channel->name, channel->analog ? "a voltage" : "0, 1 or X");

    bit level = channel->analog ? analog_level(channel, value, column->level) : value == 1;
    level = kind == CELL_NO_DATA ? BIT_UNDEFINED : level;
    if (level == column->level)
        return true;
    if (column->changed == reader->time)
        return reject_row(capture,
                          "'%.60s' changes twice at %s, so the times have lost digits, as when a "
                          "spreadsheet saves them; export the capture again",
                          channel->name, time_words(reader->time).text);
    column->changed = column->level == NOT_YET ? LONG_AGO : reader->time;
    column->level = level;
    edges[(*count)++] = (struct edge){reader->time, column->channel, level};
    return true;
}

static size_t read_csv(struct capture *capture, struct edge *edges)
{
    struct csv_reader *reader = reader_of(capture);
    size_t count = 0;
    for (; count < EDGE_BATCH && next_row(capture) && read_time(capture); reader->rows++) {
        size_t before = count;
        for (int i = 0; i < reader->header.column_count; i++)
            if (reader->columns[i].channel >= 0 && !read_cell(capture, i, edges, &count))
                return before;
        capture->end = reader->time;
    }
    return count;
}

static void close_csv(struct capture *capture)
{
    struct csv_reader *reader = reader_of(capture);
    for (int i = 0; i < reader->header.column_count; i++)
        free(reader->columns[i].histogram);
    csv_free_header(&reader->header);
    text_close(&reader->text);
}

static bool probe_csv(const struct probe *probe)
{
    return probe->is_text;
}

const struct format csv_format = {
    .type = "csv",
    .description = "CSV table",
    .x_is_gap = true,
    .probe = probe_csv,
    .reader_size = sizeof(struct csv_reader),
    .open = open_csv,
    .restart = restart_csv,
    .read = read_csv,
    .close = close_csv,
};
