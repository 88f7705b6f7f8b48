/* Telling of clusters of strokes that nothing has explained, since they may be missed characters.
 */
#include "sim/base/memory.h"
#include "sim/finder/kinds.h"

#include <stdlib.h>

#define SAME_SIZE 3.0

/* Unbound lines are more often print, so it takes more of them, and they must form corners. */
enum { FEWEST_BOUND = 3, FEWEST_UNBOUND = 5 };

struct cluster {
    struct piece **pieces;
    int count;
};

static bool is_loose_stroke(const struct piece *piece)
{
    return piece->is_solid && !piece->is_taken && !is_stubby(piece);
}

static bool are_neighbours(const struct piece *a, const struct piece *b)
{
    return (a->electrode > 0) == (b->electrode > 0) && are_alike(a->length, b->length, SAME_SIZE) &&
           are_alike(a->thickness, b->thickness, SAME_SIZE) &&
           distance(a->centre, b->centre) < a->length + b->length;
}

static void gather(struct cluster *cluster, struct pieces pieces, struct piece *seed)
{
    *cluster = (struct cluster){cluster->pieces, 1};
    cluster->pieces[0] = seed;
    seed->is_taken = true;
    for (int i = 0; i < cluster->count; i++) {
        const struct piece *member = cluster->pieces[i];
        struct pieces near =
            pieces_near(pieces, member->centre.x, (1 + SAME_SIZE) * member->length);
        EACH_PIECE(piece, near) {
            if (is_loose_stroke(piece) && are_neighbours(member, piece)) {
                piece->is_taken = true;
                cluster->pieces[cluster->count++] = piece;
            }
        }
    }
}

static bool has_one_along(const struct cluster *cluster, struct point direction, double angle)
{
    for (int i = 0; i < cluster->count; i++)
        if (fabs(cross_product(cluster->pieces[i]->axis, direction)) < sin(angle))
            return true;
    return false;
}

static bool is_worth_telling(const struct cluster *cluster)
{
    int electrodes = count_electrodes(cluster->pieces, cluster->count);
    if (cluster->pieces[0]->electrode > 0)
        return electrodes >= FEWEST_BOUND;
    return electrodes >= FEWEST_UNBOUND &&
           has_one_along(cluster, (struct point){0, 1}, MOST_SLANT) &&
           has_one_along(cluster, (struct point){1, 0}, MOST_TILT);
}

static struct point centre_of(const struct cluster *cluster)
{
    struct point mean = {0, 0};
    for (int i = 0; i < cluster->count; i++)
        mean = point_between(mean, cluster->pieces[i]->centre, 1.0 / (i + 1));
    return mean;
}

void tell_of_leftovers(struct inventory *inventory, struct pieces pieces)
{
    size_t most = (size_t)(pieces.end - pieces.first) + 1;
    struct cluster cluster = {(struct piece **)allocate(most, sizeof(struct piece *))};
    EACH_PIECE(seed, pieces) {
        if (!is_loose_stroke(seed))
            continue;
        gather(&cluster, pieces, seed);
        if (is_worth_telling(&cluster))
            add_doubt(inventory, centre_of(&cluster),
                      "%d shapes look like strokes, but form no character that is known",
                      cluster.count);
    }
    free((void *)cluster.pieces);
}
