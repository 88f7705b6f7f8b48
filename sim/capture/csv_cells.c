/* Lines into cells, and cells into values, however a spreadsheet has dressed them. */
#include "sim/base/strings.h"
#include "sim/capture/csv.h"

#include <string.h>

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
        line = *cell == '"' ? unquote(cell) : cell;
        while (*line && *line != separator)
            line++;
        if (*line)
            *line++ = '\0';
        else
            line = NULL;

        if (!cell[0] || cell[1] || !is_digit(cell[0]))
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
    return *line == '#' || after_prefix(line, "META ");
}

enum cell_kind csv_cell(const char *cell, double *value)
{
    struct decimal number;
    *value = *cell == '1';
    if ((cell[0] | 1) == '1' && !cell[1])
        return CELL_BIT;
    if (parse_decimal(cell, &number)) {
        *value = decimal_value(number);
        return *value == 0 || *value == 1 ? CELL_BIT : CELL_NUMBER;
    }
    if (!*cell)
        return CELL_EMPTY;
    *value = is_one_of(cell, "true high H");
    if (*value == 1 || is_one_of(cell, "false low L"))
        return CELL_BIT;
    return is_one_of(cell, "X Z") ? CELL_NO_DATA : CELL_TEXT;
}
