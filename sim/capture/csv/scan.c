/*
 * The fast way through a CSV. A row nearly always reads like the one before, but for its levels
 * and the last eight digits of its nanoseconds. Any other row is left to the plain code, and
 * becomes the pattern for those that follow.
 */
#include "sim/base/digits.h"
#include "sim/base/strings.h"
#include "sim/capture/csv/csv.h"

/* After so many rows that gave no use of a pattern, the file is not of this kind. */
enum { MOST_MISSES = 1000 };

void csv_keep_line(struct csv_reader *reader, const char *line)
{
    struct row_pattern *pattern = &reader->pattern;
    size_t length = (size_t)(reader->text.at - line);
    pattern->length = pattern->kept = 0;
    reader->may_scan = reader->may_scan && ++pattern->misses < MOST_MISSES;
    if (!reader->may_scan || length > MAX_PATTERN || reader->text.line_was_open)
        return;
    /* The first byte of the line's end has given way to a zero. */
    memcpy(pattern->text, line, length);
    pattern->text[strlen(line)] = line[length - 1] == '\n' ? '\r' : '\n';
    pattern->kept = length;
    pattern->line = line;
}

/* Seconds with nine decimals, or with only zeros after those. */
static bool learn_time(struct csv_reader *reader, char *fixed)
{
    const struct csv_header *header = &reader->header;
    struct row_pattern *pattern = &reader->pattern;
    const char *cell = reader->row.cells[header->time_column];
    const char *mark = strpbrk(cell, ".,");
    bool in_seconds = header->time_kind == TIME_UNITS && header->shift == 12;
    if (!(in_seconds || header->time_kind == TIME_ISO) || !mark ||
        strspn(mark + 1, "0123456789") <= WORD_SIZE ||
        MAX(reader->time, -reader->time) > TIME_LIMIT - 3 * SECOND)
        return false;
    const char *digits = mark + 2;
    char after = digits[WORD_SIZE + strspn(digits + WORD_SIZE, "0")];
    if (is_digit(after) || lower_case(after) == 'e')
        return false;
    pattern->digits_at = (size_t)(digits - pattern->line);
    pattern->digit_weight = *cell == '-' ? -NANOSECOND : NANOSECOND;
    memset(fixed + pattern->digits_at, 0, WORD_SIZE);
    return is_digit(*cell) || *cell == '-';
}

/* With no time column, only rows that change nothing are taken, so there are no taps. */
static void learn_level(struct capture *capture, int index, char *fixed)
{
    struct csv_reader *reader = capture->reader;
    struct row_pattern *pattern = &reader->pattern;
    const struct column *column = &reader->columns[index];
    const char *cell = reader->row.cells[index];
    if (column->channel_count != 1 || column->radix || (cell[0] | 1) != '1' || cell[1])
        return;
    bool wanted = capture->channels[column->first_channel].wanted;
    int at = (int)(cell - pattern->line);
    if (wanted && reader->header.time_column == NO_COLUMN)
        return;
    fixed[at] = ~('0' ^ '1');
    if (wanted)
        pattern->taps[pattern->tap_count++] = (struct pattern_tap){at, column->first_channel};
}

void csv_learn_pattern(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    struct row_pattern *pattern = &reader->pattern;
    char *fixed = pattern->fixed;
    /* Unquoting moves cells from their places. */
    if (pattern->kept == 0 || memchr(pattern->text, '"', pattern->kept))
        return;
    memset(fixed, 0, MAX_PATTERN);
    memset(fixed, ~0, pattern->kept);
    if (reader->header.time_column != NO_COLUMN && !learn_time(reader, fixed))
        return;
    pattern->tap_count = 0;
    for (int i = 0; i < reader->header.column_count; i++)
        learn_level(capture, i, fixed);
    pattern->length = pattern->kept;
}

/* The zeros after the text fit no pattern, so no loop needs a test for its end. */
static inline bool fits(const struct row_pattern *pattern, const char *row)
{
    for (size_t at = 0; at < pattern->length; at += WORD_SIZE)
        if ((load_word(row + at) ^ load_word(pattern->text + at)) & load_word(pattern->fixed + at))
            return false;
    return true;
}

static void move_on(struct csv_reader *reader, int64_t rows)
{
    reader->text.at += (size_t)rows * reader->pattern.length;
    reader->text.line += rows;
    reader->rows += rows;
    if (rows > 0)
        reader->pattern.misses = 0;
}

static void skip_repeats(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    int64_t rows = 0;
    for (const char *row = reader->text.at; fits(&reader->pattern, row);
         row += reader->pattern.length)
        rows++;
    /* The last is left for the plain code, which keeps the time. */
    move_on(reader, MAX(rows - 1, 0));
}

static size_t take_changes(struct csv_reader *reader, struct edge *restrict edges, size_t count)
{
    const struct row_pattern *pattern = &reader->pattern;
    const picoseconds weight = pattern->digit_weight;
    picoseconds time = reader->time;
    const char *before = pattern->text;
    const picoseconds base =
        time - weight * (picoseconds)value_of_digits(load_digits(before + pattern->digits_at));
    int64_t rows = 0;
    for (const char *row = reader->text.at; count < EDGE_BATCH && fits(pattern, row);
         before = row, row += pattern->length, rows++) {
        uint64_t digits = load_digits(row + pattern->digits_at);
        picoseconds next = base + weight * (picoseconds)value_of_digits(digits);
        if (!all_are_digits(digits) || next <= time)
            break;
        time = next;
        /* Which levels change is as good as random, so each is written and only some are kept. */
        for (const struct pattern_tap *tap = pattern->taps;
             tap < pattern->taps + pattern->tap_count; tap++) {
            edges[count] = (struct edge){time, tap->channel, row[tap->at] & 1};
            count += (row[tap->at] ^ before[tap->at]) & 1;
        }
    }
    memmove(reader->pattern.text, before, pattern->length);
    reader->time = time;
    move_on(reader, rows);
    return count;
}

size_t csv_scan(struct capture *capture, struct edge *edges, size_t count)
{
    struct csv_reader *reader = capture->reader;
    const struct row_pattern *pattern = &reader->pattern;
    if (pattern->length == 0)
        return count;
    if (reader->header.time_column == NO_COLUMN) {
        skip_repeats(capture);
        return count;
    }
    size_t first = count;
    count = take_changes(reader, edges, count);
    capture->end = reader->time;
    for (int i = 0; i < pattern->tap_count; i++)
        reader->traces[pattern->taps[i].channel].level = pattern->text[pattern->taps[i].at] & 1;
    for (size_t i = count; i > first && edges[i - 1].time == reader->time; i--)
        reader->traces[edges[i - 1].channel].changed = reader->time;
    return count;
}
