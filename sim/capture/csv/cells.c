/* Lines into cells, and cells into values, however a spreadsheet has dressed them. */
#include "sim/base/strings.h"
#include "sim/capture/csv/csv.h"

#include <math.h>
#include <string.h>

/* SCPI instruments write 9.9E37 for infinity. */
#define OVER_RANGE 1e30

/* Commas come late because they may be decimal marks. */
char csv_separator(const char *line)
{
    for (const char *separator = "\t;|, "; *separator; separator++) {
        bool quoted = false;
        for (const char *at = line; *at; at++) {
            quoted ^= *at == '"';
            if (*at == *separator && !quoted && at > line && at[1])
                return *separator;
        }
    }
    return ',';
}

/* Moves the inside of the quotes to the cell's start, and returns what follows them. */
static char *unquote(char *cell)
{
    char *out = cell;
    char *in = cell + 1;
    for (; *in && (in[0] != '"' || in[1] == '"'); in++) {
        in += *in == '"';
        *out++ = *in;
    }
    char *rest = in + (*in == '"');
    *out = '\0';
    return rest;
}

bool csv_split(char *line, char separator, struct row *row)
{
    row->count = 0;
    for (int column = 0; line; column++) {
        while (*line == ' ')
            line++;
        char *cell = line + (line[0] == '=' && line[1] == '"');
        bool is_quoted = *cell == '"';
        line = is_quoted ? unquote(cell) : cell;
        while (*line && *line != separator)
            line++;
        /* Most cells are bare numbers, with nothing to trim. */
        bool is_bare = !is_quoted &&
                       (line == cell || (is_digit(line[-1]) && (is_digit(*cell) || *cell == '-')));
        if (*line)
            *line++ = '\0';
        else
            line = NULL;

        if (!is_bare)
            cell = trim(cell + (*cell == '\''));
        if (column < MAX_COLUMNS)
            row->cells[column] = cell;
        if (*cell && column >= MAX_COLUMNS)
            return false;
        if (*cell)
            row->count = column + 1;
    }
    return true;
}

bool csv_is_blank(const char *line)
{
    return !is_digit(*line) && !line[strspn(line, " \t,;|\"\x1A\xC2\xA0")];
}

bool csv_is_comment(const char *line)
{
    if (is_digit(*line))
        return false;
    line += strspn(line, " \t\"");
    if (*line == ';')
        return is_letter(line[strspn(line, "; \t\"")]);
    /* A spreadsheet's "#REF!" or "#N/A" is a faulty cell, which must not pass unseen. */
    if (*line == '#')
        return !is_one_of(words_of("%.*s", (int)strcspn(line, ",;\t\""), line).text,
                          "#REF! #DIV/0! #VALUE! #NUM! #NAME? #NULL! #N/A");
    return after_prefix(line, "META ");
}

static enum cell_kind word_cell(const char *cell, double *value)
{
    *value = is_one_of(cell, "true high H");
    if (*value == 1 || is_one_of(cell, "false low L"))
        return CELL_BIT;
    if (is_one_of(cell + (*cell == '-' || *cell == '+'), "\xE2\x88\x9E inf infinity")) {
        *value = *cell == '-' ? -INFINITY : INFINITY;
        return CELL_NUMBER;
    }
    if (is_one_of(cell, "X Z NaN"))
        return CELL_NO_DATA;
    return parse_volts(cell, value) ? CELL_NUMBER : CELL_TEXT;
}

enum cell_kind csv_cell(const char *cell, double *value)
{
    struct decimal number;
    *value = *cell == '1';
    if ((cell[0] | 1) == '1' && !cell[1])
        return CELL_BIT;
    if (!parse_decimal(cell, &number))
        return *cell ? word_cell(cell, value) : CELL_EMPTY;
    *value = decimal_value(number);
    if (fabs(*value) > OVER_RANGE)
        *value = copysign(INFINITY, *value);
    return *value == 0 || *value == 1 ? CELL_BIT : CELL_NUMBER;
}

static bool parse_digits(const char *text, int radix, uint64_t *word)
{
    static const char digits[] = "0123456789abcdef";
    bool any = false;
    for (*word = 0; *(text += strspn(text, " ")); text++) {
        const char *digit = memchr(digits, lower_case(*text), (size_t)radix);
        if (!digit || *word > UINT64_MAX / (uint64_t)radix)
            return false;
        *word = *word * (uint64_t)radix + (uint64_t)(digit - digits);
        any = true;
    }
    return any;
}

bool csv_word(const char *cell, int radix, uint64_t *word)
{
    if (after_prefix(cell, "0x"))
        return parse_digits(cell + 2, 16, word);
    if (radix != 16 && after_prefix(cell, "0b"))
        return parse_digits(cell + 2, 2, word);
    if (radix != 10)
        return parse_digits(cell, radix, word);
    /* Some scopes write these like their voltages: 1.280000E+02. */
    struct decimal number;
    int64_t whole = 0;
    if (!parse_decimal(cell, &number) || !decimal_scaled(number, 0, &whole) || whole < 0)
        return false;
    *word = (uint64_t)whole;
    return decimal_value(number) == (double)whole;
}

bool csv_is_iso_time(const char *cell)
{
    int64_t seconds = 0;
    picoseconds fraction = 0;
    return parse_iso_time(cell, &seconds, &fraction);
}

bool csv_time_with_unit(const char *cell, picoseconds *time)
{
    char squeezed[64] = "";
    size_t length = 0;
    for (; *cell && length + 1 < sizeof squeezed; cell++)
        if (*cell != ' ')
            squeezed[length++] = *cell;
    return !*cell && length > 0 && lower_case(squeezed[length - 1]) == 's' &&
           parse_time(squeezed, time);
}

struct words csv_first_word(const char *name)
{
    int length = 0;
    while (is_letter(name[length]))
        length++;
    return words_of("%.*s", length, name);
}

bool csv_names_samples(const char *name)
{
    return is_one_of(csv_first_word(name).text, "sample samples samplenumber index");
}

bool csv_names_time(const char *heading)
{
    return csv_names_samples(heading) || is_one_of(heading, "t x x-axis") ||
           is_one_of(csv_first_word(heading).text, "time times timestamp sequence second seconds");
}
