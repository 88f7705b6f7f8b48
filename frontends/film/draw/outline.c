/* Marching squares along half of a shape's contrast, thinned by Douglas and Peucker's method. */
#include "frontends/film/draw/outline.h"

#include "sim/base/memory.h"

#include <stdlib.h>

/* Above zero inside the patch, and below it all round. */
struct relief {
    struct plane plane;
    int left, top;
    bool *is_crossed; /* for each pixel: an outline has passed over its top side */
};

static float height_at(const struct patches *patches, const struct patch *patch, int pixel)
{
    const float least = 0.01F;
    float edge = patch->peak / 2;
    if (pixel < 0)
        return -edge;
    const struct label *label = &patches->labels[pixel];
    bool is_own = label->kind == patch->kind;
    edge = is_own ? label->edge : edge;
    float own = is_own ? label->amount : label->rival;
    float other = is_own ? label->rival : label->amount;
    float height = fminf(own - edge, own - other);
    return label->patch == patch - patches->list ? fmaxf(height, least) : fminf(height, -least);
}

static struct relief make_relief(const struct patches *patches, const struct patch *patch)
{
    const struct stack *stack = patches->stack;
    int left = stack->width;
    int top = stack->height;
    int right = 0;
    int bottom = 0;
    for (int i = 0; i < patch->size; i++) {
        int pixel = patches->members[patch->first + i];
        left = MIN(left, pixel % stack->width);
        right = MAX(right, pixel % stack->width);
        top = MIN(top, pixel / stack->width);
        bottom = MAX(bottom, pixel / stack->width);
    }
    struct relief relief = {plane_new(right - left + 3, bottom - top + 3), left - 1, top - 1};
    relief.is_crossed = allocate((size_t)plane_size(&relief.plane), sizeof *relief.is_crossed);
    for (int y = 0; y < relief.plane.height; y++)
        for (int x = 0; x < relief.plane.width; x++)
            plane_row(&relief.plane, y)[x] =
                height_at(patches, patch, pixel_beside(stack, 0, relief.left + x, relief.top + y));
    return relief;
}

/* Walks clockwise round the inside, from the top side of a pixel that is in it. */
static struct contour walk_round(struct relief *relief, int first)
{
    enum { UP, RIGHT, DOWN, LEFT };
    const float *heights = relief->plane.at;
    int width = relief->plane.width;
    const int steps[] = {-width, 1, width, -1};
    struct contour outline = {0};
    int pixel = first;
    int side = UP;
    do {
        struct point in = pixel_centre(pixel, width);
        struct point out = pixel_centre(pixel + steps[side], width);
        double share = heights[pixel] / (heights[pixel] - heights[pixel + steps[side]]);
        *APPEND(outline.points, outline.count) =
            (struct point){relief->left + in.x + share * (out.x - in.x),
                           relief->top + in.y + share * (out.y - in.y)};
        relief->is_crossed[pixel] |= side == UP;

        int ahead = pixel + steps[(side + 1) % 4];
        if (heights[ahead] < 0) {
            side = (side + 1) % 4;
        } else if (heights[ahead + steps[side]] < 0) {
            pixel = ahead;
        } else {
            pixel = ahead + steps[side];
            side = (side + 3) % 4;
        }
    } while (pixel != first || side != UP);
    return outline;
}

static double distance_from_chord(struct point p, struct point a, struct point b)
{
    double length = hypot(b.x - a.x, b.y - a.y);
    return length > 0 ? fabs((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x)) / length
                      : hypot(p.x - a.x, p.y - a.y);
}

/* The point between two others that is furthest from their chord, if it is past the tolerance. */
static int find_corner(const struct contour *outline, int from, int to, double tolerance)
{
    const struct point *points = outline->points;
    int corner = from;
    for (int i = from + 1; i < to; i++) {
        double distance = distance_from_chord(
            points[i % outline->count], points[from % outline->count], points[to % outline->count]);
        if (distance > tolerance) {
            tolerance = distance;
            corner = i;
        }
    }
    return corner;
}

static void thin(struct contour *outline, double tolerance)
{
    int count = outline->count;
    int first = find_corner(outline, 0, count, 0);
    int *pending = allocate((size_t)count + 1, sizeof *pending);
    struct contour thinned = {0};
    int depth = 0;
    pending[depth++] = first + count;
    for (int from = first; depth > 0;) {
        int corner = find_corner(outline, from, pending[depth - 1], tolerance);
        if (corner != from) {
            pending[depth++] = corner;
        } else {
            *APPEND(thinned.points, thinned.count) = outline->points[from % count];
            from = pending[--depth];
        }
    }
    free(pending);
    free(outline->points);
    *outline = thinned;
}

/* The strong pixel that is nearest to the mean of them all, which itself may lie in a hole. */
static struct point find_centre(const struct patches *patches, const struct patch *patch)
{
    const int *members = patches->members + patch->first;
    int width = patches->stack->width;
    struct point mean = {0, 0};
    for (int i = 0; i < patch->size; i++) {
        struct point p = pixel_centre(members[i], width);
        mean = (struct point){mean.x + p.x / patch->size, mean.y + p.y / patch->size};
    }
    struct point best = pixel_centre(members[0], width);
    for (int i = 1; i < patch->size; i++) {
        struct point p = pixel_centre(members[i], width);
        if (patches->labels[members[i]].amount > 0.8F * patch->peak &&
            hypot(p.x - mean.x, p.y - mean.y) < hypot(best.x - mean.x, best.y - mean.y))
            best = p;
    }
    return best;
}

void outline_patch(struct piece *piece, const struct patches *patches, const struct patch *patch)
{
    double grain = patches->stack->grain;
    struct relief relief = make_relief(patches, patch);
    const struct plane *plane = &relief.plane;
    for (int i = plane->width; i < plane_size(plane); i++) {
        if (plane->at[i] < 0 || plane->at[i - plane->width] > 0 || relief.is_crossed[i])
            continue;
        struct contour outline = walk_round(&relief, i);
        double area = contour_area(&outline);
        bool is_pinhole = area < 0 && -area < square(grain);
        thin(&outline, fmin(0.3 + 0.05 * grain, sqrt(fabs(area)) / 12));
        if (is_pinhole)
            free(outline.points);
        else
            *APPEND(piece->outlines, piece->outline_count) = outline;
    }
    piece->centre = find_centre(patches, patch);
    free(relief.plane.at);
    free(relief.is_crossed);
}
