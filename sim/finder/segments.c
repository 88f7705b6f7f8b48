/*
 * Finding 7-, 14- and 16-segment characters. Every corner, where an upright meets a level stroke,
 * suggests a few frames. The frames that explain the most, and leave the least unexplained, win.
 */
#include "sim/base/memory.h"
#include "sim/finder/fit.h"
#include "sim/finder/kinds.h"
#include "sim/panel/fonts.h"

#include <stdlib.h>

/* Width over height. Wider than this is two characters, or a box. */
#define WIDEST 1.15
#define NARROWEST 0.2

/* Of the seven strokes of a plain digit. */
enum { FEWEST_IN_COMPANY = 3, FEWEST_ALONE = 5, FEWEST_WHEN_SURE = 6 };

enum { FEWEST_ELECTRODES = 3 };

/* A fit costs so much, and one more for each piece that it must look at. */
enum { FIT_COST = 50, MAX_COST = 40000000 };

struct fits {
    struct fit *list;
    int count, cost;
};

static bool is_straight(const struct piece *piece)
{
    return piece && piece->is_solid;
}

static bool is_long(const struct piece *piece)
{
    return is_straight(piece) && !is_stubby(piece);
}

static int count_main_strokes(const struct fit *fit, bool (*counts)(const struct piece *))
{
    static const int halves[][2] = {
        {STROKE_A1, STROKE_A2}, {STROKE_B, STROKE_B}, {STROKE_C, STROKE_C},  {STROKE_D1, STROKE_D2},
        {STROKE_E, STROKE_E},   {STROKE_F, STROKE_F}, {STROKE_G1, STROKE_G2}};
    int count = 0;
    for (int i = 0; i < COUNT_OF(halves); i++)
        count += counts(fit->strokes[halves[i][0]]) || counts(fit->strokes[halves[i][1]]);
    return count;
}

static int merit(const struct fit *fit)
{
    return fit->placed - 2 * fit->strangers;
}

static bool is_plausible(const struct fit *fit)
{
    struct piece *const *has = fit->strokes;
    double shape = hypot(fit->frame.a, fit->frame.b) / hypot(fit->frame.c, fit->frame.d);
    bool has_two_storeys = ((has[STROKE_B] || has[STROKE_F]) && (has[STROKE_C] || has[STROKE_E])) ||
                           (has[STROKE_A1] && has[STROKE_G1] && has[STROKE_D1]);
    /* Stubby strokes could be any spots, so it takes more of them. */
    bool has_enough = count_main_strokes(fit, is_long) >= FEWEST_IN_COMPANY ||
                      count_main_strokes(fit, is_straight) >= FEWEST_WHEN_SURE;
    return has_two_storeys && has_enough && shape > NARROWEST && shape < WIDEST && merit(fit) > 0;
}

/* The upright may be an upper or a lower one, and the level stroke a whole or a half. */
static void try_corner(struct fits *fits, struct pieces pieces, const struct piece *upright,
                       const struct piece *level, struct point down)
{
    struct point right = level->length > 2 * level->thickness ? level->axis : (struct point){1, 0};
    down = down.y < 0 ? (struct point){-down.x, -down.y} : down;
    struct point off = transform_point(
        transform_inverse((struct transform){right.x, right.y, down.x, down.y, 0, 0}),
        difference(upright->centre, level->centre));
    double reach = 2 * fmax(upright->thickness, level->thickness);
    if (fabs(off.x) < level->length / 3 || fabs(off.x) > level->length * 0.65 + reach ||
        fabs(off.y) < upright->length / 3 || fabs(off.y) > upright->length * 0.65 + reach)
        return;
    for (int halves = 1; halves <= 2; halves++) {
        for (int lower = -1; lower <= 1 && fits->cost < MAX_COST; lower += 2) {
            struct point size = {halves * fabs(off.x), 2 * fabs(off.y)};
            struct transform frame = {right.x * size.x, right.y * size.x,  down.x * size.y,
                                      down.y * size.y,  upright->centre.x, upright->centre.y};
            struct fit fit = {
                transform_product(frame, translation(off.x > 0 ? -1 : 1, -0.5 * lower)),
                upright->thickness, upright->electrode > 0};
            fits->cost += FIT_COST + fit_character(&fit, pieces);
            if (is_plausible(&fit))
                *APPEND(fits->list, fits->count) = fit;
        }
    }
}

/* A stubby upright does not show the slant, so the usual ones are tried. */
static void try_slants(struct fits *fits, struct pieces pieces, const struct piece *upright,
                       const struct piece *level)
{
    static const double slants[] = {0, 6 * DEGREE, 12 * DEGREE};
    if (!is_stubby(upright))
        try_corner(fits, pieces, upright, level, upright->axis);
    for (int i = 0; is_stubby(upright) && i < COUNT_OF(slants); i++)
        try_corner(fits, pieces, upright, level, (struct point){-sin(slants[i]), cos(slants[i])});
}

/* Whether it may be a stroke that runs within an angle of a direction. */
static bool may_run(const struct piece *piece, struct point direction, double angle)
{
    return piece->is_solid && !piece->is_taken &&
           (is_stubby(piece) || fabs(cross_product(piece->axis, direction)) < sin(angle));
}

static struct fits try_corners(struct pieces pieces)
{
    struct fits fits = {0};
    EACH_PIECE(upright, pieces) {
        if (!may_run(upright, (struct point){0, 1}, MOST_SLANT))
            continue;
        struct pieces near = pieces_near(pieces, upright->centre.x, 3 * upright->length);
        EACH_PIECE(level, near)
            if (may_run(level, (struct point){1, 0}, MOST_TILT) &&
                are_alike(level->thickness, upright->thickness, 2.5))
                try_slants(&fits, pieces, upright, level);
    }
    return fits;
}

