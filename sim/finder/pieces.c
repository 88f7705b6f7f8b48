/* The connected pieces of a drawing's shapes. */
#include "sim/finder/pieces.h"

#include "sim/base/memory.h"

#include <stdlib.h>

/*
 * Area over length times thickness. It is 1 for a rectangle, and however a convex shape is
 * stretched it is at least a triangle's 0.87. The margin is for strokes that curve at their ends.
 */
#define LEAST_SOLIDITY 0.8

enum { LEAST_OVERLAPS = 12 }; /* two characters' worth */

/* The rectangle has the piece's own centre and second moments. */
static void measure(struct piece *piece)
{
    const struct contour *contour = piece->contour;
    struct point origin = contour->points[0];
    struct point mean = {0, 0};
    double area = contour_area(contour);
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int i = 1; i + 1 < contour->count; i++) {
        struct point a = difference(contour->points[i], origin);
        struct point b = difference(contour->points[i + 1], origin);
        double share = cross_product(a, b) / 2 / area;
        mean.x += share * (a.x + b.x) / 3;
        mean.y += share * (a.y + b.y) / 3;
        xx += share * (a.x * a.x + a.x * b.x + b.x * b.x) / 6;
        yy += share * (a.y * a.y + a.y * b.y + b.y * b.y) / 6;
        xy += share * (2 * a.x * a.y + a.x * b.y + b.x * a.y + 2 * b.x * b.y) / 12;
    }
    xx -= mean.x * mean.x;
    xy -= mean.x * mean.y;
    yy -= mean.y * mean.y;
    double spread = hypot((xx - yy) / 2, xy);
    double angle = atan2(2 * xy, xx - yy) / 2;
    piece->area = fabs(area);
    piece->centre = (struct point){origin.x + mean.x, origin.y + mean.y};
    piece->axis = (struct point){cos(angle), sin(angle)};
    piece->length = sqrt(12 * ((xx + yy) / 2 + spread));
    piece->thickness = sqrt(12 * ((xx + yy) / 2 - spread));
    piece->is_convex = piece->area >= LEAST_SOLIDITY * piece->length * piece->thickness;
    piece->is_solid = piece->is_convex;
}

double piece_extent(const struct piece *piece, struct point direction)
{
    return hypot(piece->length * dot_product(piece->axis, direction),
                 piece->thickness * cross_product(piece->axis, direction));
}

static bool encloses(const struct piece *outer, const struct piece *inner)
{
    return inner->area < outer->area && distance(outer->centre, inner->centre) < outer->length &&
           contour_winding(outer->contour, inner->contour->points[0]) &&
           contour_winding(outer->contour, inner->contour->points[inner->contour->count / 2]);
}

/* Holes are marked as taken. A shape that is only drawn round is as good as a filled one. */
static void find_holes(struct pieces own, bool is_stroked)
{
    EACH_PIECE(inner, own) {
        for (struct piece *outer = own.first; outer < own.end && !inner->is_taken; outer++) {
            inner->is_taken = encloses(outer, inner);
            outer->is_solid &= !inner->is_taken || is_stroked;
        }
    }
}

static bool is_twin(const struct piece *a, const struct piece *b)
{
    return are_alike(a->length, b->length, 1.15) && are_alike(a->thickness, b->thickness, 1.3) &&
           distance(a->centre, b->centre) < a->thickness / 2 &&
           (a->length < 2 * a->thickness || fabs(cross_product(a->axis, b->axis)) < 0.05);
}

/* Artists put a shadow, or the look of an unlit segment, under the real one. */
static void find_ghosts(struct pieces pieces)
{
    EACH_PIECE(ghost, pieces) {
        struct pieces near = pieces_near(pieces, ghost->centre.x, ghost->thickness);
        for (struct piece *real = near.first; real < near.end && ghost->electrode < 0; real++)
            ghost->is_taken |=
                (real->electrode > 0 || real->figure > ghost->figure) && is_twin(ghost, real);
    }
}

