/* Turning a panel's characters into cells, with the fonts that they need. */
#include "sim/driver/rows.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/driver/names.h"
#include "sim/panel/fonts.h"

#include <stdlib.h>
#include <string.h>

enum { FONT_SIZE = 'z' - ' ' + 1, GLYPHS_PER_LINE = 6, LONGEST_HEIGHT = 5 };

struct font {
    uint32_t masks[FONT_SIZE]; /* from the space on */
    int start;                 /* in GLYPHS */
};

struct cells {
    struct image *image;
    struct line row; /* its name, for comments */
    int count;
    int largest;     /* of the figures in the cells */
    int text_length; /* the most that the row can take */
    struct font *fonts;
    int font_count, glyph_count;
    char **texts;
    int text_count;
};

static bool shares_bits(const int *numbers, int count)
{
    for (int i = 0; i < count; i++)
        for (int k = 0; k < i; k++)
            if (numbers[i] && numbers[i] == numbers[k])
                return true;
    return false;
}

/* `count` is in columns of `height` bits. */
static void add_cell(struct cells *cells, const char *kind, const struct binding *bindings,
                     int count, int height, int detail)
{
    struct image *image = cells->image;
    int numbers[MAX_BINDINGS] = {0};
    for (int i = 0; i < count * height; i++)
        numbers[i] = binding_d(image, bindings[i]);
    if (shares_bits(numbers, count * height))
        FILL(image->blanks, "shares_bits", "yes");
    struct words first = add_bits(image, numbers, count * height, cells->row.text);
    FILL(image->blanks, "cells", "    {%s, %s, %d, %d}, /* %s */\n", first.text, kind, count,
         detail, cells->row.text);
    cells->count++;
    cells->largest = MAX(MAX(cells->largest, cells->count), MAX(count, detail));
}

/* Small letters go first, since the driver takes the first glyph of either case. */
static int write_font(struct blanks *blanks, const struct font *font, const char *type)
{
    int count = 0;
    FILL(blanks, "fonts", "    /* %s */", type);
    for (int i = 0; i < FONT_SIZE; i++) {
        int c = ' ' + ('a' - ' ' + i) % FONT_SIZE;
        uint32_t mask = font->masks[c - ' '];
        if (mask && (c < 'a' || mask != font->masks[c - 'a' + 'A' - ' ']))
            FILL(blanks, "fonts", "%s{'%s%c', 0x%04X},", count++ % GLYPHS_PER_LINE ? " " : "\n    ",
                 c == '\'' || c == '\\' ? "\\" : "", c, (unsigned)mask);
    }
    FILL(blanks, "fonts", "\n    {0, 0},\n");
    return count + 1;
}

/* Characters with the same glyphs share a font. */
static int font_start(struct cells *cells, const struct character *character)
{
    struct font font = {.start = cells->glyph_count};
    const struct encoder *encoder = cells->image->encoder;
    struct strokes strokes =
        strokes_to_light(character, &encoder->model->pinout, encoder_duty(encoder));
    for (int i = 0; i < FONT_SIZE; i++)
        if (segment_glyph(&strokes, (char)(' ' + i), &font.masks[i]) != SHOWN)
            font.masks[i] = 0;
    for (int i = 0; i < cells->font_count; i++)
        if (memcmp(cells->fonts[i].masks, font.masks, sizeof font.masks) == 0)
            return cells->fonts[i].start;
    *APPEND(cells->fonts, cells->font_count) = font;
    cells->glyph_count += write_font(cells->image->blanks, &font, character->font->type);
    return font.start;
}

static void write_dots(struct blanks *blanks)
{
    FILL(blanks, "dot_columns", "%d", DOT_COLUMNS);
    for (int c = ' '; c <= '_'; c++) {
        uint32_t columns[DOT_COLUMNS];
        dot_glyph((char)c, columns);
        for (int i = 0; i < DOT_COLUMNS; i++)
            FILL(blanks, "dots", "%s0x%02X", i ? ", " : "    {", (unsigned)columns[i]);
        FILL(blanks, "dots", "}, /* '%c' */\n", c);
    }
}

