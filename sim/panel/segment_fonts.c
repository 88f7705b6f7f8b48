/* The strokes and the fonts of 7-, 14- and 16-segment characters. */
#include "sim/panel/fonts.h"

#include "sim/base/memory.h"

#include <math.h>
#include <string.h>

/*
 *    1--a--2--A--3      In the 7- and 14-segment fonts, a and d span the whole width;
 *    | \   |   / |      in the 7-segment font, g does too.
 *    f  h  i  j  b
 *    |   \ | /   |
 *    4--g--5--G--6
 *    |   / | \   |
 *    e  k  l  m  c
 *    | /   |   \ |
 *    7--d--8--D--9
 */
// clang-format off
static const struct stroke SEVEN[] = {
    {'a', 1, 3}, {'b', 3, 6}, {'c', 6, 9}, {'d', 7, 9}, {'e', 4, 7}, {'f', 1, 4}, {'g', 4, 6}};

static const struct stroke FOURTEEN[] = {
    {'a', 1, 3}, {'b', 3, 6}, {'c', 6, 9}, {'d', 7, 9}, {'e', 4, 7}, {'f', 1, 4}, {'g', 4, 5},
    {'G', 5, 6}, {'h', 1, 5}, {'i', 2, 5}, {'j', 3, 5}, {'k', 7, 5}, {'l', 5, 8}, {'m', 9, 5}};

static const struct stroke SIXTEEN[] = {
    {'a', 1, 2}, {'A', 2, 3}, {'b', 3, 6}, {'c', 6, 9}, {'d', 7, 8}, {'D', 8, 9}, {'e', 4, 7},
    {'f', 1, 4}, {'g', 4, 5}, {'G', 5, 6}, {'h', 1, 5}, {'i', 2, 5}, {'j', 3, 5}, {'k', 7, 5},
    {'l', 5, 8}, {'m', 9, 5}};

static const char SEVEN_GLYPHS[] =
    "0abcdef 1bc 2abdeg 3abcdg 4bcfg 5acdfg 6acdefg 7abc 8abcdefg 9abcdfg 7abcf 9abcfg "
    "-g _d =dg Aabcefg bcdefg Cadef cdeg dbcdeg Eadefg Faefg Gacdef Hbcefg hcefg Ief ic Jbcde "
    "Jbcd Ldef Nabcef nceg Oabcdef ocdeg Pabefg reg Sacdfg tdefg Ubcdef ucde ybcdfg";

static const char STARBURST_GLYPHS[] =
    "0aAbcdDefjk 1bc 2aAbdDegG 3aAbcdDgG 4bcfgG 5aAcdDfgG 6aAcdDefgG 7aAbc 8aAbcdDefgG "
    "9aAbcdDfgG 1bcj 3aAbcdDG 7aAbcf 7aAjl 7aAjk -gG +gGil *gGhijklm /jk \\hm <jm >hk =dDgG _dD "
    "'i ?aAbGl AaAbcefgG BaAbcdDGil BaAbcdDgGil CaAdDef DaAbcdDil EaAdDefg EaAdDefgG FaAefg "
    "FaAefgG GaAcdDefG HbcefgG IaAdDil Iil JbcdDe Kefgjm LdDef Mbcefhj Nbcefhm OaAbcdDef "
    "PaAbefgG QaAbcdDefm RaAbefgGm SaAcdDGh SaAcdDfgG TaAil UbcdDef Vefjk Wbcefkm Xhjkm Yhjl "
    "ZaAdDjk";

static const char SEVEN_SPARES[] = "1ef 6cdefg Ibc";

/* Without diagonals, or with a middle or a centre in one piece. Small letters are as on 7. */
static const char STARBURST_SPARES[] =
    "0aAbcdDef 1il 6cdDefgG 9aAbcfgG bcdDefgG dbcdDegG GaAcdDef Ief JbcdD KefgGjm MaAbcefil MaAbcefi "
    "NaAbcef regG tdDefgG Vbchm WbcdDefil WbcdDefl Yhjil YbcdDfgG";

static const struct segment_font FONTS[] = {
    {"7-segment", "a b c d e f g", COUNT_OF(SEVEN), SEVEN, SEVEN_GLYPHS, SEVEN_SPARES},
    {"14-segment", "a b c d e f g1 g2 h i j k l m", COUNT_OF(FOURTEEN), FOURTEEN, STARBURST_GLYPHS,
     STARBURST_SPARES},
    {"16-segment", "a1 a2 b c d1 d2 e f g1 g2 h i j k l m", COUNT_OF(SIXTEEN), SIXTEEN,
     STARBURST_GLYPHS, STARBURST_SPARES},
};
// clang-format on

