/* Lines of CSV into cells, with the capture reader's way of splitting them. */
#include "sim/edit/sheet.h"

#include "sim/base/memory.h"
#include "sim/capture/csv/csv.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ROWS = 4096, MAX_SHEET_SIZE = 4 << 20, MOST_LINES_IN_ROW = 8 };

static bool is_utf8(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        int extra = (*at >= 0xC0) + (*at >= 0xE0) + (*at >= 0xF0);
        if (*at++ >= 0x80 && extra == 0)
            return false;
        for (; extra > 0; extra--)
            if (*at++ >> 6 != 2)
                return false;
    }
    return true;
}

/* Windows' Western code page is Latin-1 but for some punctuation, of which dashes matter here. */
static char *as_utf8(const char *text)
{
    if (is_utf8(text))
        return copy_text(text);
    char *result = allocate(strlen(text) + 1, 2);
    char *out = result;
    for (const uint8_t *at = (const uint8_t *)text; *at; at++) {
        bool is_dash = *at == 0x96 || *at == 0x97;
        if (*at >= 0x80 && !is_dash)
            *out++ = (char)(0xC0 | *at >> 6);
        *out++ = (char)(is_dash ? '-' : *at & (*at >= 0x80 ? 0xBF : 0x7F));
    }
    return result;
}

/* Only a quote at the start of a cell opens one: a title may well speak of 0.5" digits. */
static bool ends_in_quotes(const char *line, char separator)
{
    bool is_quoted = false;
    for (const char *at = line; *at; at++)
        if (*at == '"' && (is_quoted || at == line || at[-1] == separator || at[-1] == '"'))
            is_quoted = !is_quoted;
    return is_quoted;
}

/* A cell with a line break in it goes on in the next line. The caller frees the result. */
static char *next_row(struct text *text, char separator)
{
    const char *line = text_line(text);
    char *row = line ? copy_text(line) : NULL;
    for (int i = 1;
         row && i < MOST_LINES_IN_ROW && ends_in_quotes(row, separator) && (line = text_line(text));
         i++)
        append_text(&row, " %s", line);
    return row;
}

static void add_row(struct sheet *sheet, const struct row *split)
{
    struct sheet_row *row = APPEND(sheet->rows, sheet->row_count);
    for (int i = 0; i < split->count; i++)
        *APPEND(row->cells, row->count) = copy_text(split->cells[i]);
    sheet->column_count = MAX(sheet->column_count, split->count);
}

bool sheet_read(struct sheet *sheet, struct input *input, char separator)
{
    struct text text;
    struct row *split = NEW(struct row);
    size_t size = 0;
    *sheet = (struct sheet){0};
    text_open(&text, input);
    for (char *raw = NULL; !failed(input->error) && (raw = next_row(&text, separator));) {
        char *line = as_utf8(raw);
        size += strlen(line);
        if (size > MAX_SHEET_SIZE || sheet->row_count == MAX_ROWS ||
            !csv_split(line, separator, split))
            error_set_at(
                input->error, input->name, text.line - 1,
                "it is past the limit of %d rows, %d columns or %d MiB; is this the right file?",
                MAX_ROWS, MAX_COLUMNS, MAX_SHEET_SIZE >> 20);
        else if (split->count > 0)
            add_row(sheet, split);
        free(line);
        free(raw);
    }
    if (text.cut_short)
        error_set_at(input->error, input->name, 0, "it breaks off; copy the file again");
    text_close(&text);
    free(split);
    return !failed(input->error);
}

void sheet_free(struct sheet *sheet)
{
    for (int i = 0; i < sheet->row_count; i++) {
        for (int k = 0; k < sheet->rows[i].count; k++)
            free(sheet->rows[i].cells[k]);
        free((void *)sheet->rows[i].cells);
    }
    free(sheet->rows);
    *sheet = (struct sheet){0};
}

const char *sheet_cell(const struct sheet *sheet, int row, int column)
{
    bool is_inside =
        row >= 0 && row < sheet->row_count && column >= 0 && column < sheet->rows[row].count;
    return is_inside ? sheet->rows[row].cells[column] : "";
}
