/* Reading rows of characters off the glass. */
#include "sim/panel/fonts.h"
#include "sim/panel/scene.h"

#include <string.h>

/* On 14 or 16 segments a zero has a slash, but much firmware draws it as a plain ring. */
enum { RING = '\1' };

static uint32_t mask_of(const struct scene *scene, const struct binding *bindings, int count)
{
    uint32_t mask = 0;
    for (int i = 0; i < count; i++)
        mask |= (uint32_t)scene_shows(scene, bindings[i]) << i;
    return mask;
}

static void read_segments(struct line *text, const struct scene *scene,
                          const struct character *character)
{
    const struct segment_font *font = character->font;
    uint32_t lit = mask_of(scene, character->bindings, font->count);
    uint32_t present = 0;
    for (int i = 0; i < font->count; i++)
        present |= (uint32_t)is_bound(character->bindings[i]) << i;
    char reading = segment_read(character->glyphs, lit, present, character->prefers_letters);
    line_add(text, "%c", reading == 'O' && !character->prefers_letters ? RING : reading);
    if (character->binding_count > font->count &&
        scene_shows(scene, character->bindings[font->count]))
        line_add(text, ".");
}

static void read_matrix(struct line *text, const struct scene *scene,
                        const struct character *character)
{
    uint32_t columns[MAX_BINDINGS];
    int rows = character->dot_rows;
    int count = character->binding_count / rows;
    const struct binding *top = character->bindings;
    for (int column = 0; column < count; column++, top += rows)
        columns[column] = mask_of(scene, top, MIN(rows, DOT_ROWS));
    dot_read(text, character->glyphs, columns, count);
}

static void read_character(struct line *text, const struct scene *scene,
                           const struct character *character)
{
    int counts[BIT_UNDEFINED + 1] = {0};
    for (int i = 0; i < character->binding_count; i++)
        counts[scene_shows(scene, character->bindings[i])]++;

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
