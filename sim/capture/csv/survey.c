/* What a CSV's headings leave open is settled by a look at its rows. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/analog.h"
#include "sim/capture/csv/csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GLANCE_ROWS = 64, SURVEY_ROWS = 4096, WORD_BITS = 64 };

struct tally {
    int64_t seen[CELL_KINDS];
    int64_t hex_words; /* of the text */
    int64_t rises;
    double last;
    bool has_fractions;
    struct histogram *histogram; /* if any cell looks like volts */
    uint64_t bits;               /* if packed: all that are ever set */
    int lowest_bit, width;       /* the same, where the heading says */
};

/* With no heading to say so, a first column that rises is the time: samples, if it is whole. */
static void look_for_time(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    struct csv_header *header = &reader->header;
    int column = header->time_column;
    if (column != NO_COLUMN && (header->time_kind != TIME_UNITS || header->unit_is_stated))
        return;
    if (column == NO_COLUMN)
        for (column = 0;
             column + 1 < header->column_count && header->headings[column].use != FOR_DATA;)
            column++;
    if (header->headings[column].volts > 0 || header->column_count == 1)
        return;

    int64_t rises = 0;
    bool whole = true;
    double before = INFINITY;
    csv_rewind(reader);
    for (double value = 0; reader->rows < GLANCE_ROWS && csv_next_row(capture); reader->rows++) {
        csv_cell(reader->row.cells[column], &value);
        rises += value > before;
        whole &= value == floor(value);
        before = value;
    }
    /* A few rows out of order are a fault, which the reading will point out. */
    if (rises >= (whole ? 2 : 1) && 4 * rises >= 3 * (reader->rows - 1)) {
        header->time_column = column;
        header->time_kind = whole ? TIME_SAMPLES : TIME_UNITS;
    }
}

/*
 * Up to 0.5, libsigrok adds up a period that it has rounded down, starting with one: 41, 82, 123 ns
 * at 24 MHz. Since then it rounds each true time down, starting with zero: 0, 41, 83, 125.
 */
static void find_sigrok_period(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    const struct csv_header *header = &reader->header;
    double per_second = header->unit_is_stated ? pow(10, 12 - header->shift) : 1;
    while (per_second < header->rate)
        per_second *= 1000;
    double period = per_second / header->rate;
    bool adds_up = true;
    csv_rewind(reader);
    for (double stamp = 0; adds_up && reader->rows < SURVEY_ROWS && csv_next_row(capture);
         reader->rows++) {
        csv_cell(reader->row.cells[header->time_column], &stamp);
        adds_up = reader->text.line_was_open ||
                  (fmod(stamp, floor(period)) == 0 && (stamp > 0 || period >= 2));
    }
    reader->sigrok.period = adds_up ? floor(period) : period;
}

/* "D7-D0" or "D8-D15", whose bit 0 is the lowest channel either way. */
static bool names_bit_range(const char *name, struct tally *tally)
{
    struct decimal from;
    struct decimal to;
    const char *rest = after_prefix(name, "D");
    if (!rest || !is_digit(*rest) || !(rest = scan_decimal(rest, &from)) ||
        !(rest = after_prefix(rest, "-D")) || !is_digit(*rest) || !scan_decimal(rest, &to) ||
        MAX(from.digits, to.digits) >= WORD_BITS)
        return false;
    tally->lowest_bit = (int)MIN(from.digits, to.digits);
    tally->width = (int)MAX(from.digits, to.digits) - tally->lowest_bit + 1;
    return true;
}

static int radix_of(const struct heading *heading, const char *first_cell, struct tally *tally)
{
    if (heading->name && names_bit_range(heading->name, tally))
        return 10;
    if (same_name(heading->unit, "Hex") || after_prefix(first_cell, "0x"))
        return 16;
    if (same_name(heading->unit, "Bin"))
        return 2;
    return same_name(heading->unit, "Dec") ? 10 : 0;
}

static void survey_word(struct tally *tally, const char *cell, int radix)
{
    uint64_t word = 0;
    bool is_word = csv_word(cell, radix, &word);
    tally->seen[is_word ? CELL_BIT : CELL_TEXT]++;
    tally->bits |= is_word ? word : 0;
}

