/* Finding bar graphs: like pieces at even steps along a line or an arc. */
#include "sim/base/memory.h"
#include "sim/finder/kinds.h"

/* How far a step may differ from the one before it, as a share of that. */
#define LEEWAY 0.35

#define MOST_TURN (35 * DEGREE)

/* The second bar of a staircase is twice the first. */
#define GROWTH 2.5

enum { FEWEST_BARS = 4, MOST_LINKS = 256 };

struct chain {
    struct piece *links[MOST_LINKS];
    int count;
};

/* Steps may grow across the graph, but not along it. A gap is at most twice their size. */
static bool may_follow(const struct piece *last, const struct piece *next)
{
    double length = distance(last->centre, next->centre);
    if (!next->is_solid || next->is_taken || length == 0 ||
        !are_alike(last->area, next->area, GROWTH))
        return false;
    struct point step = difference(next->centre, last->centre);
    struct point way = {step.x / length, step.y / length};
    double size = (piece_extent(last, way) + piece_extent(next, way)) / 2;
    return length > size / 2 && length < 3 * size &&
           are_alike(piece_extent(last, way), piece_extent(next, way), 1 + LEEWAY);
}

static struct piece *nearest_follower(struct pieces pieces, const struct piece *last,
                                      struct point to, double reach)
{
    struct piece *nearest = NULL;
    struct pieces near = pieces_near(pieces, to.x, reach);
    EACH_PIECE(piece, near) {
        if (distance(piece->centre, to) < reach && may_follow(last, piece)) {
            reach = distance(piece->centre, to);
            nearest = piece;
        }
    }
    return nearest;
}

/* The next step turns as much as the last did. Until that is known, it may turn a little. */
static struct piece *find_next(const struct chain *chain, struct pieces pieces)
{
    struct piece *const *end = chain->links + chain->count;
    struct point from = end[-1]->centre;
    struct point step = difference(from, end[-2]->centre);
    double length = hypot(step.x, step.y);
    if (chain->count > 2) {
        struct point before = difference(end[-2]->centre, end[-3]->centre);
        double turn = atan2(cross_product(before, step), dot_product(before, step));
        step = transform_point(rotation(turn), step);
    }
    struct piece *next =
        nearest_follower(pieces, end[-1], (struct point){from.x + step.x, from.y + step.y},
                         length * (chain->count > 2 ? LEEWAY : MOST_TURN));
    return next && are_alike(distance(from, next->centre), length, 1 + LEEWAY) ? next : NULL;
}

static void extend(struct chain *chain, struct pieces pieces, struct piece *next)
{
    for (; next && chain->count < MOST_LINKS; next = find_next(chain, pieces)) {
        chain->links[chain->count++] = next;
        next->is_taken = true;
    }
}

static void reverse(struct chain *chain)
{
    for (int i = 0, k = chain->count - 1; i < k; i++, k--) {
        struct piece *link = chain->links[i];
        chain->links[i] = chain->links[k];
        chain->links[k] = link;
    }
}

static struct chain chain_through(struct pieces pieces, struct piece *seed)
{
    struct chain chain = {{seed}, 1};
    seed->is_taken = true;
    extend(&chain, pieces, nearest_follower(pieces, seed, seed->centre, 3 * seed->length));
    reverse(&chain);
    if (chain.count > 1)
        extend(&chain, pieces, find_next(&chain, pieces));
    return chain;
}

/* A graph fills upward, or from its small end, or else from the left. */
static bool runs_backward(const struct piece *first, const struct piece *last)
{
    struct point way = difference(last->centre, first->centre);
    if (fabs(way.y) > fabs(way.x))
        return way.y > 0;
    return are_alike(first->area, last->area, 1.5) ? way.x < 0 : first->area > last->area;
}

/* One step of a graph may be drawn as several lines. Returns the number of steps. */
static int list_steps(const struct chain *chain, int *figures)
{
    int count = 0;
    for (int i = 0; i < chain->count; i++) {
        bool is_new = true;
        for (int k = 0; k < i; k++)
            is_new &= chain->links[k]->electrode != chain->links[i]->electrode;
        if (is_new && figures)
            figures[count] = chain->links[i]->figure;
        count += is_new;
    }
    return count;
}

static bool is_any_bound(const struct chain *chain)
{
    for (int i = 0; i < chain->count; i++)
        if (chain->links[i]->electrode > 0)
            return true;
    return false;
}

static void add_bar(struct inventory *inventory, struct chain *chain)
{
    const struct piece *first = chain->links[0];
    const struct piece *last = chain->links[chain->count - 1];
    struct point centre = point_between(first->centre, last->centre, 0.5);
    if (distance(first->centre, last->centre) <
        (1 + LEEWAY) * distance(first->centre, chain->links[1]->centre)) {
        add_doubt(inventory, centre, "a ring of %d shapes has no first one, so it is no bar",
                  chain->count);
        return;
    }
    if (runs_backward(first, last))
        reverse(chain);
    struct found bar = {.kind = CHARACTER_BAR,
                        .count = list_steps(chain, NULL),
                        .frame = translation(centre.x, centre.y)};
    bar.doubt = is_any_bound(chain) ? NULL : "none of its shapes is bound, so it may be mere print";
    bar.frame.d = fmax(fabs(first->centre.y - last->centre.y), first->thickness) / 2;
    struct found_row *row = APPEND(inventory->rows, inventory->row_count);
    list_steps(chain, add_found(&row->members, bar)->figures);
}

/* And not parts of pictures that happen to line up. */
static bool are_plain_steps(const struct chain *chain, struct pieces pieces)
{
    EACH_PIECE(piece, pieces)
        for (int i = 0; !piece->is_solid && i < chain->count; i++)
            if (chain->links[i]->electrode == piece->electrode)
                return false;
    return true;
}

static void take_electrode(struct pieces pieces, int electrode)
{
    EACH_PIECE(piece, pieces)
        piece->is_taken |= piece->electrode == electrode;
}

/* Where other shapes are bound, an even row of unbound ones is most likely a scale or a grille. */
void find_bars(struct inventory *inventory, struct pieces pieces)
{
    bool has_bindings = false;
    EACH_PIECE(piece, pieces)
        has_bindings |= piece->electrode > 0;
    EACH_PIECE(seed, pieces) {
        if (!seed->is_solid || seed->is_taken)
            continue;
        struct chain chain = chain_through(pieces, seed);
        bool is_graph = chain.count >= FEWEST_BARS && chain.count < MOST_LINKS &&
                        list_steps(&chain, NULL) >= FEWEST_BARS && are_plain_steps(&chain, pieces);
        if (is_graph && is_any_bound(&chain) == has_bindings)
            add_bar(inventory, &chain);
        for (int i = 0; i < chain.count; i++) {
            chain.links[i]->is_taken = chain.count >= MOST_LINKS;
            if (is_graph)
                take_electrode(pieces, chain.links[i]->electrode);
        }
    }
}