/* Where it starts in TEXTS, which holds each once, in capitals. */
static int text_offset(struct cells *cells, const char *text)
{
    int offset = 0;
    for (int i = 0; i < cells->text_count; i++) {
        if (same_name(cells->texts[i], text))
            return offset;
        offset += (int)strlen(cells->texts[i]) + 1;
    }
    *APPEND(cells->texts, cells->text_count) = copy_text(text);
    FILL(cells->image->blanks, "texts", "    ");
    for (const char *at = text; *at; at++)
        FILL(cells->image->blanks, "texts", "0x%02X, ",
             (unsigned char)in_capitals((char[]){*at, '\0'}).text[0]);
    FILL(cells->image->blanks, "texts", "0, /* \"%s\" */\n", comment_text(text).text);
    return offset;
}

static void add_mark(struct cells *cells, const struct binding *bindings, int count,
                     const char *reads)
{
    char *copy = copy_text(reads);
    bool is_word = *reads == ' ';
    const char *text = trim(copy);
    add_cell(cells, is_word ? "WORD" : "MARK", bindings, count, 1, text_offset(cells, text));
    cells->text_length += (int)strlen(text) + is_word;
    FILL(cells->image->blanks, "skips_spaces", "yes");
    free(copy);
}

static void add_segments(struct cells *cells, const struct character *character)
{
    int strokes = character->font->count;
    add_cell(cells, "SEGMENTS", character->bindings, strokes, 1, font_start(cells, character));
    cells->text_length++;
    if (character->binding_count > strokes)
        add_mark(cells, &character->bindings[strokes], 1, ".");
}

static void add_matrix(struct cells *cells, const struct character *character)
{
    struct blanks *blanks = cells->image->blanks;
    if (!*blank_text(blanks, "dots"))
        write_dots(blanks);
    int columns = character->binding_count / character->dot_rows;
    add_cell(cells, "MATRIX", character->bindings, columns, character->dot_rows,
             character->dot_rows);
    cells->text_length += columns / (DOT_COLUMNS + 1) + 1;
}

static void add_character(struct cells *cells, const struct character *character)
{
    struct blanks *blanks = cells->image->blanks;
    if (character->kind == CHARACTER_SEGMENTS) {
        add_segments(cells, character);
    } else if (character->kind == CHARACTER_MATRIX) {
        add_matrix(cells, character);
    } else if (character->kind == CHARACTER_MARK) {
        add_mark(cells, character->bindings, character->binding_count, character->reads);
    } else {
        add_cell(cells, "BAR", character->bindings, character->binding_count, 1, 0);
        cells->text_length += LONGEST_HEIGHT;
        FILL(blanks, "has_bars", "yes");
        FILL(blanks, "skips_spaces", "yes");
    }
    if (character->kind != CHARACTER_BAR)
        FILL(blanks, "folds_case", "yes");
}

void add_rows(struct image *image, const struct panel *panel)
{
    struct cells cells = {image};
    int longest = 0;
    for (int row = 0; row < panel->row_count; row++) {
        FILL(image->blanks, "rows", "%d, ", cells.count);
        cells.row = comment_text(panel->rows[row]);
        cells.text_length = 0;
        for (int i = 0; i < panel->character_count; i++)
            if (panel->characters[i].row == row)
                add_character(&cells, &panel->characters[i]);
        longest = MAX(longest, cells.text_length);
    }
    FILL(image->blanks, "rows", "%d", cells.count);
    FILL(image->blanks, "row_count", "%d", panel->row_count);
    FILL(image->blanks, "text_size", "%d", longest + 1);
    FILL(image->blanks, "length_bits", "%d", MAX(longest, panel->row_count) > UINT8_MAX ? 16 : 8);
    if (cells.largest > UINT8_MAX)
        FILL(image->blanks, "is_large", "yes");
    for (int i = 0; i < cells.text_count; i++)
        free(cells.texts[i]);
    free((void *)cells.texts);
    free(cells.fonts);
}
