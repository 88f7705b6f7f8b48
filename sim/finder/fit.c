/* Laying the plan of a 16-segment character over a drawing. */
#include "sim/finder/fit.h"

#include <string.h>

/* Places are half a unit apart, so a stroke may be up to half of that from its own. */
#define LEEWAY 0.25

#define MOST_TURN (25 * DEGREE)
#define THICKNESS_FACTOR 2.5

enum { ROUNDS = 3, MOST_CLAIMS = 4 * STROKES };

struct place {
    int stroke, last; /* the same, unless one piece runs through two */
    struct point from, to;
};

// clang-format off
static const struct place PLACES[] = {
    {STROKE_A1, STROKE_A1, {-1, -1}, {0, -1}}, {STROKE_A2, STROKE_A2, {0, -1}, {1, -1}},
    {STROKE_B, STROKE_B, {1, -1}, {1, 0}},     {STROKE_C, STROKE_C, {1, 0}, {1, 1}},
    {STROKE_D1, STROKE_D1, {-1, 1}, {0, 1}},   {STROKE_D2, STROKE_D2, {0, 1}, {1, 1}},
    {STROKE_E, STROKE_E, {-1, 0}, {-1, 1}},    {STROKE_F, STROKE_F, {-1, -1}, {-1, 0}},
    {STROKE_G1, STROKE_G1, {-1, 0}, {0, 0}},   {STROKE_G2, STROKE_G2, {0, 0}, {1, 0}},
    {STROKE_H, STROKE_H, {-1, -1}, {0, 0}},    {STROKE_I, STROKE_I, {0, -1}, {0, 0}},
    {STROKE_J, STROKE_J, {1, -1}, {0, 0}},     {STROKE_K, STROKE_K, {0, 0}, {-1, 1}},
    {STROKE_L, STROKE_L, {0, 0}, {0, 1}},      {STROKE_M, STROKE_M, {0, 0}, {1, 1}},

    {STROKE_A1, STROKE_A2, {-1, -1}, {1, -1}}, {STROKE_D1, STROKE_D2, {-1, 1}, {1, 1}},
    {STROKE_G1, STROKE_G2, {-1, 0}, {1, 0}},   {STROKE_I, STROKE_L, {0, -1}, {0, 1}},
    {STROKE_B, STROKE_C, {1, -1}, {1, 1}},     {STROKE_F, STROKE_E, {-1, -1}, {-1, 1}},
    {STROKE_H, STROKE_M, {-1, -1}, {1, 1}},    {STROKE_J, STROKE_K, {1, -1}, {-1, 1}},

    /* A radio's lone diagonal may cross the whole of its half. */
    {STROKE_H, STROKE_H, {-1, -1}, {1, 0}},    {STROKE_J, STROKE_J, {1, -1}, {-1, 0}},
    {STROKE_K, STROKE_K, {1, 0}, {-1, 1}},     {STROKE_M, STROKE_M, {-1, 0}, {1, 1}}};
// clang-format on

static bool is_diagonal(const struct place *place)
{
    return place->from.x != place->to.x && place->from.y != place->to.y;
}

static bool is_whole_level(const struct place *place)
{
    return place->to.x - place->from.x == 2 && !is_diagonal(place);
}

/* The strokes of a plain digit. The others are thinner, and stop well short of their ends. */
static bool is_main(const struct place *place)
{
    return place->stroke < STROKE_G1 || (place->stroke == STROKE_G1 && place->last == STROKE_G2);
}

static bool points_along(const struct fit *fit, const struct piece *piece,
                         const struct place *place, struct point line)
{
    if (is_stubby(piece))
        return is_main(place) || place->from.y == place->to.y;
    /* In a narrow character a diagonal is nearly upright, so its side of upright counts too. */
    struct point down = {fit->frame.c, fit->frame.d};
    double lean = cross_product(down, piece->axis) * dot_product(down, piece->axis);
    /* Mitred ends turn a short stroke's axis, so it need only be nearer this way than across. */
    bool is_short = is_main(place) && piece->length < 2 * piece->thickness;
    double turn = is_short ? HALF_TURN / 4 : MOST_TURN;
    return fabs(cross_product(piece->axis, line)) < sin(turn) * hypot(line.x, line.y) &&
           (!is_diagonal(place) || lean * cross_product(down, line) > 0);
}

static struct point line_of(const struct fit *fit, const struct place *place)
{
    return difference(transform_point(fit->frame, place->to),
                      transform_point(fit->frame, place->from));
}

