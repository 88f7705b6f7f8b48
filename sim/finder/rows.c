/* Grouping characters into rows. */
#include "sim/base/memory.h"
#include "sim/finder/kinds.h"
#include "sim/panel/fonts.h"

#include <stdlib.h>

#define SAME_HEIGHT 1.15
#define SAME_WIDTH 1.3
#define SAME_BASELINE 0.25 /* of half the height */

static bool has_point(const struct found *found)
{
    return found->font && found->figures[found->font->count] != NO_FIGURE;
}

/* On one baseline, with a gap of no more than so many heights. */
static bool stands_after(const struct found *left, const struct found *right, double heights)
{
    struct point foot = transform_point(right->frame, (struct point){-1, 1});
    struct point at = transform_point(transform_inverse(left->frame), foot);
    double gap = (at.x - 1) * half_width(left);
    return left->kind == right->kind && fabs(at.y - 1) < SAME_BASELINE && at.x > 0.5 &&
           gap < heights * 2 * half_height(left);
}

static bool follows(struct pieces pieces, const struct found *left, const struct found *right)
{
    return are_alike(half_height(left), half_height(right), SAME_HEIGHT) &&
           (stands_after(left, right, 1) ||
            (stands_after(left, right, 2) && has_colon_between(pieces, left, right)));
}

static struct found *last_of(const struct found_list *row)
{
    return &row->list[row->count - 1];
}

static int from_the_left(const void *a, const void *b)
{
    struct point first = found_centre(a);
    struct point second = found_centre(b);
    return first.x != second.x ? (first.x > second.x) - (first.x < second.x)
                               : (first.y > second.y) - (first.y < second.y);
}

/* Marks the characters that no whole one vouches for. False if the row is best forgotten. */
static bool vouch_for(struct found_list *row)
{
    bool is_worth_telling = false;
    for (struct found *each = row->list; each < row->list + row->count; each++) {
        bool has_company = false;
        for (const struct found *other = row->list; other < row->list + row->count; other++)
            has_company |= other->standing == STANDS_ALONE &&
                           are_alike(half_width(each), half_width(other), SAME_WIDTH);
        if (!has_company && !each->doubt)
            each->doubt = "it lacks strokes, and no whole character of its size stands beside it";
        is_worth_telling |= each->standing != NEEDS_COMPANY;
    }
    return is_worth_telling;
}

/* Its pieces are then unexplained again. */
static void forget(struct found_list *row, struct pieces pieces)
{
    for (const struct found *each = row->list; each < row->list + row->count; each++) {
        struct pieces near =
            pieces_near(pieces, found_centre(each).x, 2 * (half_width(each) + half_height(each)));
        EACH_PIECE(piece, near)
            for (int i = 0; i < each->count; i++)
                piece->is_taken &= piece->figure != each->figures[i];
    }
    found_list_free(row);
}

/* Smaller digits after a point are the fraction of the same number. */
static void join_fractions(struct found_list *rows, int count)
{
    for (int i = 0; i < count; i++) {
        for (int k = i + 1; k < count && rows[i].count; k++) {
            const struct found *last = last_of(&rows[i]);
            if (!rows[k].list || !has_point(last) || rows[k].list[0].font != last->font ||
                !stands_after(last, rows[k].list, 1) ||
                half_height(rows[k].list) > half_height(last))
                continue;
            for (int n = 0; n < rows[k].count; n++)
                *APPEND(rows[i].list, rows[i].count) = rows[k].list[n];
            free(rows[k].list);
            rows[k] = (struct found_list){0};
        }
    }
}

void find_rows(struct inventory *inventory, struct pieces pieces, struct found_list *characters)
{
    if (!characters->list)
        return;
    struct found_list *rows = allocate((size_t)characters->count + 1, sizeof *rows);
    int count = 0;
    qsort(characters->list, (size_t)characters->count, sizeof *characters->list, from_the_left);
    for (int i = 0; i < characters->count; i++) {
        int row = 0;
        while (rows[row].count > 0 && !follows(pieces, last_of(&rows[row]), &characters->list[i]))
            row++;
        count = MAX(count, row + 1);
        *APPEND(rows[row].list, rows[row].count) = characters->list[i];
    }
    characters->count = 0;

    for (int row = 0; row < count; row++) {
        if (vouch_for(&rows[row]))
            find_marks(inventory, pieces, &rows[row]);
        else
            forget(&rows[row], pieces);
    }
    join_fractions(rows, count);
    for (int row = 0; row < count; row++) {
        if (rows[row].list)
            APPEND(inventory->rows, inventory->row_count)->members = rows[row];
    }
    free(rows);
}
