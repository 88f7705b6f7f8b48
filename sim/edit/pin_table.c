/*
 * Finds the table in a sheet by its headings of commons. Each separator is tried both ways round,
 * and the reading that gives the most cells wins. Long tables come in blocks, which all count.
 */
#include "sim/edit/pin_table.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/edit/sheet.h"

#include <stdlib.h>
#include <string.h>

#define SEPARATORS ",;\t| "
#define BLANKS "- -- --- ---- \u2013 \u2014 \u2014\u2014 / \\ NC N.C. N/C N/A"
#define DRIVER_HEADINGS "s seg segment segments output driver chip name"
#define DIGITS "0123456789"

enum { NO_NUMBER = -1, MOST_COMMONS = 32, MOST_DIGITS = 4, MOST_LETTERS = 10 };

/* One way to read a sheet. The commons head its columns. */
struct reading {
    const struct sheet *sheet;
    bool is_turned;
    int rows, columns;
    struct pin_table table;
    bool has_glass_pins; /* numbered as on the glass, and not as the driver's outputs */
    struct examples pinless;
};

/* A run of headings in which no common comes twice, and the rows under it. */
struct block {
    int heading, end;      /* rows */
    int from, first, last; /* columns: where its pins may be, and its commons */
    int pins;
};

static const char *cell_at(const struct reading *reading, int row, int column)
{
    return reading->is_turned ? sheet_cell(reading->sheet, column, row)
                              : sheet_cell(reading->sheet, row, column);
}

/* "COM1", "COM 1" or "COM4/S129". A spreadsheet may have made "12.0" of a bare number. */
static int number_after(const char *cell, const char *prefix)
{
    const char *digits = after_prefix(cell, prefix);
    if (digits && *prefix)
        digits += strspn(digits, " _.-#");
    size_t length = digits ? strspn(digits, DIGITS) : 0;
    if (length == 0 || length > MOST_DIGITS)
        return NO_NUMBER;
    const char *rest = digits + length;
    bool is_whole = !*rest || (*prefix ? strchr("/_ (", *rest) != NULL
                                       : strchr(".,", *rest) && !rest[1 + strspn(rest + 1, "0")]);
    return is_whole ? (int)strtol(digits, NULL, 10) : NO_NUMBER;
}

/* "COMA" or "COM A" is the first. The letters stop short of words such as COMM and COMP. */
static int letter_after(const char *cell, const char *prefix)
{
    const char *rest = after_prefix(cell, prefix);
    const char *letter = rest ? rest + strspn(rest, " _.-") : "";
    int number = lower_case(*letter) - 'a' + 1;
    return number > 0 && number <= MOST_LETTERS && !letter[1] ? number : NO_NUMBER;
}

static int common_of(const char *cell)
{
    static const char *const prefixes[] = {"COM", "COMMON", "BP"};
    int number = NO_NUMBER;
    for (int i = 0; i < COUNT_OF(prefixes) && number == NO_NUMBER; i++)
        number = MAX(number_after(cell, prefixes[i]), letter_after(cell, prefixes[i]));
    return number < MOST_COMMONS ? number : NO_NUMBER;
}

/* "S5", "SEG5", "S1/P1" or "COM4/S129". */
static int output_of(const char *cell)
{
    const char *second = strchr(cell, '/');
    return MAX(MAX(number_after(cell, "S"), number_after(cell, "SEG")),
               second ? number_after(second + 1, "S") : NO_NUMBER);
}

static int glass_pin_of(const char *cell)
{
    return MAX(number_after(cell, ""), number_after(cell, "PIN"));
}

/* A pin that is a common has that in its own column, so one alone makes no heading. */
static bool is_heading(const struct reading *reading, int row)
{
    int first = NO_NUMBER;
    for (int column = 0; column < reading->columns; column++) {
        int common = common_of(cell_at(reading, row, column));
        if (common != NO_NUMBER && first != NO_NUMBER && common != first)
            return true;
        first = MAX(first, common);
    }
    return false;
}

static int count_in_column(const struct reading *reading, const struct block *block, int column,
                           int (*number_of)(const char *))
{
    int count = 0;
    for (int row = block->heading + 1; row < block->end; row++)
        count += number_of(cell_at(reading, row, column)) != NO_NUMBER;
    return count;
}

/* The driver's own outputs are best, then a column of numbers under "PIN", then any numbers. */
static int merit_of(const struct reading *reading, const struct block *block, int column)
{
    const char *heading = cell_at(reading, block->heading, column);
    bool names_outputs = is_one_of(heading, DRIVER_HEADINGS);
    bool names_pins = after_word(heading, "pin") != NULL;
    int numbers = count_in_column(reading, block, column, glass_pin_of);
    int outputs = count_in_column(reading, block, column, output_of);
    if (common_of(heading) != NO_NUMBER || (column > block->first && !names_outputs && !names_pins))
        return 0;
    if (outputs > numbers || (names_outputs && numbers > 0))
        return 3;
    return numbers > 0 ? 1 + names_pins : 0;
}

