/*
 * Guesses at which display each photograph shows.
 *
 * They have only their order: each shows the display after the last one's, but for a few slips,
 * where one was missed or taken twice.
 */
#include "frontends/film/maths/numbers.h"
#include "frontends/film/sync/ranking.h"
#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SLIPS = 3, ORDERS_REFINED = 4 };

/* A display that is briefer than this is not worth a photograph. */
static const double BRIEFEST = 0.09;

struct album {
    struct ranking *ranking;
    int shots;
    double *poses; /* a time within each display that could be photographed */
    int pose_count;
    bool *is_new; /* for each shot: it differs from the one before */
};

/* Before that shot, so many more displays went by than one. */
struct slip {
    int shot, displays;
};

struct order {
    int first;
    struct slip slips[MOST_SLIPS];
    int slip_count;
    double merit;
};

static void find_poses(struct album *album)
{
    const struct traffic *traffic = album->ranking->traffic;
    for (int k = 0; k < traffic->count; k++) {
        double from = traffic->displays[k].time;
        double until = traffic_end_of(traffic, k);
        if (until - from >= BRIEFEST || k == traffic->count - 1)
            *APPEND(album->poses, album->pose_count) = (from + until) / 2;
    }
}

static void find_new_shots(struct album *album)
{
    const struct probes *probes = album->ranking->probes;
    album->is_new = allocate((size_t)album->shots, sizeof *album->is_new);
    for (int probe = 0; probe < PROBES; probe++) {
        float least = 0;
        float most = 0;
        for (int k = 0; k < album->shots; k++) {
            least = fminf(least, probes->values[k][probe]);
            most = fmaxf(most, probes->values[k][probe]);
        }
        for (int k = 1; k < album->shots; k++)
            album->is_new[k] |= fabsf(probes->values[k][probe] - probes->values[k - 1][probe]) >
                                (most - least) * 0.6F;
    }
}

static void enter(const struct album *album, struct order *order)
{
    struct timing guess = {allocate((size_t)album->shots, sizeof *guess.times),
                           .response = PROMPT_RESPONSE, .start = album->poses[MAX(order->first, 0)],
                           .slips = order->slip_count};
    for (int k = 0, pose = order->first; k < album->shots; k++) {
        pose += album->is_new[k];
        for (int i = 0; i < order->slip_count; i++)
            pose += order->slips[i].shot == k ? order->slips[i].displays : 0;
        guess.times[k] = pose >= 0 && pose < album->pose_count ? album->poses[pose] : NAN;
    }
    order->merit = ranking_add(album->ranking, guess);
    free(guess.times);
}

static int by_merit(const void *a, const void *b)
{
    const struct order *first = a;
    const struct order *second = b;
    if (first->merit != second->merit)
        return first->merit < second->merit ? 1 : -1;
    return first->first - second->first;
}

/* A beam search: the best orders each get one more slip, wherever that may be. Frees them. */
static struct order *add_slips(const struct album *album, struct order *orders, int *count)
{
    struct order *longer = NULL;
    int made = 0;
    for (int k = 0; k < *count && made < ranking_budget(album->ranking); k++) {
        if (k > 0 && orders[k].merit == orders[k - 1].merit)
            continue; /* the same displays, perhaps a round later */
        for (int i = 2; i < 2 * album->shots; i++) {
            if (i % 2 == 0 && !album->is_new[i / 2])
                continue;
            struct order *trial = APPEND(longer, made);
            *trial = orders[k];
            trial->slips[trial->slip_count++] = (struct slip){i / 2, i % 2 ? 1 : -1};
            enter(album, trial);
        }
    }
    free(orders);
    *count = made;
    return longer;
}

/* The beam is narrow, so it may have put a slip in the wrong place. Each is tried elsewhere. */
static void move_slips(const struct album *album, struct order best)
{
    for (int moved = 0, tried = 0; tried < best.slip_count; moved = (moved + 1) % best.slip_count) {
        int count = 1;
        struct order *trials = NEW(struct order);
        *trials = best;
        trials->slips[moved] = best.slips[--trials->slip_count];
        trials = add_slips(album, trials, &count);
        tried++;
        for (int i = 0; i < count; i++) {
            if (trials[i].merit > best.merit) {
                best = trials[i];
                tried = 0;
            }
        }
        free(trials);
    }
}

static bool may_be_first(const struct album *album, int pose)
{
    const struct ranking *ranking = album->ranking;
    return isnan(ranking->start) ||
           (pose >= 0 && (fabs(album->poses[pose] - ranking->start) <= ranking_leeway(ranking) ||
                          traffic_find(ranking->traffic, album->poses[pose]) ==
                              traffic_find(ranking->traffic, ranking->start)));
}

void guess_photograph_timings(struct ranking *ranking)
{
    struct album album = {ranking, ranking->probes->shots};
    find_poses(&album);
    find_new_shots(&album);
    struct order *orders = NULL;
    int count = 0;
    for (int first = -album.shots / 2; first < album.pose_count; first++) {
        if (may_be_first(&album, first)) {
            APPEND(orders, count)->first = first;
            enter(&album, &orders[count - 1]);
        }
    }
    for (int slips = 0; orders; slips++) {
        qsort(orders, (size_t)count, sizeof *orders, by_merit);
        if (orders[0].merit > 0.93 || slips == MOST_SLIPS)
            break;
        orders = add_slips(&album, orders, &count);
    }
    for (int i = 0; orders && i < MIN(count, ORDERS_REFINED); i++)
        move_slips(&album, orders[i]);
    free(orders);
    free(album.poses);
    free(album.is_new);
}
