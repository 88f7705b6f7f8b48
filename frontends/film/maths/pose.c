/* Builds, composes and inverts homographies. */
#include "frontends/film/maths/pose.h"

#include <math.h>

struct pose pose_then(struct pose first, struct pose second)
{
    struct pose both = {0};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            for (int k = 0; k < 3; k++)
                both.m[row][column] += second.m[row][k] * first.m[k][column];
    return both;
}

struct pose pose_inverse(struct pose pose)
{
    struct pose inverse;
    double determinant = 0;
    for (int row = 0; row < 3; row++) {
        const double *a = pose.m[(row + 1) % 3];
        const double *b = pose.m[(row + 2) % 3];
        for (int i = 0; i < 3; i++)
            inverse.m[i][row] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
        determinant += pose.m[row][0] * inverse.m[0][row];
    }
    for (int i = 0; i < 9; i++)
        inverse.m[i / 3][i % 3] /= determinant;
    return inverse;
}

struct pose pose_scaling(double x, double y)
{
    return (struct pose){{{x, 0, 0}, {0, y, 0}, {0, 0, 1}}};
}

struct pose pose_shifting(double x, double y)
{
    return (struct pose){{{1, 0, x}, {0, 1, y}, {0, 0, 1}}};
}

struct pose pose_turning(struct point centre, double angle, double scale)
{
    double c = scale * cos(angle);
    double s = scale * sin(angle);
    return pose_then(pose_shifting(-centre.x, -centre.y),
                     (struct pose){{{c, -s, centre.x}, {s, c, centre.y}, {0, 0, 1}}});
}

enum { FLIPS_X = 1, FLIPS_Y = 2, SWAPS = 4 };

struct pose pose_orienting(int orientation)
{
    const struct pose swapping = {{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}}};
    return pose_then(pose_scaling(orientation & FLIPS_X ? -1 : 1, orientation & FLIPS_Y ? -1 : 1),
                     orientation & SWAPS ? swapping : SAME_POSE);
}

int pose_orientation(const struct pose *pose)
{
    const double(*m)[3] = pose->m;
    bool swaps = fabs(m[1][0]) > fabs(m[0][0]);
    return FLIPS_X * (m[swaps][0] < 0) + FLIPS_Y * (m[!swaps][1] < 0) + SWAPS * swaps;
}

struct pose pose_onto(double width, double height, const struct point corners[4])
{
    const struct point *p = corners;
    struct point a = {p[1].x - p[2].x, p[1].y - p[2].y};
    struct point b = {p[3].x - p[2].x, p[3].y - p[2].y};
    struct point skew = {p[0].x - p[1].x - b.x, p[0].y - p[1].y - b.y};
    double g = (skew.x * b.y - skew.y * b.x) / (a.x * b.y - a.y * b.x);
    double h = (a.x * skew.y - a.y * skew.x) / (a.x * b.y - a.y * b.x);
    struct pose from_square = {{{(1 + g) * p[1].x - p[0].x, (1 + h) * p[3].x - p[0].x, p[0].x},
                                {(1 + g) * p[1].y - p[0].y, (1 + h) * p[3].y - p[0].y, p[0].y},
                                {g, h, 1}}};
    return pose_then(pose_scaling(1 / width, 1 / height), from_square);
}

struct box pose_bounds(const struct pose *pose, double width, double height)
{
    struct point least = {INFINITY, INFINITY};
    struct point most = {-INFINITY, -INFINITY};
    for (int corner = 0; corner < 4; corner++) {
        struct point p =
            pose_apply(pose, (struct point){corner & 1 ? width : 0, corner & 2 ? height : 0});
        least = (struct point){fmin(least.x, p.x), fmin(least.y, p.y)};
        most = (struct point){fmax(most.x, p.x), fmax(most.y, p.y)};
    }
    return (struct box){least.x, least.y, most.x - least.x, most.y - least.y};
}