static bool are_one(const struct fit *fit, int first)
{
    const struct piece *a = fit->strokes[first];
    const struct piece *b = fit->strokes[first + 1];
    return a && b ? a->electrode == b->electrode : a == b;
}

/* The simplest font that has all its strokes. */
static const struct segment_font *font_of(const struct fit *fit)
{
    bool has_more = !are_one(fit, STROKE_G1);
    for (int stroke = STROKE_H; stroke < STROKES; stroke++)
        has_more |= fit->strokes[stroke] != NULL;
    if (!are_one(fit, STROKE_A1) || !are_one(fit, STROKE_D1))
        return segment_font_find("16-segment");
    return segment_font_find(has_more ? "14-segment" : "7-segment");
}

static const char *doubt_of(const struct fit *fit)
{
    if (fit->has_blot)
        return "one shape covers several strokes, and may cover others";
    return fit->strangers ? "it holds a shape that is none of the usual strokes, and is left out"
                          : NULL;
}

static enum standing standing_of(const struct fit *fit)
{
    if (count_main_strokes(fit, is_straight) >= FEWEST_WHEN_SURE && fit->strangers <= 1)
        return STANDS_ALONE;
    return count_main_strokes(fit, is_long) - fit->strangers >= FEWEST_ALONE ? DOUBTFUL_ALONE
                                                                             : NEEDS_COMPANY;
}

static void add_character(struct found_list *characters, const struct fit *fit)
{
    const struct segment_font *plan = segment_font_find("16-segment");
    const struct segment_font *font = font_of(fit);
    struct found *found = add_found(characters, (struct found){.kind = CHARACTER_SEGMENTS,
                                                               .font = font,
                                                               .count = font->count + 1,
                                                               .frame = fit->frame,
                                                               .thickness = fit->thickness,
                                                               .standing = standing_of(fit),
                                                               .doubt = doubt_of(fit)});
    for (int i = 0; i < font->count; i++)
        for (int stroke = 0; stroke < STROKES; stroke++)
            if (fit->strokes[stroke] && plan->strokes[stroke].name == font->strokes[i].name)
                found->figures[i] = fit->strokes[stroke]->figure;
}

static int by_merit(const void *a, const void *b)
{
    const struct fit *first = a;
    const struct fit *second = b;
    if (merit(first) != merit(second))
        return merit(second) - merit(first);
    if (count_main_strokes(first, is_straight) != count_main_strokes(second, is_straight))
        return count_main_strokes(second, is_straight) - count_main_strokes(first, is_straight);
    return (first->frame.e > second->frame.e) - (first->frame.e < second->frame.e);
}

static bool take(const struct fit *fit, struct pieces pieces)
{
    for (int stroke = 0; stroke < STROKES; stroke++)
        if (fit->strokes[stroke] && fit->strokes[stroke]->is_taken)
            return false;
    for (int stroke = 0; stroke < STROKES; stroke++)
        if (fit->strokes[stroke])
            fit->strokes[stroke]->is_taken = true;
    EACH_PIECE(piece, pieces)
        piece->is_taken = piece->is_taken || is_within_fit(fit, piece);
    return true;
}

/* A group that is called d1, for "digit 1", is bound to D1 as a whole. */
static void tell_of_one_electrode(struct inventory *inventory, const struct panel *panel,
                                  const struct fit *fit)
{
    struct point at = {fit->frame.e, fit->frame.f};
    const struct piece *piece = NULL;
    bool is_one_shape = true;
    for (int stroke = 0; stroke < STROKES; stroke++) {
        const struct piece *next = fit->strokes[stroke];
        is_one_shape &=
            !piece || !next || inventory->shapes[piece->figure] == inventory->shapes[next->figure];
        piece = next ? next : piece;
    }
    int index = piece && is_one_shape ? inventory->shapes[piece->figure] : -1;
    const struct shape *shape = index >= 0 ? &panel->shapes[index] : NULL;
    if (shape && is_bound(shape->binding) &&
        drawing_find(&inventory->drawing, shape->origin.tag.start) != piece->figure)
        add_doubt(inventory, at,
                  "the name of the group '%.40s' binds this whole character to %s; if it is a "
                  "digit's number, rename the group, as in digit1",
                  shape->text, binding_words(shape->binding).text);
    else
        add_doubt(inventory, at,
                  "this looks like a character, but its strokes cannot be lit one by one");
}

void find_segments(struct inventory *inventory, const struct panel *panel, struct pieces pieces,
                   struct found_list *characters)
{
    struct fits fits = try_corners(pieces);
    if (fits.list)
        qsort(fits.list, (size_t)fits.count, sizeof *fits.list, by_merit);
    for (int i = 0; fits.list && i < fits.count; i++) {
        const struct fit *fit = &fits.list[i];
        bool is_usable = count_electrodes(fit->strokes, STROKES) >= FEWEST_ELECTRODES;
        if ((!is_usable && count_main_strokes(fit, is_straight) < FEWEST_ALONE) ||
            !take(fit, pieces))
            continue;
        if (is_usable)
            add_character(characters, fit);
        else
            tell_of_one_electrode(inventory, panel, fit);
    }
    if (fits.cost >= MAX_COST)
        add_doubt(inventory, NOWHERE, "there are too many strokes to try them all");
    free(fits.list);
}
