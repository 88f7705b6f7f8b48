/* What stands between and beside the characters of a row: half digits, points, colons and dashes.
 */
#include "sim/base/memory.h"
#include "sim/finder/kinds.h"
#include "sim/panel/fonts.h"

#include <stdlib.h>

/* In half heights from the middle. A point sits on the baseline, and a colon's dots well off it. */
#define MIDDLE 0.2
#define BASELINE 0.8
#define MARGIN 1.35

enum { STROKE_B = 1, STROKE_C = 2, MAX_IN_GAP = 8 };

/* The loose pieces beside a character, and where they are in its frame. */
struct gap {
    const struct found *beside;
    struct piece *pieces[MAX_IN_GAP];
    struct point at[MAX_IN_GAP];
    int count;
};

static struct gap gap_of(struct pieces pieces, const struct found *beside, double from, double to)
{
    struct gap gap = {beside};
    struct transform inverse = transform_inverse(beside->frame);
    EACH_PIECE(piece, pieces) {
        struct point at = transform_point(inverse, piece->centre);
        if (!piece->is_taken && at.x > from && at.x < to && fabs(at.y) < MARGIN &&
            piece->length < 2 * MARGIN * half_height(beside) &&
            piece->length > beside->thickness / 3 && gap.count < MAX_IN_GAP) {
            gap.pieces[gap.count] = piece;
            gap.at[gap.count++] = at;
        }
    }
    return gap;
}

static bool is_free(const struct piece *piece)
{
    return piece->is_solid && !piece->is_taken;
}

static bool is_dot(const struct gap *gap, const struct piece *piece)
{
    return is_free(piece) && piece->length < 2.5 * piece->thickness &&
           piece->length < 0.6 * half_height(gap->beside) &&
           are_alike(piece->thickness, gap->beside->thickness, 2.5);
}

static bool is_dash(const struct gap *gap, const struct piece *piece)
{
    return is_free(piece) && piece->length > 1.2 * piece->thickness &&
           fabs(piece->axis.y) < sin(20 * DEGREE) &&
           are_alike(piece->thickness, gap->beside->thickness, 2);
}

static bool is_upright(const struct gap *gap, const struct piece *piece)
{
    struct point down = {gap->beside->frame.c, gap->beside->frame.d};
    double height = half_height(gap->beside);
    return is_free(piece) && piece->length > height / 2 && piece->length < 1.2 * height &&
           fabs(cross_product(piece->axis, down)) < sin(15 * DEGREE) * height &&
           are_alike(piece->thickness, gap->beside->thickness, 2);
}

/* The last, from the left, that is of a kind and between two heights. -1 if none is. */
static int find_in(const struct gap *gap, bool (*is_kind)(const struct gap *, const struct piece *),
                   double top, double bottom)
{
    int i = gap->count - 1;
    while (i >= 0 && !(gap->at[i].y > top && gap->at[i].y < bottom && is_kind(gap, gap->pieces[i])))
        i--;
    return i;
}

static int take(const struct gap *gap, int index)
{
    gap->pieces[index]->is_taken = true;
    return gap->pieces[index]->figure;
}

static bool are_stacked(const struct gap *gap, int upper, int lower)
{
    return upper >= 0 && lower >= 0 &&
           are_alike(gap->pieces[upper]->area, gap->pieces[lower]->area, 2.5) &&
           fabs(gap->at[upper].x - gap->at[lower].x) * half_width(gap->beside) <
               gap->beside->thickness;
}

static struct found *add_mark(struct found_list *row, const struct gap *gap, int index,
                              const char *reads, int count)
{
    struct point at = gap->pieces[index]->centre;
    struct found *mark = add_found(row, (struct found){.kind = CHARACTER_MARK,
                                                       .reads = reads,
                                                       .count = count,
                                                       .frame = translation(at.x, at.y)});
    mark->figures[0] = take(gap, index);
    return mark;
}

/* A dot on the baseline is a colon's only if it lights with the upper one. */
static bool find_colon(const struct gap *gap, int *upper, int *lower)
{
    *upper = find_in(gap, is_dot, -BASELINE, -MIDDLE);
    *lower = find_in(gap, is_dot, MIDDLE, BASELINE);
    int low = find_in(gap, is_dot, BASELINE, MARGIN);
    if (*lower < 0 && are_stacked(gap, *upper, low) &&
        gap->pieces[*upper]->electrode == gap->pieces[low]->electrode)
        *lower = low;
    return are_stacked(gap, *upper, *lower);
}