static bool suits(const struct fit *fit, const struct piece *piece, const struct place *place)
{
    struct point line = line_of(fit, place);
    double length = hypot(line.x, line.y);
    double share = piece_extent(piece, (struct point){line.x / length, line.y / length}) / length;
    bool is_thick_enough = !is_main(place) || piece->thickness * THICKNESS_FACTOR > fit->thickness;
    return share > (is_main(place) ? 0.4 : 0.25) && share < 1.35 && is_thick_enough &&
           piece->thickness < THICKNESS_FACTOR * fit->thickness &&
           points_along(fit, piece, place, line);
}

/* A main stroke may run over one corner and stop short of the other, by half a thickness each. */
static struct point leeway_of(const struct fit *fit, const struct place *place)
{
    struct point leeway = {LEEWAY, LEEWAY};
    if (is_whole_level(place))
        leeway.x += fmax(LEEWAY, fit->thickness / 2 / hypot(fit->frame.a, fit->frame.b));
    else if (is_main(place) && place->from.x == place->to.x && place->stroke == place->last)
        leeway.y += fit->thickness / 2 / hypot(fit->frame.c, fit->frame.d);
    return leeway;
}

static const struct place *place_of(const struct fit *fit, const struct piece *piece,
                                    struct point at)
{
    for (const struct place *place = PLACES; place < PLACES + COUNT_OF(PLACES); place++) {
        struct point off = difference(at, point_between(place->from, place->to, 0.5));
        struct point leeway = leeway_of(fit, place);
        if (fabs(off.x) < leeway.x && fabs(off.y) < leeway.y && suits(fit, piece, place))
            return place;
    }
    return NULL;
}

static void add_scaled(struct point *sum, struct point point, double factor)
{
    *sum = (struct point){sum->x + factor * point.x, sum->y + factor * point.y};
}

bool is_within_fit(const struct fit *fit, const struct piece *piece)
{
    double height = 2 * hypot(fit->frame.c, fit->frame.d);
    double width = 2 * hypot(fit->frame.a, fit->frame.b);
    if (piece->area < fit->thickness * fit->thickness / 4 || piece->area > width * height)
        return false;
    struct transform inverse = transform_inverse(fit->frame);
    for (int side = -1; side <= 1; side++) {
        struct point at = piece->centre;
        add_scaled(&at, piece->axis, side * piece->length / 4);
        at = transform_point(inverse, at);
        if (fabs(at.x) < 1 + fit->thickness / width && fabs(at.y) < 1 + fit->thickness / height)
            return true;
    }
    return false;
}

/* Sums for the frame that puts some points nearest to where they were seen. */
struct regression {
    double weight, xx, xy, yy;
    struct point plan, seen, seen_by_x, seen_by_y;
};

static void observe(struct regression *sums, struct point plan, struct point seen, double weight)
{
    sums->weight += weight;
    sums->xx += weight * plan.x * plan.x;
    sums->xy += weight * plan.x * plan.y;
    sums->yy += weight * plan.y * plan.y;
    add_scaled(&sums->plan, plan, weight);
    add_scaled(&sums->seen, seen, weight);
    add_scaled(&sums->seen_by_x, seen, weight * plan.x);
    add_scaled(&sums->seen_by_y, seen, weight * plan.y);
}