static void find_pins(const struct reading *reading, struct block *block, bool is_last)
{
    int best = 0;
    block->pins = NO_NUMBER;
    for (int column = block->from; column < (is_last ? reading->columns : block->first); column++) {
        int merit = merit_of(reading, block, column);
        if (merit > best) {
            best = merit;
            block->pins = column;
        }
    }
}

static void read_row(struct reading *reading, const struct block *block, int row)
{
    const char *pin = cell_at(reading, row, block->pins);
    int segment = MAX(output_of(pin), glass_pin_of(pin));
    for (int column = block->first; column <= block->last; column++) {
        int common = common_of(cell_at(reading, block->heading, column));
        const char *name = cell_at(reading, row, column);
        if (common == NO_NUMBER || !*name || is_one_of(name, BLANKS) || same_name(name, "COM") ||
            common_of(name) != NO_NUMBER)
            continue;
        if (segment == NO_NUMBER) {
            add_example(&reading->pinless, words_of("'%.30s'", name));
            continue;
        }
        *APPEND(reading->table.cells, reading->table.count) =
            (struct pin_cell){copy_text(name), {0, segment, common}};
        reading->has_glass_pins |=
            output_of(pin) == NO_NUMBER &&
            !is_one_of(cell_at(reading, block->heading, block->pins), DRIVER_HEADINGS);
    }
}

static void read_block(struct reading *reading, struct block *block, bool is_last)
{
    find_pins(reading, block, is_last);
    for (int row = block->heading + 1; row < block->end; row++)
        read_row(reading, block, row);
}

static void read_blocks(struct reading *reading, int heading, int end)
{
    struct block block = {heading, end};
    uint32_t seen = 0;
    for (int column = 0; column < reading->columns; column++) {
        int common = common_of(cell_at(reading, heading, column));
        if (common == NO_NUMBER)
            continue;
        if (seen >> common & 1) {
            read_block(reading, &block, false);
            block.from = block.last + 1;
            seen = 0;
        }
        block.first = seen ? block.first : column;
        block.last = column;
        seen |= UINT32_C(1) << common;
    }
    read_block(reading, &block, true);
}

static struct reading read_sheet(const struct sheet *sheet, bool is_turned)
{
    struct reading reading = {sheet, is_turned, is_turned ? sheet->column_count : sheet->row_count,
                              is_turned ? sheet->row_count : sheet->column_count};
    int heading = NO_NUMBER;
    for (int row = 0; row <= reading.rows; row++) {
        if (row < reading.rows && !is_heading(&reading, row))
            continue;
        if (heading != NO_NUMBER)
            read_blocks(&reading, heading, row);
        heading = row;
    }
    return reading;
}

static void tell_numbering(struct reading *reading, const char *file, struct remarks *told)
{
    struct pin_table *table = &reading->table;
    bool has_segment_zero = false;
    bool has_common_zero = false;
    for (int i = 0; i < table->count; i++) {
        has_segment_zero |= table->cells[i].binding.segment == 0;
        has_common_zero |= table->cells[i].binding.common == 0;
    }
    for (int i = 0; i < table->count; i++) {
        table->cells[i].binding.segment += has_segment_zero;
        table->cells[i].binding.common += has_common_zero;
    }
    int first = table->cells[0].binding.segment;
    if (has_common_zero)
        add_remark(told, NOTE, "table-counting",
                   "%.60s: its commons count from 0, so its COM0 is the driver's COM1", file);
    if (reading->has_glass_pins || has_segment_zero || has_common_zero)
        add_remark(
            told, NOTE, "table-counting",
            "%.60s: its pin %d is taken to be wired to S%d, and so on in order; if the board "
            "differs, write the driver's outputs, such as S1, in place of the pins",
            file, first - has_segment_zero, first);
    if (reading->pinless.count)
        add_remark(told, WARNING, "table-cell",
                   "%.60s: these cells have no pin, and are left out: %s", file,
                   examples_line(&reading->pinless).text);
}

bool pin_table_read(struct pin_table *table, struct input *input, struct remarks *told)
{
    struct reading best = {0};
    for (const char *separator = SEPARATORS; *separator && !failed(input->error); separator++) {
        struct sheet sheet;
        if (*separator == ' ' && best.table.count > 0)
            break;
        bool is_read = sheet_read(&sheet, input, *separator);
        for (int turns = 0; is_read && turns < 2; turns++) {
            struct reading reading = read_sheet(&sheet, turns);
            pin_table_free(reading.table.count > best.table.count ? &best.table : &reading.table);
            best = reading.table.count > 0 ? reading : best;
        }
        sheet_free(&sheet);
    }
    if (best.table.count > 0)
        tell_numbering(&best, base_name(input->name), told);
    else
        error_set_at(
            input->error, input->name, 0,
            "there is no pin table in it; it needs the headings PIN, COM1, COM2 and so on, "
            "across or down, with a shape's name in each cell");
    *table = best.table;
    return !failed(input->error);
}

void pin_table_free(struct pin_table *table)
{
    for (int i = 0; i < table->count; i++)
        free(table->cells[i].name);
    free(table->cells);
    *table = (struct pin_table){0};
}
