/* A CSV's rows, one after another, and the time of each. */
#include "sim/capture/csv/csv.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

void csv_rewind(struct csv_reader *reader)
{
    text_return(&reader->text, reader->header.first_row);
    reader->rows = 0;
    reader->ended = reader->row_is_held = false;
    reader->pattern.length = 0;
    reader->pattern.misses = 0;
}

/* The last line of a file that was cut short may be anything; all before it is good. */
bool csv_reject_row(struct capture *capture, const char *format, ...)
{
    struct csv_reader *reader = capture->reader;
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

bool csv_next_row(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    char *line = reader->ended ? NULL : text_line(&reader->text);
    while (line && (csv_is_blank(line) || csv_is_comment(line)))
        line = text_line(&reader->text);
    if (!line) {
        if (reader->text.cut_short)
            capture_note_cut(capture, "the gzip data stops at line %" PRId64,
                             reader->text.line - 1);
        return false;
    }
    csv_keep_line(reader, line);
    if (!csv_split(line, reader->header.separator, &reader->row) ||
        reader->row.count > reader->header.column_count)
        return csv_reject_row(capture, "this row has more than the %d cells of the first; mend it",
                              reader->header.column_count);
    while (reader->row.count < reader->header.column_count)
        reader->row.cells[reader->row.count++] = "";
    return true;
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

static picoseconds sequence_time(const struct csv_header *header, double steps)
{
    double seconds = header->start + steps * header->increment;
    return fabs(seconds) < to_seconds(TIME_LIMIT) ? llround(seconds * (double)SECOND) : NEVER;
}

/* sigrok rounds its times down, at times by a whole sample, but never writes a sample twice. */
static int64_t sigrok_sample(struct csv_reader *reader, double stamp)
{
    struct sigrok_clock *clock = &reader->sigrok;
    double samples = ceil((stamp + 0.5) / clock->period - 0.5);
    int64_t sample = fabs(samples) < 1e18 ? (int64_t)samples : INT64_MAX / 4;
    if (reader->rows == 0)
        clock->first = sample;
    else if (sample == clock->last)
        sample++;
    clock->last = sample;
    return sample - clock->first;
}

/* NEVER if it is out of range. */
static bool cell_time(struct capture *capture, const char *cell, picoseconds *time)
{
    struct csv_reader *reader = capture->reader;
    const struct csv_header *header = &reader->header;
    struct decimal number;
    int64_t sample = 0;
    if (header->time_kind == TIME_ISO)
        return iso_time(reader, cell, time);
    if (header->time_kind == TIME_WITH_UNIT)
        return csv_time_with_unit(cell, time);
    if (!parse_decimal(cell, &number))
        return false;

    *time = NEVER;
    if (header->time_kind == TIME_SEQUENCE) {
        *time = sequence_time(header, decimal_value(number));
    } else if (header->time_kind == TIME_SAMPLES) {
        if (decimal_scaled(number, 0, &sample))
            capture_sample_time(capture, sample, time);
    } else if (header->time_kind == TIME_SIGROK) {
        capture_sample_time(capture, sigrok_sample(reader, decimal_value(number)), time);
    } else if (!decimal_scaled(number, header->shift, time)) {
        *time = NEVER;
    }
    return true;
}

static void follow_trigger(struct csv_reader *reader)
{
    double before = reader->trigger_time;
    csv_cell(reader->row.cells[reader->header.trigger_column], &reader->trigger_time);
    reader->starts_sweep = reader->rows > 0 && reader->trigger_time < before;
}

bool csv_read_time(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    const struct csv_header *header = &reader->header;
    picoseconds time = 0;
    if (header->time_column == NO_COLUMN && header->time_kind != TIME_SEQUENCE)
        return capture_sample_time(capture, reader->rows, &reader->time);
    if (header->time_column == NO_COLUMN)
        time = sequence_time(header, (double)reader->rows);
    else if (!cell_time(capture, reader->row.cells[header->time_column], &time))
        return csv_reject_row(capture, "'%.40s' is not a time like those above it; mend this row",
                              reader->row.cells[header->time_column]);
    if (time == NEVER)
        return capture_too_long(capture, reader->text.line - 1);
    if (reader->rows > 0 && time < reader->time)
        return csv_reject_row(
            capture,
            "time runs backwards, from %s to %s; sort the rows by time, or if they are one for "
            "each sample, delete the time column and give --rate",
            time_words(reader->time).text, time_words(time).text);
    if (header->trigger_column != NO_COLUMN)
        follow_trigger(reader);
    reader->time = time;
    return true;
}