static int from_the_left(const void *a, const void *b)
{
    const struct piece *first = a;
    const struct piece *second = b;
    if (first->centre.x != second->centre.x)
        return first->centre.x < second->centre.x ? -1 : 1;
    if (first->centre.y != second->centre.y)
        return first->centre.y < second->centre.y ? -1 : 1;
    return first->figure - second->figure;
}

static void drop_taken(struct pieces *pieces)
{
    struct piece *kept = pieces->first;
    EACH_PIECE(piece, *pieces)
        if (!piece->is_taken)
            *kept++ = *piece;
    pieces->end = kept;
}

struct pieces pieces_of(const struct drawing *drawing, const int *electrodes, int first, int end)
{
    struct pieces pieces = {allocate(MAX_PIECES, sizeof *pieces.first)};
    pieces.end = pieces.first;
    for (int i = first; i < end; i++) {
        const struct figure *figure = &drawing->figures[i];
        struct piece *own = pieces.end;
        for (int k = 0; electrodes[i] && k < figure->outline.count; k++) {
            struct piece piece = {i, electrodes[i], &figure->outline.contours[k]};
            if (contour_area(piece.contour) != 0)
                measure(&piece);
            if (piece.thickness > 0 && isfinite(piece.length) &&
                pieces.end < pieces.first + MAX_PIECES)
                *pieces.end++ = piece;
        }
        find_holes((struct pieces){own, pieces.end}, figure->is_stroked);
    }
    drop_taken(&pieces);
    qsort(pieces.first, (size_t)(pieces.end - pieces.first), sizeof *pieces.first, from_the_left);
    find_ghosts(pieces);
    drop_taken(&pieces);
    return pieces;
}

static struct piece *first_from(struct pieces pieces, double x)
{
    while (pieces.first < pieces.end) {
        struct piece *middle = pieces.first + (pieces.end - pieces.first) / 2;
        if (middle->centre.x < x)
            pieces.first = middle + 1;
        else
            pieces.end = middle;
    }
    return pieces.first;
}

struct pieces pieces_near(struct pieces pieces, double x, double reach)
{
    return (struct pieces){first_from(pieces, x - reach), first_from(pieces, x + reach)};
}

static bool overlap(const struct piece *a, const struct piece *b)
{
    return a->is_solid && b->is_solid && !is_stubby(a) && !is_stubby(b) &&
           a->electrode != b->electrode && are_alike(a->area, b->area, 4) &&
           distance(a->centre, b->centre) < a->length && contour_winding(a->contour, b->centre);
}

/* Before a larger group, or else with a longer jump across the page. */
static bool is_sharper_break(const struct drawing *drawing, int first, int second)
{
    const struct figure *a = &drawing->figures[first];
    const struct figure *b = &drawing->figures[second];
    if (a->end - first != b->end - second)
        return a->end - first > b->end - second;
    return distance(box_centre(a->box), box_centre(a[-1].box)) >
           distance(box_centre(b->box), box_centre(b[-1].box));
}

/*
 * Electrodes of one glass cannot overlap. So the cut is where most overlapping pairs have one piece
 * on either side.
 */
int find_second_glass(const struct drawing *drawing, struct pieces pieces)
{
    int *changes = allocate((size_t)drawing->count + 1, sizeof *changes);
    EACH_PIECE(a, pieces) {
        struct pieces near = pieces_near(pieces, a->centre.x, a->length);
        EACH_PIECE(b, near) {
            if (overlap(a, b)) {
                changes[MIN(a->figure, b->figure) + 1]++;
                changes[MAX(a->figure, b->figure) + 1]--;
            }
        }
    }
    int cut = 0;
    for (int i = 1, parted = 0, most = LEAST_OVERLAPS - 1; i < drawing->count; i++) {
        parted += changes[i];
        if (parted > most || (cut && parted == most && is_sharper_break(drawing, i, cut))) {
            most = parted;
            cut = i;
        }
    }
    free(changes);
    return cut;
}

int count_electrodes(struct piece *const *list, int count)
{
    int electrodes = 0;
    for (int i = 0; i < count; i++) {
        int first = 0;
        while (list[i] && !(list[first] && list[first]->electrode == list[i]->electrode))
            first++;
        electrodes += list[i] && first == i;
    }
    return electrodes;
}
