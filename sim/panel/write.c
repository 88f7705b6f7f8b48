/* Writing text into a row of characters: the reverse of reading it. */
#include "sim/base/strings.h"
#include "sim/panel/fonts.h"
#include "sim/panel/scene.h"

#include <stdlib.h>
#include <string.h>

enum { DOT_PITCH = DOT_COLUMNS + 1, LONGEST_UTF8 = 4 };

struct writer {
    const struct pinout *pinout;
    int duty;
    bit *display;
    const char *text; /* what is still to be written */
    int blanks;       /* places to leave empty first; columns, on a wide matrix */
    bool scrolls;
    struct line *problem, *unshown;
    int place; /* of the character in its row, from 1 */
};

/* Segments may share a bit, so a character is cleared first and then only ever lit. */
static bool set(const struct writer *writer, struct binding binding, bit value)
{
    int d = binding_d_number(writer->pinout, writer->duty, binding);
    if (d > 0)
        writer->display[d - 1] = value;
    return d > 0;
}

static char take(struct writer *writer)
{
    if (writer->blanks > 0) {
        writer->blanks--;
        return ' ';
    }
    return (char)(*writer->text ? *writer->text++ : ' ');
}

/* Of the byte that was last taken, with any more that make up its character in UTF-8. */
static bool no_glyph(const struct writer *writer, const char *font)
{
    const char *start = writer->text - 1;
    int length = 1;
    while (length < LONGEST_UTF8 && (start[length] & 0xC0) == 0x80)
        length++;
    line_add(writer->problem,
             "the %s font has no '%.*s'; write something else, or light the segments one by one",
             font, length, start);
    return false;
}

static void cannot_show(const struct writer *writer, char character)
{
    line_item(writer->unshown, "'%c' in place %d", character, writer->place);
}

static bool write_segments(struct writer *writer, const struct character *character)
{
    const struct segment_font *font = character->font;
    char wanted = take(writer);
    uint32_t mask = 0;
    struct strokes strokes = strokes_to_light(character, writer->pinout, writer->duty);
    enum showing showing = segment_glyph(&strokes, wanted, &mask);
    if (showing == NOT_IN_FONT && !(wanted == '.' && writer->scrolls))
        return no_glyph(writer, font->type);
    if (showing == SHOWN_WRONGLY)
        cannot_show(writer, wanted);
    if (character->binding_count > font->count && writer->blanks == 0 && *writer->text == '.') {
        if (!set(writer, character->bindings[font->count], 1))
            cannot_show(writer, '.');
        writer->text++;
    }
    for (int i = 0; i < character->binding_count; i++)
        if (mask >> i & 1)
            set(writer, character->bindings[i], 1);
    return true;
}

static int columns_of(const struct character *character)
{
    return character->binding_count / character->dot_rows;
}

static bool is_strip(const struct character *character)
{
    return character->kind == CHARACTER_MATRIX && columns_of(character) > DOT_PITCH;
}

static bool write_matrix(struct writer *writer, const struct character *character)
{
    int rows = character->dot_rows;
    int column = 0;
    if (is_strip(character)) {
        column = writer->blanks;
        writer->blanks = 0;
    }
    do {
        char wanted = take(writer);
        uint32_t glyph[DOT_COLUMNS];
        if (!dot_glyph(wanted, glyph))
            return no_glyph(writer, "dot matrix");
        bool is_whole = true;
        for (int i = 0; i < DOT_COLUMNS; i++)
            for (int row = 0; column + i >= 0 && column + i < columns_of(character) && row < rows;
                 row++)
                if (glyph[i] >> row & 1)
                    is_whole &= set(writer, character->bindings[(column + i) * rows + row], 1);
        if (!is_whole)
            cannot_show(writer, wanted);
        column += DOT_PITCH;
    } while (column + (writer->scrolls ? 1 : DOT_COLUMNS) <= columns_of(character) &&
             is_strip(character));
    return true;
}

