/* SVG's paths, as chains of straight lines. */
#include "sim/geometry/path.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/geometry/values.h"

#include <string.h>

enum { CURVE_STEPS = 8, STEPS_PER_TURN = 48, MOST_ARGUMENTS = 7, MITRE_LIMIT = 4 };

struct pen {
    struct outline path;
    struct point at, start;
    struct point control; /* the last of the last curve */
    char last;            /* command, in lower case */
    bool is_down;
};

static void line_to(struct pen *pen, struct point to)
{
    if (distance(pen->at, to) == 0)
        return;
    if (!pen->is_down)
        APPEND(pen->path.contours, pen->path.count)->is_closed = false;
    struct contour *contour = &pen->path.contours[pen->path.count - 1];
    if (!pen->is_down)
        *APPEND(contour->points, contour->count) = pen->at;
    *APPEND(contour->points, contour->count) = pen->at = to;
    pen->is_down = true;
}

static void move_to(struct pen *pen, struct point to)
{
    pen->at = pen->start = to;
    pen->is_down = false;
}

static void close_path(struct pen *pen)
{
    if (pen->is_down) {
        struct contour *contour = &pen->path.contours[pen->path.count - 1];
        contour->is_closed = true;
        contour->count -= distance(pen->at, pen->start) == 0;
    }
    move_to(pen, pen->start);
}

/* A Bezier curve of two or three more points, by de Casteljau's steps. */
static void curve_to(struct pen *pen, const struct point *controls, int count)
{
    struct point from = pen->at;
    for (int step = 1; step < CURVE_STEPS; step++) {
        struct point points[4] = {from};
        memcpy(points + 1, controls, (size_t)count * sizeof *controls);
        for (int left = count; left > 0; left--)
            for (int i = 0; i < left; i++)
                points[i] = point_between(points[i], points[i + 1], (double)step / CURVE_STEPS);
        line_to(pen, points[0]);
    }
    line_to(pen, controls[count - 1]);
    pen->control = controls[count - 2];
}

/* The centre is found where the ellipse is a unit circle. See SVG 1.1, F.6.5. */
static void arc_to(struct pen *pen, struct point radii, double tilt, bool is_large,
                   bool is_clockwise, struct point to)
{
    struct point middle = point_between(pen->at, to, 0.5);
    struct point half =
        transform_point(rotation(-tilt), (struct point){to.x - middle.x, to.y - middle.y});
    half = (struct point){half.x / fabs(radii.x), half.y / fabs(radii.y)};
    double reach = hypot(half.x, half.y);
    if (isfinite(reach) && reach > 0) {
        double growth = fmax(reach, 1);
        struct transform from_circle = transform_product(
            transform_product(translation(middle.x, middle.y), rotation(tilt)),
            (struct transform){fabs(radii.x) * growth, 0, 0, fabs(radii.y) * growth, 0, 0});
        double small = 2 * asin(reach / growth);
        double sweep = (is_large ? 2 * HALF_TURN - small : small) * (is_clockwise ? 1 : -1);
        double side = cos(small / 2) / reach * (is_large == is_clockwise ? -1 : 1);
        struct point centre = {-half.y * side, half.x * side};
        double first = atan2(-half.y / growth - centre.y, -half.x / growth - centre.x);
        int steps = (int)ceil(fabs(sweep) / (2 * HALF_TURN) * STEPS_PER_TURN);
        for (int step = 1; step < steps; step++) {
            double angle = first + sweep * step / steps;
            line_to(pen, transform_point(from_circle, (struct point){centre.x + cos(angle),
                                                                     centre.y + sin(angle)}));
        }
    }
    line_to(pen, to);
}

/* An arc's flags are one digit each, and may touch what follows. */
static bool take_arguments(const char **data, char command, double numbers[MOST_ARGUMENTS])
{
    static const char commands[] = "hvmltsqca";
    static const int counts[] = {1, 1, 2, 2, 2, 4, 4, 6, 7};
    const char *known = command ? strchr(commands, command) : NULL;
    for (int i = 0; known && i < counts[known - commands]; i++) {
        *data += strspn(*data, SVG_SEPARATORS);
        if (command == 'a' && (i == 3 || i == 4) && (**data == '0' || **data == '1'))
            numbers[i] = *(*data)++ - '0';
        else if (!svg_numbers(data, &numbers[i], 1))
            return false;
    }
    return known;
}

/* A smooth curve's first control mirrors the last one of a curve of its own degree. */
static struct point mirrored_control(const struct pen *pen, char plain, char smooth)
{
    return pen->last == plain || pen->last == smooth ? point_between(pen->control, pen->at, 2)
                                                     : pen->at;
}

