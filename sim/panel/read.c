/* Reading rows of characters off the glass. */
#include "sim/panel/fonts.h"
#include "sim/panel/scene.h"

#include <string.h>

/* Stands for an O or a zero, until its word is known. */
enum { RING = '\1' };

static bit shows(const struct scene *scene, const struct character *character, int index)
{
    if (!character->unsure || character->unsure[index] < 0)
        return scene_shows(scene, character->bindings[index]);
    const struct shape *shape = &scene->panel->shapes[character->unsure[index]];
    bit first = scene_shows(scene, shape_binding(shape, 0));
    for (int i = 1; i < shape->candidate_count; i++)
        if (scene_shows(scene, shape_binding(shape, i)) != first)
            return BIT_UNDEFINED;
    return first;
}

static uint32_t mask_of(const struct scene *scene, const struct character *character, int first,
                        int count)
{
    uint32_t mask = 0;
    for (int i = 0; i < count; i++)
        mask |= (uint32_t)shows(scene, character, first + i) << i;
    return mask;
}

static void read_segments(struct line *text, const struct scene *scene,
                          const struct character *character)
{
    const struct segment_font *font = character->font;
    struct strokes strokes = strokes_to_read(character);
    uint32_t lit = mask_of(scene, character, 0, font->count);
    bool is_ring = !character->prefers_letters && is_plain_ring(font, lit);
    line_add(text, "%c", is_ring ? RING : segment_read(&strokes, lit));
    if (character->binding_count > font->count && shows(scene, character, font->count))
        line_add(text, ".");
}

static void read_matrix(struct line *text, const struct scene *scene,
                        const struct character *character)
{
    uint32_t columns[MAX_BINDINGS];
    int rows = character->dot_rows;
    int count = character->binding_count / rows;
    for (int column = 0; column < count; column++)
        columns[column] = mask_of(scene, character, column * rows, MIN(rows, DOT_ROWS));
    dot_read(text, character->glyphs, columns, count);
}

static void read_character(struct line *text, const struct scene *scene,
                           const struct character *character)
{
    int counts[BIT_UNDEFINED + 1] = {0};
    for (int i = 0; i < character->binding_count; i++)
        counts[shows(scene, character, i)]++;

    if (counts[BIT_UNDEFINED] > 0)
        line_add(text, "?");
    else if (character->kind == CHARACTER_SEGMENTS)
        read_segments(text, scene, character);
    else if (character->kind == CHARACTER_MATRIX)
        read_matrix(text, scene, character);
    else if (character->kind == CHARACTER_BAR)
        line_add(text, " %d ", counts[1]);
    else if (counts[1] > 0)
        line_add(text, "%s", character->reads);
}

/* A ring is an O in a word with letters, and else a zero. */
static void resolve_rings(char *text)
{
    for (char *word = text; *word; word += strspn(word, " ")) {
        char *end = word + strcspn(word, " ");
        bool has_letters = false;
        for (const char *at = word; at < end; at++)
            has_letters |= is_letter(*at);
        for (; word < end; word++)
            if (*word == RING)
                *word = has_letters ? 'O' : '0';
    }
}

struct line scene_read(const struct scene *scene, int row)
{
    struct line text = {0};
    for (int i = 0; i < scene->panel->character_count; i++)
        if (scene->panel->characters[i].row == row)
            read_character(&text, scene, &scene->panel->characters[i]);

    resolve_rings(text.text);
    size_t kept = 0;
    for (size_t i = 0; i < text.length; i++)
        if (text.text[i] != ' ' || (kept > 0 && text.text[i + 1] != ' ' && text.text[i + 1]))
            text.text[kept++] = text.text[i];
    text.text[text.length = kept] = '\0';
    return text;
}

void scene_describe(struct line *line, const struct scene *scene)
{
    for (int row = 0; row < scene->panel->row_count; row++)
        line_item(line, "%s \"%s\"", scene->panel->rows[row], scene_read(scene, row).text);
}