static bool write_bar(struct writer *writer, const struct character *character)
{
    char *rest = NULL;
    long height = strtol(writer->text, &rest, 10);
    if (height < 0 || height > character->binding_count) {
        line_add(writer->problem, "the bar has no such height; a bar goes from 0 to %d",
                 character->binding_count);
        return false;
    }
    writer->text = rest;
    for (int i = 0; i < height; i++)
        set(writer, character->bindings[i], 1);
    return true;
}

/* A mark is lit if the text goes on with what it reads; a legend takes its spaces with it. */
static bool write_mark(struct writer *writer, const struct character *character)
{
    struct words reads = words_of("%s", character->reads);
    bool is_word = *reads.text == ' ';
    const char *wanted = trim(reads.text);
    const char *rest =
        after_prefix(writer->text + (is_word ? strspn(writer->text, " ") : 0), wanted);
    if (rest && *wanted && writer->blanks == 0 && (!is_word || !*rest || *rest == ' ')) {
        bool is_whole = true;
        for (int i = 0; i < character->binding_count; i++)
            is_whole &= set(writer, character->bindings[i], 1);
        if (!is_whole)
            cannot_show(writer, *wanted);
        writer->text = rest + (is_word && *rest == ' ');
    }
    return true;
}

/* Records what a character needs of its bits. False if an earlier one needs the opposite. */
static bool claim_bits(const struct writer *writer, const struct character *character, bit *needed)
{
    bool agrees = true;
    if (character->kind == CHARACTER_MARK && !character->reads[strspn(character->reads, " ")])
        return true;
    for (int i = 0; i < character->binding_count; i++) {
        int d = binding_d_number(writer->pinout, writer->duty, character->bindings[i]);
        if (d <= 0)
            continue;
        agrees &= needed[d - 1] == BIT_UNDEFINED || needed[d - 1] == writer->display[d - 1];
        needed[d - 1] = writer->display[d - 1];
    }
    return agrees;
}

/* In characters, or in columns if the row is one wide matrix. */
static int row_width(const struct panel *panel, int row, int *per_character)
{
    int width = 0;
    *per_character = 1;
    for (int i = 0; i < panel->character_count; i++) {
        const struct character *character = &panel->characters[i];
        if (character->row == row && is_strip(character)) {
            *per_character = DOT_PITCH;
            return columns_of(character);
        }
        width += character->row == row && character->kind <= CHARACTER_MATRIX;
    }
    return width;
}

int panel_scroll_steps(const struct panel *panel, int row, const char *text)
{
    int per_character = 1;
    int width = row_width(panel, row, &per_character);
    return width + per_character * (int)strlen(text);
}

bool panel_write(const struct panel *panel, const struct model *model, int duty, int row,
                 const char *text, int scrolled, bit *display, struct line *problem,
                 struct line *unshown)
{
    static bool (*const writers[])(struct writer *, const struct character *) = {
        [CHARACTER_SEGMENTS] = write_segments,
        [CHARACTER_MATRIX] = write_matrix,
        [CHARACTER_BAR] = write_bar,
        [CHARACTER_MARK] = write_mark};

    struct writer writer = {&model->pinout, duty, NULL, text, 0, scrolled > 0, problem, unshown};
    writer.display = display;
    int per_character = 1;
    if (writer.scrolls)
        writer.blanks = row_width(panel, row, &per_character) - scrolled;
    for (; per_character == 1 && writer.blanks < 0; writer.blanks++)
        writer.text += *writer.text != '\0';

    bit needed[MAX_DISPLAY_BITS];
    memset(needed, BIT_UNDEFINED, sizeof needed);
    bool agrees = true;
    for (int i = 0; i < panel->character_count; i++) {
        const struct character *character = &panel->characters[i];
        if (character->row != row)
            continue;
        writer.place += character->kind != CHARACTER_MARK;
        for (int k = 0; k < character->binding_count; k++)
            set(&writer, character->bindings[k], 0);
        if (!writers[character->kind](&writer, character))
            return false;
        agrees &= claim_bits(&writer, character, needed);
    }
    if (!agrees)
        line_item(unshown, "\"%.60s\"", text);
    if (writer.scrolls || !writer.text[strspn(writer.text, " ")])
        return true;
    line_add(problem, "\"%.60s\" is left over, with no place for it in the row; shorten the text",
             writer.text);
    return false;
}
