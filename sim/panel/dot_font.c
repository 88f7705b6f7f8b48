#include "sim/panel/fonts.h"

#include <string.h>

/* Narrow glyphs side by side leave five blank columns; a space leaves more. */
enum { NARROWEST_SPACE = 6 };

// clang-format off
static const struct strip {
    const char *characters;
    const char *rows[DOT_ROWS];
} STRIPS[] = {
    {"0123456789ABCD", {
        ".###. ..#.. .###. ####. #..#. ##### .###. ##### .###. .###. .###. ####. .###. ####.",
        "#...# .##.. #...# ....# #..#. #.... #.... ....# #...# #...# #...# #...# #...# #...#",
        "#..## #.#.. ....# ....# #..#. ####. #.... ...#. #...# #...# #...# #...# #.... #...#",
        "#.#.# ..#.. ..##. .###. ##### ....# ####. ..#.. .###. .#### ##### ####. #.... #...#",
        "##..# ..#.. .#... ....# ...#. ....# #...# ..#.. #...# ....# #...# #...# #.... #...#",
        "#...# ..#.. #.... ....# ...#. #...# #...# ..#.. #...# ....# #...# #...# #...# #...#",
        ".###. ##### ##### ####. ...#. .###. .###. ..#.. .###. .###. #...# ####. .###. ####."}},
    {"EFGHIJKLMNOPQR", {
        "##### ##### .###. #...# .###. ....# #...# #.... #...# #...# .###. ####. .###. ####.",
        "#.... #.... #...# #...# ..#.. ....# #..#. #.... ##.## ##..# #...# #...# #...# #...#",
        "#.... #.... #.... #...# ..#.. ....# #.#.. #.... #.#.# #.#.# #...# #...# #...# #...#",
        "####. ####. #..## ##### ..#.. ....# ##... #.... #.#.# #..## #...# ####. #...# ####.",
        "#.... #.... #...# #...# ..#.. ....# #.#.. #.... #...# #...# #...# #.... #.#.# #..#.",
        "#.... #.... #...# #...# ..#.. #...# #..#. #.... #...# #...# #...# #.... #..#. #...#",
        "##### #.... .###. #...# .###. .###. #...# ##### #...# #...# .###. #.... .##.# #...#"}},
    {"STUVWXYZ.,:!\?-", {
        ".###. ##### #...# #...# #...# #...# #...# ##### ..... ..... ..... ..#.. .###. .....",
        "#...# ..#.. #...# #...# #...# #...# #...# ....# ..... ..... .##.. ..#.. #...# .....",
        "#.... ..#.. #...# #...# #...# .#.#. .#.#. ...#. ..... ..... .##.. ..#.. ....# .....",
        ".###. ..#.. #...# #...# #.#.# ..#.. ..#.. ..#.. ..... ..... ..... ..#.. ..##. #####",
        "....# ..#.. #...# .#.#. #.#.# .#.#. ..#.. .#... ..... .##.. .##.. ..#.. ..#.. .....",
        "#...# ..#.. #...# .#.#. ##.## #...# ..#.. #.... .##.. ..#.. .##.. ..... ..... .....",
        ".###. ..#.. .###. ..#.. #...# #...# ..#.. ##### .##.. .#... ..... ..#.. ..#.. ....."}},
    {"+=/*()<>%'_#&$", {
        "..... ..... ....# ..... ...#. .#... ...#. .#... ##..# ..#.. ..... .#.#. .#... ..#..",
        "..#.. ..... ....# #.#.# ..#.. ..#.. ..#.. ..#.. ##..# ..#.. ..... .#.#. #.#.. .####",
        "..#.. ##### ...#. .###. .#... ...#. .#... ...#. ...#. .#... ..... ##### #.#.. #.#..",
        "##### ..... ..#.. ##### .#... ...#. #.... ....# ..#.. ..... ..... .#.#. .#... .###.",
        "..#.. ##### .#... .###. .#... ...#. .#... ...#. .#... ..... ..... ##### #.#.# ..#.#",
        "..#.. ..... #.... #.#.# ..#.. ..#.. ..#.. ..#.. #..## ..... ..... .#.#. #..#. ####.",
        "..... ..... #.... ..... ...#. .#... ...#. .#... #..## ..... ##### .#.#. .##.# ..#.."}},
};
// clang-format on

static void columns_of(const struct strip *strip, size_t index, uint32_t columns[DOT_COLUMNS])
{
    for (size_t column = 0; column < DOT_COLUMNS; column++) {
        columns[column] = 0;
        for (int row = 0; row < DOT_ROWS; row++)
            if (strip->rows[row][index * (DOT_COLUMNS + 1) + column] == '#')
                columns[column] |= 1U << row;
    }
}

bool dot_glyph(char character, uint32_t columns[DOT_COLUMNS])
{
    for (int i = 0; i < COUNT_OF(STRIPS); i++) {
        for (size_t k = 0; STRIPS[i].characters[k]; k++) {
            if (lower_case(STRIPS[i].characters[k]) == lower_case(character)) {
                columns_of(&STRIPS[i], k, columns);
                return true;
            }
        }
    }
    memset(columns, 0, DOT_COLUMNS * sizeof *columns);
    return character == ' ';
}

/* The character whose inked columns are just these, or zero. */
static char recognise(const uint32_t *columns, int count)
{
    for (int i = 0; i < COUNT_OF(STRIPS) && count <= DOT_COLUMNS; i++) {
        for (size_t k = 0; STRIPS[i].characters[k]; k++) {
            uint32_t glyph[DOT_COLUMNS + 1] = {0};
            columns_of(&STRIPS[i], k, glyph);
            int first = 0;
            while (first < DOT_COLUMNS && !glyph[first])
                first++;
            if (first + count <= DOT_COLUMNS && !glyph[first + count] &&
                memcmp(glyph + first, columns, (size_t)count * sizeof *columns) == 0)
                return STRIPS[i].characters[k];
        }
    }
    return '\0';
}

void dot_read(struct line *text, const uint32_t *columns, int count)
{
    for (int start = 0, end = 0; start < count; start = end) {
        while (end < count && !columns[end] == !columns[start])
            end++;
        if (!columns[start]) {
            if (end - start >= MIN(NARROWEST_SPACE, count))
                line_add(text, " ");
            continue;
        }
        char character = recognise(columns + start, end - start);
        bool is_scrolling_off =
            count > DOT_COLUMNS && end - start < DOT_COLUMNS && (start == 0 || end == count);
        if (character || !is_scrolling_off)
            line_add(text, "%c", character ? character : '?');
    }
}
