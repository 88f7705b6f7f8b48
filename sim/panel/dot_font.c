/* The font of dot matrices. */
#include "sim/panel/fonts.h"

#include "sim/base/memory.h"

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

/* The first run of inked columns, as one number. */
static uint64_t mask_of(const uint32_t *columns, int count)
{
    uint64_t mask = 0;
    for (int i = 0; i < count && (columns[i] || !mask); i++)
        mask = mask << DOT_ROWS | columns[i];
    return mask;
}

struct glyph *dot_glyphs(void)
{
    struct glyph *glyphs = NULL;
    int count = 0;
    for (int i = 0; i < COUNT_OF(STRIPS); i++) {
        for (size_t k = 0; STRIPS[i].characters[k]; k++) {
            uint32_t columns[DOT_COLUMNS];
            columns_of(&STRIPS[i], k, columns);
            *APPEND(glyphs, count) =
                (struct glyph){STRIPS[i].characters[k], mask_of(columns, DOT_COLUMNS)};
        }
    }
    return make_room(glyphs, (size_t)count, sizeof *glyphs);
}

/* The character whose inked columns are just these, or zero. */
static char recognise(const struct glyph *glyphs, const uint32_t *columns, int count)
{
    if (count > DOT_COLUMNS)
        return '\0';
    uint64_t mask = mask_of(columns, count);
    while (glyphs->character && glyphs->mask != mask)
        glyphs++;
    return glyphs->character;
}

void dot_read(struct line *text, const struct glyph *glyphs, const uint32_t *columns, int count)
{
    for (int start = 0, end = 0; start < count; start = end) {
        while (end < count && !columns[end] == !columns[start])
            end++;
        if (!columns[start]) {
            if (end - start >= MIN(NARROWEST_SPACE, count))
                line_add(text, " ");
            continue;
        }
        char character = recognise(glyphs, columns + start, end - start);
        bool is_scrolling_off =
            count > DOT_COLUMNS && end - start < DOT_COLUMNS && (start == 0 || end == count);
        if (character || !is_scrolling_off)
            line_add(text, "%c", character ? character : '?');
    }
}