static void draw(struct pen *pen, char command, struct point origin, const double *n)
{
    const struct point p[] = {{origin.x + n[0], origin.y + n[1]},
                              {origin.x + n[2], origin.y + n[3]},
                              {origin.x + n[4], origin.y + n[5]}};
    if (command == 'm')
        move_to(pen, p[0]);
    else if (command == 'l')
        line_to(pen, p[0]);
    else if (command == 'h')
        line_to(pen, (struct point){p[0].x, pen->at.y});
    else if (command == 'v')
        line_to(pen, (struct point){pen->at.x, origin.y + n[0]});
    else if (command == 'c' || command == 'q')
        curve_to(pen, p, command == 'c' ? 3 : 2);
    else if (command == 's')
        curve_to(pen, (struct point[]){mirrored_control(pen, 'c', 's'), p[0], p[1]}, 3);
    else if (command == 't')
        curve_to(pen, (struct point[]){mirrored_control(pen, 'q', 't'), p[0]}, 2);
    else
        arc_to(pen, (struct point){n[0], n[1]}, n[2] * DEGREE, n[3] != 0, n[4] != 0,
               (struct point){origin.x + n[5], origin.y + n[6]});
}

struct outline path_read(const char *data)
{
    struct pen pen = {0};
    for (char letter = '\0'; *(data += strspn(data, SVG_SEPARATORS));) {
        bool is_new = is_letter(*data);
        if (is_new)
            letter = *data++;
        else if (pen.last == 'm')
            letter = letter == 'm' ? 'l' : 'L';
        char command = (char)lower_case(letter);
        double numbers[MOST_ARGUMENTS] = {0};
        if (command == 'z' && is_new)
            close_path(&pen);
        else if (take_arguments(&data, command, numbers))
            draw(&pen, command, letter == command ? pen.at : (struct point){0, 0}, numbers);
        else
            break;
        pen.last = command;
    }
    return pen.path;
}

struct outline path_through(const char *points, bool is_closed)
{
    struct pen pen = {0};
    double n[2];
    for (bool is_first = true; svg_numbers(&points, n, 2) == 2; is_first = false)
        (is_first ? move_to : line_to)(&pen, (struct point){n[0], n[1]});
    if (is_closed)
        close_path(&pen);
    return pen.path;
}

struct outline path_round_box(struct box box, struct point radii)
{
    struct point r = {fmin(radii.x, box.width / 2), fmin(radii.y, box.height / 2)};
    double right = box.x + box.width;
    double bottom = box.y + box.height;
    const struct point corners[][2] = {{{right - r.x, box.y}, {right, box.y + r.y}},
                                       {{right, bottom - r.y}, {right - r.x, bottom}},
                                       {{box.x + r.x, bottom}, {box.x, bottom - r.y}},
                                       {{box.x, box.y + r.y}, {box.x + r.x, box.y}}};
    struct pen pen = {0};
    move_to(&pen, corners[3][1]);
    for (int i = 0; i < COUNT_OF(corners) && box.width > 0 && box.height > 0; i++) {
        line_to(&pen, corners[i][0]);
        arc_to(&pen, r, 0, false, true, corners[i][1]);
    }
    close_path(&pen);
    return pen.path;
}

static struct point direction(struct point from, struct point to)
{
    double length = distance(from, to);
    return length > 0 ? (struct point){(to.x - from.x) / length, (to.y - from.y) / length}
                      : (struct point){0, 0};
}

/* Adds one edge of the pen's track: the left, on the way there (1) or on the way back (-1). */
static void add_edge(struct contour *edge, const struct contour *line, int way, double half,
                     double cap)
{
    int count = line->count;
    for (int n = 0; n < count; n++) {
        int i = way > 0 ? n : count - 1 - n;
        struct point at = line->points[i];
        struct point in = direction(line->points[(i - way + count) % count], at);
        struct point out = direction(at, line->points[(i + way + count) % count]);
        double beyond = 0;
        if (!line->is_closed && (n == 0 || n == count - 1)) {
            in = out = n == 0 ? out : in;
            beyond = n == 0 ? -cap : cap;
        }
        double mitre =
            half / fmax(1 + in.x * out.x + in.y * out.y, 2.0 / (MITRE_LIMIT * MITRE_LIMIT));
        *APPEND(edge->points, edge->count) =
            (struct point){at.x + (in.y + out.y) * mitre + in.x * beyond,
                           at.y - (in.x + out.x) * mitre + in.y * beyond};
    }
    edge->is_closed = true;
}

struct outline path_stroked(const struct outline *path, double width, bool has_caps)
{
    struct outline track = {0};
    for (int i = 0; i < path->count; i++) {
        const struct contour *line = &path->contours[i];
        struct contour *edge = APPEND(track.contours, track.count);
        add_edge(edge, line, 1, width / 2, has_caps ? width / 2 : 0);
        if (line->is_closed)
            edge = APPEND(track.contours, track.count);
        add_edge(edge, line, -1, width / 2, has_caps ? width / 2 : 0);
    }
    return track;
}