/* The old frame counts for a little, which settles whatever too few strokes leave open. */
static struct transform solve(struct regression sums, struct transform old)
{
    static const struct point corners[] = {{-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    for (int i = 0; i < COUNT_OF(corners); i++)
        observe(&sums, corners[i], transform_point(old, corners[i]), 0.01);
    struct point mean = {sums.plan.x / sums.weight, sums.plan.y / sums.weight};
    double xy = sums.xy - mean.x * sums.plan.y;
    struct transform spread = {sums.xx - mean.x * sums.plan.x, xy, xy,
                               sums.yy - mean.y * sums.plan.y};
    add_scaled(&sums.seen_by_x, sums.seen, -mean.x);
    add_scaled(&sums.seen_by_y, sums.seen, -mean.y);
    struct transform seen = {sums.seen_by_x.x,          sums.seen_by_x.y,
                             sums.seen_by_y.x,          sums.seen_by_y.y,
                             sums.seen.x / sums.weight, sums.seen.y / sums.weight};
    return transform_product(transform_product(seen, transform_inverse(spread)),
                             translation(-mean.x, -mean.y));
}

/* Strokes that share an electrode may be joined, and a film blurs others together. */
static bool place_blot(struct fit *fit, struct piece *piece)
{
    int covered = 0;
    for (int stroke = 0; stroke < STROKES && !piece->is_solid; stroke++) {
        const struct place *place = &PLACES[stroke];
        bool covers = !fit->strokes[stroke];
        for (int step = 2; covers && step <= 4; step++) {
            struct point probe =
                transform_point(fit->frame, point_between(place->from, place->to, step / 6.0));
            covers = contour_winding(piece->contour, probe) ||
                     contour_distance(piece->contour, probe) < fit->thickness / 4;
        }
        fit->strokes[stroke] = covers ? piece : fit->strokes[stroke];
        covered += covers;
    }
    fit->has_blot |= covered > 0;
    return covered > 0;
}

static bool is_placed(const struct fit *fit, const struct piece *piece)
{
    for (int stroke = 0; stroke < STROKES; stroke++)
        if (fit->strokes[stroke] == piece)
            return true;
    return false;
}

/* A piece that suits a place, and how far it lies to one side of that place's line. */
struct claim {
    struct piece *piece;
    const struct place *place;
    double offset;
};

static int list_claims(const struct fit *fit, struct pieces near, struct claim *claims)
{
    struct transform inverse = transform_inverse(fit->frame);
    int count = 0;
    EACH_PIECE(piece, near) {
        struct point at = transform_point(inverse, piece->centre);
        bool may_be = piece->is_solid && !piece->is_taken && fabs(at.y) < 1 + LEEWAY;
        const struct place *place = may_be ? place_of(fit, piece, at) : NULL;
        if (!place || count == MOST_CLAIMS)
            continue;
        struct point line = line_of(fit, place);
        struct point off = difference(piece->centre, transform_point(fit->frame, place->from));
        claims[count++] =
            (struct claim){piece, place, fabs(cross_product(line, off)) / hypot(line.x, line.y)};
    }
    return count;
}

static bool are_rivals(const struct claim *a, const struct claim *b)
{
    const struct place *one = a->place;
    const struct place *other = b->place;
    return a->piece->electrode != b->piece->electrode &&
           (one->stroke == other->stroke || one->stroke == other->last ||
            one->last == other->stroke || one->last == other->last);
}

/*
 * An underline, or a stroke of a close neighbour, may suit a place too. The piece that is clearly
 * the nearest keeps it, and if none is, none can be trusted.
 */
static bool prevails(const struct claim *claim, const struct claim *claims, int count)
{
    for (const struct claim *rival = claims; rival < claims + count; rival++)
        if (are_rivals(claim, rival) && rival->offset < claim->offset + claim->piece->thickness / 2)
            return false;
    return true;
}

/* Returns the frame that suits the pieces that were placed. */
static struct transform place_lines(struct fit *fit, struct pieces near)
{
    struct claim claims[MOST_CLAIMS];
    int count = list_claims(fit, near, claims);
    struct regression sums = {0};
    memset((void *)fit->strokes, 0, sizeof fit->strokes);
    fit->has_two_centres = false;
    for (const struct claim *claim = claims; claim < claims + count; claim++) {
        const struct place *place = claim->place;
        if (!prevails(claim, claims, count)) {
            fit->has_two_centres |= place->stroke == STROKE_I || place->stroke == STROKE_L;
            continue;
        }
        fit->strokes[place->stroke] = fit->strokes[place->last] = claim->piece;
        if (is_main(place))
            observe(&sums, point_between(place->from, place->to, 0.5), claim->piece->centre, 1);
    }
    return solve(sums, fit->frame);
}

static struct pieces pieces_around(const struct fit *fit, struct pieces pieces)
{
    return pieces_near(pieces, fit->frame.e,
                       (1 + 2 * LEEWAY) * (fabs(fit->frame.a) + fabs(fit->frame.c)));
}

static bool is_off_centre(const struct fit *fit, const struct piece *piece)
{
    return piece &&
           fabs(transform_point(transform_inverse(fit->frame), piece->centre).x) > LEEWAY / 2;
}

/* The tops of two digits pass for the halves of one, but for its diagonals and its symmetry. */
static void drop_false_halves(struct fit *fit)
{
    struct piece **has = fit->strokes;
    if (has[STROKE_H] || has[STROKE_J] || has[STROKE_K] || has[STROKE_M])
        return;
    bool is_lopsided = fit->has_two_centres || is_off_centre(fit, has[STROKE_I]) ||
                       is_off_centre(fit, has[STROKE_L]);
    for (int half = STROKE_A1; half <= STROKE_D1; half += STROKE_D1 - STROKE_A1)
        if (has[half] != has[half + 1] && (is_lopsided || !has[half] || !has[half + 1]))
            has[half] = has[half + 1] = NULL;
}

int fit_character(struct fit *fit, struct pieces pieces)
{
    for (int round = 0; round < ROUNDS; round++)
        fit->frame = place_lines(fit, pieces_around(fit, pieces));

    drop_false_halves(fit);
    struct pieces near = pieces_around(fit, pieces);
    EACH_PIECE(piece, near) {
        if (is_placed(fit, piece))
            fit->placed++;
        else if (is_within_fit(fit, piece) && (piece->electrode > 0 || !fit->is_bound))
            fit->strangers += piece->is_taken || !place_blot(fit, piece);
    }
    return (int)(near.end - near.first);
}
