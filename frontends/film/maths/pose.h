/* Where a flat thing lies in a picture: a homography. A pixel's centre is at x + 0.5, y + 0.5. */
#ifndef FRONTENDS_FILM_MATHS_POSE_H
#define FRONTENDS_FILM_MATHS_POSE_H

#include "sim/panel/panel.h"

struct pose {
    double m[3][3];
};

#define SAME_POSE ((struct pose){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}})

static inline struct point pose_apply(const struct pose *pose, struct point p)
{
    const double(*m)[3] = pose->m;
    double scale = 1 / (m[2][0] * p.x + m[2][1] * p.y + m[2][2]);
    return (struct point){(m[0][0] * p.x + m[0][1] * p.y + m[0][2]) * scale,
                          (m[1][0] * p.x + m[1][1] * p.y + m[1][2]) * scale};
}

struct pose pose_then(struct pose first, struct pose second);
struct pose pose_inverse(struct pose pose);

struct pose pose_scaling(double x, double y);
struct pose pose_shifting(double x, double y);
struct pose pose_turning(struct point centre, double angle, double scale);

/*
 * The eight ways in which a picture may be turned and mirrored, about the origin. 0 leaves it be.
 */
enum { ORIENTATIONS = 8 };
struct pose pose_orienting(int orientation);

/* The one that is nearest to what a pose does. */
int pose_orientation(const struct pose *pose);

/* From a rectangle at the origin onto four corners, clockwise from the top left. */
struct pose pose_onto(double width, double height, const struct point corners[4]);

/* The box round a rectangle at the origin, once it is posed. */
struct box pose_bounds(const struct pose *pose, double width, double height);

#endif
