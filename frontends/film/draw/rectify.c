/* Finds the edges of the glass, and the homography that sets them square. */
#include "frontends/film/draw/rectify.h"

#include "frontends/film/maths/numbers.h"

#include <stdlib.h>

enum { TOP, RIGHT, BOTTOM, LEFT, SIDES };
enum { PANEL_WIDTH = 1000, EDGE_SAMPLES = 48 };

/* The points p for which p . (cos angle, sin angle) is `distance`. The angle points outward. */
struct border {
    double angle, distance;
};

/* The edge in that direction that just touches the pieces. */
static struct border touching(const struct mapping *mapping, double angle)
{
    struct border edge = {angle, -INFINITY};
    double c = cos(angle);
    double s = sin(angle);
    for (int k = 0; k < mapping->piece_count; k++) {
        const struct contour *outline = &mapping->pieces[k].outlines[0];
        for (int i = 0; i < outline->count; i++)
            edge.distance =
                fmax(edge.distance, c * outline->points[i].x + s * outline->points[i].y);
    }
    return edge;
}

static struct point meeting(struct border a, struct border b)
{
    double sine = sin(b.angle - a.angle);
    return (struct point){(a.distance * sin(b.angle) - b.distance * sin(a.angle)) / sine,
                          (b.distance * cos(a.angle) - a.distance * cos(b.angle)) / sine};
}

static void tightest_rectangle(const struct mapping *mapping, struct border *edges)
{
    double least = INFINITY;
    for (int quarters = -45 * 4; quarters < 45 * 4; quarters++) {
        struct border trial[SIDES];
        for (int side = 0; side < SIDES; side++)
            trial[side] = touching(mapping, (quarters / 4.0 + 90 * (side - 1)) * DEGREE);
        /* A turn must earn its keep, or a few slanted digits would set the angle. */
        double area = (trial[TOP].distance + trial[BOTTOM].distance) *
                      (trial[LEFT].distance + trial[RIGHT].distance) * (1 + abs(quarters) / 1000.0);
        for (int side = 0; area < least && side < SIDES; side++)
            edges[side] = trial[side];
        least = fmin(least, area);
    }
}

/* The step in brightness that most of an edge has, between its meetings with two others. */
static double edge_strength(const struct plane *picture, struct border edge, struct border before,
                            struct border after)
{
    struct point from = meeting(before, edge);
    struct point to = meeting(edge, after);
    struct point out = {1.5 * cos(edge.angle), 1.5 * sin(edge.angle)};
    double sum = 0;
    for (int i = 0; i < EDGE_SAMPLES; i++) {
        double share = (i + 0.5) / EDGE_SAMPLES;
        struct point p = {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
        if (!is_within(p, picture->width, picture->height))
            continue;
        double inner = plane_sample(picture, (struct point){p.x - out.x, p.y - out.y});
        double outer = plane_sample(picture, (struct point){p.x + out.x, p.y + out.y});
        double step = (inner - outer) / (inner + outer + 20);
        sum += isnan(step) ? 0 : copysign(sqrt(fabs(step)), step);
    }
    return square(sum / EDGE_SAMPLES);
}

/* The strongest straight edge outside one side of a rectangle, with a liking for near ones. */
static bool find_edge(const struct mapping *mapping, const struct plane *picture,
                      const struct border *rectangle, int side, struct border *found)
{
    const double faintest = 0.025;
    double across = rectangle[LEFT].distance + rectangle[RIGHT].distance;
    double down = rectangle[TOP].distance + rectangle[BOTTOM].distance;
    double reach = fmin(0.2 * fmax(across, down), 0.6 * fmin(across, down));
    double best = 0;
    for (int fifths = -15 * 5; fifths <= 15 * 5; fifths++) {
        struct border nearest = touching(mapping, rectangle[side].angle + fifths * DEGREE / 5);
        for (int gap = 3; gap < reach; gap++) {
            struct border edge = {nearest.angle, nearest.distance + gap};
            double strength = edge_strength(picture, edge, rectangle[(side + 3) % SIDES],
                                            rectangle[(side + 1) % SIDES]);
            if (strength > faintest && strength * (1.2 - gap / reach) > best) {
                best = strength * (1.2 - gap / reach);
                *found = edge;
            }
        }
    }
    return best > 0;
}

static double distance_between(struct point a, struct point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

struct pose rectify(struct mapping *mapping, const struct plane *blank)
{
    struct border rectangle[SIDES] = {{0}};
    struct border edges[SIDES] = {{0}};
    tightest_rectangle(mapping, rectangle);
    mapping->is_squared = true;
    for (int side = 0; side < SIDES && mapping->is_squared; side++)
        mapping->is_squared = find_edge(mapping, blank, rectangle, side, &edges[side]);

    double margin = 0.03 * (rectangle[LEFT].distance + rectangle[RIGHT].distance) + 2;
    for (int side = 0; side < SIDES && !mapping->is_squared; side++)
        edges[side] = (struct border){rectangle[side].angle, rectangle[side].distance + margin};
    struct point corners[SIDES];
    for (int side = 0; side < SIDES; side++)
        corners[side] = meeting(edges[(side + 3) % SIDES], edges[side]);
    double across =
        distance_between(corners[0], corners[1]) + distance_between(corners[3], corners[2]);
    double down =
        distance_between(corners[0], corners[3]) + distance_between(corners[1], corners[2]);
    mapping->width = ceil(PANEL_WIDTH * (across / fmax(across, down)));
    mapping->height = ceil(PANEL_WIDTH * (down / fmax(across, down)));
    return pose_onto(mapping->width, mapping->height, corners);
}