static void survey_number(struct tally *tally, const char *cell, double volts, int64_t row)
{
    double value = 0;
    enum cell_kind kind = csv_cell(cell, &value);
    uint64_t word = 0;
    tally->seen[kind]++;
    tally->hex_words += kind == CELL_TEXT && csv_word(cell, 16, &word);
    if (kind > CELL_NUMBER)
        return;
    tally->rises += row == 0 || value > tally->last;
    tally->last = value;
    tally->has_fractions = tally->has_fractions || strpbrk(cell, ".,");
    if (!tally->histogram && (kind == CELL_NUMBER || volts > 0 || tally->has_fractions)) {
        tally->histogram = NEW(struct histogram);
        /* Until now there were only bare bits, and zeros are the ones that matter. */
        histogram_add_zeros(tally->histogram, tally->seen[CELL_BIT] - (kind == CELL_BIT));
    }
    if (tally->histogram)
        histogram_add(tally->histogram, volts > 0 ? value * volts : value);
}

/* Logic 1 sets analog and digital tables side by side, each with times of its own. */
static bool check_second_time(struct capture *capture, int column)
{
    const struct csv_reader *reader = capture->reader;
    const char *first = reader->row.cells[reader->header.time_column];
    double own = 0;
    double shared = 0;
    if (csv_cell(reader->row.cells[column], &own) > CELL_NUMBER ||
        csv_cell(first, &shared) > CELL_NUMBER || own == shared)
        return true;
    return csv_reject_row(capture,
                          "columns %d and %d hold different times; keep one table of times and "
                          "channels, or export only the digital channels",
                          reader->header.time_column + 1, column + 1);
}

/* Voltages and packed bits make the whole file worth a look. */
static void survey_cells(struct capture *capture, struct tally *tallies)
{
    struct csv_reader *reader = capture->reader;
    const struct csv_header *header = &reader->header;
    bool needs_all = false;
    csv_rewind(reader);
    for (; (needs_all || reader->rows < SURVEY_ROWS) && csv_next_row(capture); reader->rows++) {
        for (int i = 0; i < header->column_count; i++) {
            const struct heading *heading = &header->headings[i];
            const char *cell = reader->row.cells[i];
            struct column *column = &reader->columns[i];
            if (i != header->time_column && heading->use == FOR_TIME)
                check_second_time(capture, i);
            if (i == header->time_column || heading->use != FOR_DATA)
                continue;
            if (reader->rows == 0)
                column->radix = radix_of(heading, cell, &tallies[i]);
            if (column->radix)
                survey_word(&tallies[i], cell, column->radix);
            else
                survey_number(&tallies[i], cell, heading->volts, reader->rows);
            needs_all |= tallies[i].histogram || (column->radix && !tallies[i].width);
        }
    }
}

static bool holds_a_signal(const struct tally *tally, const struct heading *heading, int64_t rows)
{
    const int64_t *seen = tally->seen;
    int64_t values = seen[CELL_BIT] + seen[CELL_NUMBER];
    /* A bus or a decoder's column mixes X with numbers or text. */
    bool is_decoded =
        seen[CELL_NO_DATA] > 0 && seen[CELL_NUMBER] > seen[CELL_BIT] && !tally->has_fractions;
    bool is_counter = rows > 2 && tally->rises == rows;
    return seen[CELL_TEXT] <= values && values + seen[CELL_NO_DATA] > 0 &&
           (heading->volts > 0 || !(is_decoded || is_counter));
}

/* One stray letter among bits or voltages is a fault instead, which the reading will point out. */
static bool holds_hex(const struct tally *tally, const struct heading *heading)
{
    return tally->hex_words > 1 && tally->seen[CELL_NUMBER] > 1 && !tally->has_fractions &&
           heading->volts == 0;
}

static struct words name_of_bit(const char *name, const struct tally *tally, int index)
{
    if (tally->width > 0)
        return words_of("D%d", tally->lowest_bit + index);
    if (!name || after_prefix(name, "Data["))
        return words_of("Channel %d", index);
    return words_of("%.80s[%d]", name, index);
}

