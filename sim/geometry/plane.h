/* Points, boxes, transforms and polygons in the plane. As in SVG, y runs down. */
#ifndef SIM_GEOMETRY_PLANE_H
#define SIM_GEOMETRY_PLANE_H

#include "models/logic.h"

#include <math.h>

#define HALF_TURN 3.14159265358979323846
#define DEGREE (HALF_TURN / 180)

struct point {
    double x, y;
};

struct box {
    double x, y, width, height;
};

/* SVG's matrix(a b c d e f). */
struct transform {
    double a, b, c, d, e, f;
};

#define IDENTITY ((struct transform){1, 0, 0, 1, 0, 0})

/* A chain of points. As part of an outline it is always closed. */
struct contour {
    struct point *points;
    int count;
    bool is_closed;
};

struct outline {
    struct contour *contours;
    int count;
};

static inline double distance(struct point a, struct point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static inline struct point difference(struct point to, struct point from)
{
    return (struct point){to.x - from.x, to.y - from.y};
}

static inline double dot_product(struct point a, struct point b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive if `b` is turned clockwise from `a`. */
static inline double cross_product(struct point a, struct point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline struct point point_between(struct point a, struct point b, double share)
{
    return (struct point){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

static inline struct point box_centre(struct box box)
{
    return (struct point){box.x + box.width / 2, box.y + box.height / 2};
}

struct box box_union(struct box a, struct box b);
bool box_contains(struct box box, struct point point);

struct point transform_point(struct transform transform, struct point point);

/* First `inner`, then `outer`. */
struct transform transform_product(struct transform outer, struct transform inner);
struct transform transform_inverse(struct transform transform);
struct transform translation(double x, double y);
struct transform rotation(double radians);

/* There must be a point. */
struct box contour_box(const struct contour *contour);

/* Positive if it runs clockwise. */
double contour_area(const struct contour *contour);

/* How often it goes round the point. */
int contour_winding(const struct contour *contour, struct point point);

/* To the nearest place on its edge. */
double contour_distance(const struct contour *contour, struct point point);

void outline_free(struct outline *outline);

#endif