static struct gap gap_between(struct pieces pieces, const struct found *left,
                              const struct found *right)
{
    struct point edge = transform_point(right->frame, (struct point){-1, 0});
    return gap_of(pieces, left, 1, transform_point(transform_inverse(left->frame), edge).x);
}

bool has_colon_between(struct pieces pieces, const struct found *left, const struct found *right)
{
    struct gap gap = gap_between(pieces, left, right);
    int upper = 0;
    int lower = 0;
    return find_colon(&gap, &upper, &lower);
}

static void find_dash(struct found_list *row, const struct gap *gap)
{
    int dash = find_in(gap, is_dash, -MIDDLE, MIDDLE);
    if (dash >= 0)
        add_mark(row, gap, dash, "-", 1);
}

/* The row's last member is the character that the gap is beside. */
static void find_between(struct found_list *row, const struct gap *gap)
{
    int owner = row->count - 1;
    int upper = 0;
    int lower = 0;
    if (find_colon(gap, &upper, &lower))
        add_mark(row, gap, upper, ":", 2)->figures[1] = take(gap, lower);
    int point = find_in(gap, is_dot, BASELINE, MARGIN);
    if (point >= 0 && gap->beside->font)
        row->list[owner].figures[gap->beside->font->count] = take(gap, point);
    else if (point >= 0)
        add_mark(row, gap, point, ".", 1);
}

/* The leading 1 of a clock or a meter has only its b and c. Returns whether there is one. */
static bool find_half_digit(const struct gap *gap, struct found_list *digits)
{
    int upper = find_in(gap, is_upright, -0.75, -0.25);
    int lower = find_in(gap, is_upright, 0.25, 0.75);
    if (!gap->beside->font || !are_stacked(gap, upper, lower))
        return false;
    const struct segment_font *font = segment_font_find("7-segment");
    struct transform shift = translation(gap->at[upper].x - 1, 0);
    struct found *digit = add_found(
        digits,
        (struct found){.kind = CHARACTER_SEGMENTS,
                       .font = font,
                       .count = font->count + 1,
                       .frame = transform_product(gap->beside->frame, shift),
                       .thickness = gap->beside->thickness,
                       .doubt = gap->beside->doubt
                                    ? "it was found by the character beside it, which is unsure"
                                    : NULL});
    digit->figures[STROKE_B] = take(gap, upper);
    digit->figures[STROKE_C] = take(gap, lower);
    return true;
}

static void tell_of_the_rest(struct inventory *inventory, const struct gap *gap)
{
    for (int i = 0; i < gap->count; i++) {
        if (!is_free(gap->pieces[i]))
            continue;
        add_doubt(inventory, gap->pieces[i]->centre,
                  "this shape by a character is no usual stroke, point, colon or dash");
        take(gap, i);
    }
}

/* In the character's frame, the far side of something that all but touches it. */
static double close_by(const struct found *found)
{
    return 1 + 2.5 * found->thickness / half_width(found);
}

static void find_leaders(struct inventory *inventory, struct pieces pieces, struct found_list *row,
                         struct found_list *characters)
{
    static const double ONE_PITCH = 3;
    struct found first = characters->list[0];
    struct gap before =
        gap_of(pieces, &first, -1 - 2 * half_height(&first) / half_width(&first), -1);
    bool has_half = find_half_digit(&before, characters);
    if (has_half) {
        first = characters->list[characters->count - 1];
        for (int i = characters->count - 1; i > 0; i--)
            characters->list[i] = characters->list[i - 1];
        characters->list[0] = first;
    }
    double edge = has_half ? 1 : -1;
    before = gap_of(pieces, &first, edge - ONE_PITCH, edge);
    find_dash(row, &before);
    before = gap_of(pieces, &first, edge + 1 - close_by(&first), edge);
    tell_of_the_rest(inventory, &before);
}

void find_marks(struct inventory *inventory, struct pieces pieces, struct found_list *row)
{
    struct found_list characters = *row;
    *row = (struct found_list){0};
    find_leaders(inventory, pieces, row, &characters);
    for (int i = 0; i < characters.count; i++) {
        const struct found *left = &characters.list[i];
        struct gap gap = i + 1 < characters.count ? gap_between(pieces, left, left + 1)
                                                  : gap_of(pieces, left, 1, close_by(left));
        *APPEND(row->list, row->count) = *left;
        find_between(row, &gap);
        find_dash(row, &gap);
        tell_of_the_rest(inventory, &gap);
    }
    free(characters.list);
}
