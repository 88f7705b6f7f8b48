/*
 * Reads each shape in the few displays that tell its bit from a like one.
 *
 * Of two walking or filling bits, a display or two is all the evidence. A fit over the whole film
 * hardly feels it if the picture stood still just then.
 */
#include "frontends/film/sync/telling.h"

#include "frontends/film/sync/phase.h"
#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* With so many telling displays, as the patterns have, one that is misread is outvoted. */
enum { ENOUGH = 4 };

/* The different displays in the film. One that recurs is listed once. */
struct scenes {
    int count;
    struct display *displays;
    int *of; /* for each shot; NO_SCENE if it says nothing */
};

enum { NO_SCENE = -1 };

/* What one spot did in a scene. */
struct scene_tally {
    float shots, errors;
};

static struct scenes list_scenes(const struct residuals *residuals, const bool *is_mistimed)
{
    const struct ranking *ranking = residuals->ranking;
    size_t shots = (size_t)residuals->shots;
    struct scenes scenes = {0, allocate(shots, sizeof *scenes.displays),
                            allocate(shots, sizeof *scenes.of)};
    for (int k = 0; k < residuals->shots; k++) {
        scenes.of[k] = NO_SCENE;
        if (isnan(ranking->candidates[0].times[k]))
            continue;
        const struct display *display = &ranking->traffic->displays[residuals->shown[k]];
        int scene = 0;
        while (scene < scenes.count &&
               memcmp(scenes.displays[scene].lit, display->lit, sizeof display->lit) != 0)
            scene++;
        scenes.displays[scene] = *display;
        scenes.count += scene == scenes.count;
        if (!is_mistimed[residuals->shown[k]])
            scenes.of[k] = scene;
    }
    return scenes;
}

/* The caller frees them. */
static struct scene_tally *tally_scenes(const struct residuals *residuals,
                                        const struct scenes *scenes, int index, int own)
{
    const float *darkness = residuals->darkness + (ptrdiff_t)index * residuals->shots;
    struct scene_tally *tallies = allocate((size_t)scenes->count + 1, sizeof *tallies);
    for (int k = 0; k < residuals->shots; k++) {
        int scene = scenes->of[k];
        if (scene == NO_SCENE || darkness[k] == 0.5F)
            continue;
        tallies[scene].shots++;
        tallies[scene].errors += fabsf(darkness[k] - (float)is_lit(&scenes->displays[scene], own));
    }
    return tallies;
}

enum likeness { UNLIKE, TOLD, UNTOLD };

/*
 * Like bits are told apart if the spot follows its own in some scene, and fails to in none. A
 * picture that is held through their only scene gives one bit the shapes of both, and the other
 * none.
 */
static enum likeness compare_bits(const struct scenes *scenes, const struct scene_tally *tallies,
                                  const int *shape_counts, int own, int other)
{
    int telling = 0;
    int seen = 0;
    int followed = 0;
    for (int i = 0; i < scenes->count && telling < ENOUGH; i++) {
        if (is_lit(&scenes->displays[i], own) == is_lit(&scenes->displays[i], other))
            continue;
        telling++;
        seen += tallies[i].shots > 0;
        followed += tallies[i].errors < 0.4F * tallies[i].shots;
    }
    if (telling == ENOUGH)
        return UNLIKE;
    if (telling == 1 && shape_counts[own] > 1 && shape_counts[other] == 0)
        return UNTOLD;
    return followed > 0 && followed == seen ? TOLD : UNTOLD;
}

/* Returns whether any bit is like the spot's own. */
static bool add_untold_bits(const struct residuals *residuals, const struct scenes *scenes,
                            const int *shape_counts, int index, int own, bit_set bits)
{
    const int *kind_of = residuals->ranking->classes.of;
    struct scene_tally *tallies = tally_scenes(residuals, scenes, index, own);
    bool has_like = false;
    for (int other = 0; other < MAX_DISPLAY_BITS; other++) {
        if (other == own || kind_of[other] == NO_CLASS)
            continue;
        enum likeness likeness = compare_bits(scenes, tallies, shape_counts, own, other);
        has_like |= likeness != UNLIKE;
        bits[other] |= likeness == UNTOLD;
    }
    free(tallies);
    return has_like;
}

bool doubt_telling(const struct ranking *ranking, const struct spot *spots, int count,
                   bit_set *bits)
{
    struct residuals residuals = residuals_new(ranking, spots, count);
    bool *is_mistimed = allocate((size_t)ranking->traffic->count, sizeof *is_mistimed);
    bool jumps = find_lost_phase(&residuals, spots, count, is_mistimed);
    for (int k = 0; jumps && k < ranking->traffic->count; k++)
        is_mistimed[k] = true;
    struct scenes scenes = list_scenes(&residuals, is_mistimed);
    int shape_counts[MAX_DISPLAY_BITS] = {0};
    bool can_be_held = ranking->candidates[0].speed > 0; /* photographs cannot */
    for (int i = 0; can_be_held && i < count; i++)
        shape_counts[spots[i].bit]++;
    bool has_like = false;
    for (int i = 0; i < count; i++)
        has_like |= add_untold_bits(&residuals, &scenes, shape_counts, i, spots[i].bit, bits[i]);
    free(scenes.displays);
    free(scenes.of);
    free(is_mistimed);
    residuals_free(&residuals);
    return !(jumps && has_like);
}
