/* Fitting a font to one character, which may lack strokes, or light several with one bit. */
#include "sim/panel/fonts.h"

#include <string.h>

static struct strokes strokes_of(const struct character *character, const struct binding *bindings)
{
    struct strokes strokes = {character};
    for (int i = 0; i < character->font->count; i++) {
        if (!is_bound(bindings[i]))
            continue;
        strokes.present |= 1U << i;
        for (int k = 0; k < character->font->count; k++)
            if (memcmp(&bindings[i], &bindings[k], sizeof *bindings) == 0)
                strokes.lit_with[i] |= 1U << k;
    }
    return strokes;
}

struct strokes strokes_to_read(const struct character *character)
{
    struct strokes strokes = strokes_of(character, character->bindings);
    for (int i = 0; character->unsure && i < character->font->count; i++)
        if (character->unsure[i] >= 0)
            strokes.present |= strokes.lit_with[i] = 1U << i;
    return strokes;
}

struct strokes strokes_to_light(const struct character *character, const struct pinout *pinout,
                                int duty)
{
    struct binding numbers[MAX_FONT_SEGMENTS] = {{0}};
    for (int i = 0; i < character->font->count; i++)
        numbers[i].d = binding_d_number(pinout, duty, character->bindings[i]);
    return strokes_of(character, numbers);
}

static uint32_t picture_of(const struct strokes *strokes, uint64_t mask)
{
    uint32_t lit = 0;
    for (int i = 0; i < MAX_FONT_SEGMENTS; i++)
        lit |= mask >> i & 1 ? strokes->lit_with[i] : 0;
    return lit;
}

/* The character's own case comes first, then the other, then the spare forms. */
static const struct glyph *find_glyph(const struct strokes *strokes, char character, bool must_fit)
{
    const struct glyph *best = NULL;
    for (const struct glyph *glyph = strokes->character->glyphs; glyph->character; glyph++) {
        if (lower_case(glyph->character) != lower_case(character) ||
            (must_fit && picture_of(strokes, glyph->mask) != glyph->mask))
            continue;
        if (glyph->character == character && !glyph->is_spare)
            return glyph;
        best = best ? best : glyph;
    }
    return best;
}

static uint32_t strokes_named(const struct segment_font *font, const char *names)
{
    uint32_t mask = 0;
    for (int i = 0; i < font->count; i++)
        mask |= (uint32_t)(strchr(names, font->strokes[i].name) != NULL) << i;
    return mask;
}

/* A clock's tens of hours have one bit for a, d, e and g, and a panel may list only a and g. */
static bool is_leading_two(const struct strokes *strokes, const struct glyph *glyph)
{
    const struct segment_font *font = strokes->character->font;
    return glyph->character == '2' && strokes->present == strokes_named(font, "abcg") &&
           strokes->lit_with[0] == strokes_named(font, "ag") &&
           picture_of(strokes, glyph->mask) == strokes_named(font, "abg");
}

enum showing segment_glyph(const struct strokes *strokes, char character, uint32_t *mask)
{
    const struct glyph *fitting = find_glyph(strokes, character, true);
    const struct glyph *glyph = fitting ? fitting : find_glyph(strokes, character, false);
    *mask = glyph ? (uint32_t)glyph->mask : 0;
    if (!glyph)
        return character == ' ' ? SHOWN : NOT_IN_FONT;
    return fitting || is_leading_two(strokes, glyph) ? SHOWN : SHOWN_WRONGLY;
}

/* A whole glyph beats a part of one: a half digit is all of a 1, and only a part of a 0. */
char segment_read(const struct strokes *strokes, uint32_t lit)
{
    const struct character *character = strokes->character;
    const struct glyph *whole = NULL;
    const struct glyph *part = NULL;
    if (!lit)
        return ' ';
    for (const struct glyph *glyph = character->glyphs; glyph->character; glyph++) {
        if ((glyph->mask & strokes->present) != lit ||
            (glyph->is_spare && find_glyph(strokes, glyph->character, true) != glyph))
            continue;
        if (glyph->mask != lit)
            part = part ? part : glyph;
        else if (character->prefers_letters ? is_letter(glyph->character)
                                            : is_digit(glyph->character))
            return glyph->character;
        else
            whole = whole ? whole : glyph;
    }
    whole = whole ? whole : part;
    return (char)(whole ? whole->character : '?');
}
