/* Points, boxes, transforms and polygons in the plane. */
#include "sim/geometry/plane.h"

#include <stdlib.h>

struct box box_union(struct box a, struct box b)
{
    double x = fmin(a.x, b.x);
    double y = fmin(a.y, b.y);
    return (struct box){x, y, fmax(a.x + a.width, b.x + b.width) - x,
                        fmax(a.y + a.height, b.y + b.height) - y};
}

bool box_contains(struct box box, struct point point)
{
    return point.x >= box.x && point.x <= box.x + box.width && point.y >= box.y &&
           point.y <= box.y + box.height;
}

struct point transform_point(struct transform transform, struct point point)
{
    return (struct point){transform.a * point.x + transform.c * point.y + transform.e,
                          transform.b * point.x + transform.d * point.y + transform.f};
}

struct transform transform_product(struct transform outer, struct transform inner)
{
    struct point origin = transform_point(outer, (struct point){inner.e, inner.f});
    return (struct transform){outer.a * inner.a + outer.c * inner.b,
                              outer.b * inner.a + outer.d * inner.b,
                              outer.a * inner.c + outer.c * inner.d,
                              outer.b * inner.c + outer.d * inner.d,
                              origin.x,
                              origin.y};
}

struct transform transform_inverse(struct transform transform)
{
    double scale = transform.a * transform.d - transform.b * transform.c;
    struct transform linear = {
        transform.d / scale, -transform.b / scale, -transform.c / scale, transform.a / scale, 0, 0};
    return transform_product(linear, translation(-transform.e, -transform.f));
}

struct transform translation(double x, double y)
{
    return (struct transform){1, 0, 0, 1, x, y};
}

struct transform rotation(double radians)
{
    return (struct transform){cos(radians), sin(radians), -sin(radians), cos(radians), 0, 0};
}

struct box contour_box(const struct contour *contour)
{
    struct box box = {contour->points[0].x, contour->points[0].y, 0, 0};
    for (int i = 1; i < contour->count; i++)
        box = box_union(box, (struct box){contour->points[i].x, contour->points[i].y, 0, 0});
    return box;
}

double contour_area(const struct contour *contour)
{
    double twice = 0;
    for (int i = 0; i < contour->count; i++) {
        struct point a = contour->points[i];
        struct point b = contour->points[(i + 1) % contour->count];
        twice += (a.x - b.x) * (a.y + b.y);
    }
    return twice / 2;
}

int contour_winding(const struct contour *contour, struct point point)
{
    int winding = 0;
    for (int i = 0; i < contour->count; i++) {
        struct point a = contour->points[i];
        struct point b = contour->points[(i + 1) % contour->count];
        if ((a.y <= point.y) != (b.y <= point.y) &&
            a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x)
            winding += b.y > a.y ? 1 : -1;
    }
    return winding;
}

double contour_distance(const struct contour *contour, struct point point)
{
    double least = INFINITY;
    for (int i = 0; i < contour->count; i++) {
        struct point a = contour->points[i];
        struct point b = contour->points[(i + 1) % contour->count];
        struct point edge = {b.x - a.x, b.y - a.y};
        double square = edge.x * edge.x + edge.y * edge.y;
        double along = (point.x - a.x) * edge.x + (point.y - a.y) * edge.y;
        double share = square > 0 ? fmin(fmax(along / square, 0), 1) : 0;
        struct point nearest = {a.x + share * edge.x, a.y + share * edge.y};
        least = fmin(least, distance(point, nearest));
    }
    return least;
}

void outline_free(struct outline *outline)
{
    for (int i = 0; i < outline->count; i++)
        free(outline->contours[i].points);
    free(outline->contours);
    *outline = (struct outline){0};
}