static void add_packed(struct capture *capture, int index, const struct tally *tally)
{
    struct csv_reader *reader = capture->reader;
    struct column *column = &reader->columns[index];
    column->channel_count = MAX(tally->width, 1);
    while (!tally->width && column->channel_count < WORD_BITS &&
           tally->bits >> column->channel_count)
        column->channel_count++;
    for (int i = 0; i < column->channel_count; i++)
        capture_add_channel(capture, "",
                            name_of_bit(reader->header.headings[index].name, tally, i).text);
}

static void add_column(struct capture *capture, int index, const struct tally *tally)
{
    struct csv_reader *reader = capture->reader;
    const struct heading *heading = &reader->header.headings[index];
    struct column *column = &reader->columns[index];
    column->first_channel = capture->channel_count;
    if (holds_hex(tally, heading))
        capture_note_assumption(capture, "column %d holds hexadecimal values, and is left out",
                                index + 1);
    if (holds_hex(tally, heading) || !holds_a_signal(tally, heading, reader->rows))
        return;
    if (column->radix) {
        add_packed(capture, index, tally);
        return;
    }
    int number = index - (reader->header.time_column == 0);
    if (capture_add_channel(
            capture, "", heading->name ? heading->name : words_of("Channel %d", number).text) < 0)
        return;
    column->channel_count = 1;
    /* One stray number among bits is a fault, which the reading will point out. */
    if (tally->seen[CELL_NUMBER] > 1 ||
        (heading->volts > 0 && (!heading->name || tally->has_fractions)))
        analog_set_trigger(&capture->channels[column->first_channel], tally->histogram,
                           &capture->options);
}

static bool add_channels(struct capture *capture)
{
    const struct csv_reader *reader = capture->reader;
    int count = reader->header.column_count;
    struct tally *tallies = allocate((size_t)count, sizeof *tallies);
    survey_cells(capture, tallies);
    for (int i = 0; i < count; i++) {
        if (!failed(capture->error))
            add_column(capture, i, &tallies[i]);
        free(tallies[i].histogram);
    }
    free(tallies);
    return !failed(capture->error);
}

static bool has_analog(const struct capture *capture)
{
    for (int i = 0; i < capture->channel_count; i++)
        if (capture->channels[i].analog)
            return true;
    return false;
}

/* Evenly spaced rows are samples, whatever noise their printed times carry. Else zero. */
static double rate_of_even_rows(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    picoseconds shortest = NEVER;
    picoseconds longest = 0;
    picoseconds total = 0;
    int steps = 0;
    csv_rewind(reader);
    for (picoseconds before = 0;
         reader->rows < SURVEY_ROWS && csv_next_row(capture) && csv_read_time(capture);
         before = reader->time) {
        if (reader->rows++ == 0 || reader->starts_sweep)
            continue;
        shortest = MIN(shortest, reader->time - before);
        longest = MAX(longest, reader->time - before);
        total += reader->time - before;
        steps++;
    }
    /* A spreadsheet has rounded the times, so that is all that they are good to. */
    if (shortest == 0 && has_analog(capture))
        capture->sample_period = longest;
    bool even = steps >= GLANCE_ROWS && shortest > 0 && longest - shortest < shortest / 8;
    return even && longest < SECOND ? steps / to_seconds(total) : 0;
}

/* A scope may state the rate of its converter, and save fewer points. */
static bool find_rate(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    struct csv_header *header = &reader->header;
    bool counts_samples = header->time_column == NO_COLUMN || header->time_kind == TIME_SAMPLES;
    if (counts_samples && header->increment > 0 && capture->options.rate <= 0)
        header->time_kind = TIME_SEQUENCE;
    if (header->time_kind == TIME_SEQUENCE)
        return capture_set_rate(capture, 1 / header->increment);
    if (header->time_kind == TIME_SIGROK)
        find_sigrok_period(capture);
    if (counts_samples || header->time_kind == TIME_SIGROK ||
        (header->rate > 0 && !has_analog(capture)))
        return capture_set_rate(capture, header->rate);

    double rate = rate_of_even_rows(capture);
    rate = rate > 0 ? rate : header->rate;
    return rate > 0 ? capture_set_rate(capture, rate) : capture_guess_rate(capture);
}

bool csv_survey(struct capture *capture)
{
    look_for_time(capture);
    return add_channels(capture) && find_rate(capture);
}