const struct segment_font *segment_font_find(const char *type)
{
    for (int i = 0; i < COUNT_OF(FONTS); i++)
        if (same_name(FONTS[i].type, type))
            return &FONTS[i];
    return NULL;
}

/* Reads the glyph at *word and steps to the next. */
static uint32_t take_glyph(const struct segment_font *font, const char **word)
{
    uint32_t mask = 0;
    for ((*word)++; **word && **word != ' '; (*word)++)
        for (int i = 0; i < font->count; i++)
            mask |= (uint32_t)(font->strokes[i].name == **word) << i;
    *word += **word == ' ';
    return mask;
}

struct words stroke_name(const struct segment_font *font, int stroke)
{
    const char *name = font->order;
    for (int i = 0; i < stroke && i + 1 < font->count; i++)
        name = strchr(name, ' ') + 1;
    return stroke < font->count ? words_of("%.*s", (int)strcspn(name, " "), name)
                                : words_of("point");
}

struct glyph *segment_glyphs(const struct segment_font *font)
{
    struct glyph *glyphs = NULL;
    int count = 0;
    for (int is_spare = 0; is_spare <= 1; is_spare++) {
        for (const char *word = is_spare ? font->spares : font->glyphs; *word;) {
            struct glyph *glyph = APPEND(glyphs, count);
            glyph->character = *word;
            glyph->mask = take_glyph(font, &word);
            glyph->is_spare = is_spare;
        }
    }
    return make_room(glyphs, (size_t)count, sizeof *glyphs);
}

bool is_plain_ring(const struct segment_font *font, uint32_t lit)
{
    const char *ring = "OaAbcdDef";
    return font->count > COUNT_OF(SEVEN) && lit == take_glyph(font, &ring);
}

static struct point grid_point(struct box box, double inset, int number)
{
    int column = (number - 1) % 3;
    int row = (number - 1) / 3;
    return (struct point){box.x + inset + (box.width - 2 * inset) * column / 2,
                          box.y + inset + (box.height - 2 * inset) * row / 2};
}

/* A bar with pointed ends, which stops short of its neighbours. */
static int bar_outline(struct point from, struct point to, double half, double start_gap,
                       double end_gap, struct point *points)
{
    double length = hypot(to.x - from.x, to.y - from.y);
    struct point along = {(to.x - from.x) / length, (to.y - from.y) / length};
    const struct point plan[] = {
        {start_gap, 0},        {start_gap + half, -half},       {length - end_gap - half, -half},
        {length - end_gap, 0}, {length - end_gap - half, half}, {start_gap + half, half}};
    for (int i = 0; i < COUNT_OF(plan); i++)
        points[i] = (struct point){from.x + plan[i].x * along.x - plan[i].y * along.y,
                                   from.y + plan[i].x * along.y + plan[i].y * along.x};
    return COUNT_OF(plan);
}

/* A diagonal fills the corners of the window that the bars around it leave. */
static int diagonal_outline(struct point corner, struct point centre, double clearance,
                            double thickness, struct point *points)
{
    double right = centre.x > corner.x ? 1 : -1;
    double down = centre.y > corner.y ? 1 : -1;
    struct point a = {corner.x + right * clearance, corner.y + down * clearance};
    struct point b = {centre.x - right * clearance, centre.y - down * clearance};
    double across = right * MIN(0.42 * thickness, fabs(b.x - a.x) / 2);
    double along = down * MIN(1.1 * thickness, fabs(b.y - a.y) / 2);
    const struct point outline[] = {a, {a.x + across, a.y}, {b.x, b.y - along},
                                    b, {b.x - across, b.y}, {a.x, a.y + along}};
    memcpy(points, outline, sizeof outline);
    return COUNT_OF(outline);
}

int segment_outline(const struct segment_font *font, int segment, struct box box, double thickness,
                    struct point points[MAX_OUTLINE_POINTS])
{
    const struct stroke *stroke = &font->strokes[segment];
    double half = thickness / 2;
    double gap = thickness * 0.14;
    struct point from = grid_point(box, half, stroke->from);
    struct point to = grid_point(box, half, stroke->to);
    if (strchr("hjkm", stroke->name))
        return diagonal_outline(from, to, half + gap * 0.8, thickness, points);

    /* An upright that meets an unbroken bar must clear all of it. */
    double clear = font->count == COUNT_OF(FOURTEEN) ? half + gap : gap;
    return bar_outline(from, to, half, stroke->name == 'i' ? clear : gap,
                       stroke->name == 'l' ? clear : gap, points);
}
