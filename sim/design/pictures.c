/*
 * The taps are pulled furthest when all the segment pins move together, and a pin that goes against
 * them then fares worst. So most pins share one pattern, and one or half of them have another. The
 * search starts from regular pictures, and changes one common at a time while that makes it worse.
 */
#include "sim/design/pictures.h"

#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

#define LEAST_GAIN 1e-4 /* volts, for another round */

enum { PATTERNS = 16, REPEAT = 0x111 }; /* of four commons, and what spreads one over them all */
enum goal { LOW_ON, HIGH_OFF, HIGH_DC, GOAL_COUNT };

struct search {
    const struct model *model;
    const struct conditions *conditions;
    const struct load *load;
    struct drive drive;
    struct network network;
    struct steady steady;
    struct figures worst;
    double scores[GOAL_COUNT];
    struct test_picture pictures[GOAL_COUNT];
};

/* The heaviest if the sign is 1, and the lightest if it is -1. */
static int extreme_pin(const struct model *model, const struct drive *drive,
                       const struct load *load, double sign)
{
    int found = NO_PIN;
    double most = -INFINITY;
    for (int pin = 0; pin < model->pinout.count; pin++) {
        double farads = 0;
        for (int common = 1; common <= drive->settings.of[SET_DUTY]; common++)
            farads += load->farads[common][pin];
        if (farads > 0 && sign * farads > most &&
            pin_role(model, &drive->settings, pin) == ROLE_SEGMENT) {
            most = sign * farads;
            found = pin;
        }
    }
    return found;
}

void draw_test_picture(struct drive *drive, const struct model *model, const struct load *load,
                       struct test_picture picture)
{
    int duty = drive->settings.of[SET_DUTY];
    int odd_pin = extreme_pin(model, drive, load, picture.minority == HEAVIEST_PIN ? 1 : -1);
    for (int pin = 0; pin < model->pinout.count; pin++) {
        bool is_other = picture.minority == EVERY_SECOND_PIN ? pin % 2 : pin == odd_pin;
        for (int common = 1; common <= duty; common++) {
            int d = pinout_d_number(&model->pinout, duty, (struct crossing){pin, common});
            if (d && load->has_glass[common][pin])
                drive->display[d - 1] =
                    (is_other ? picture.others : picture.most) >> (common - 1) & 1;
        }
    }
}

static void try_picture(struct search *search, struct test_picture picture)
{
    draw_test_picture(&search->drive, search->model, search->load, picture);
    if (!network_build(&search->network, search->model, &search->drive, search->conditions,
                       search->load, picture.clock_hz))
        return;
    steady_find(&search->steady, &search->network);
    struct figures found = steady_figures(&search->steady, &search->network, search->model,
                                          &search->drive, search->load);
    struct figures *worst = &search->worst;
    worst->on_rms = fmin(worst->on_rms, found.on_rms);
    worst->off_rms = fmax(worst->off_rms, found.off_rms);
    worst->dc = fmax(worst->dc, found.dc);
    worst->amps = fmax(worst->amps, found.amps);

    const double scores[GOAL_COUNT] = {-found.on_rms, found.off_rms, found.dc};
    for (int goal = 0; goal < GOAL_COUNT; goal++) {
        if (scores[goal] > search->scores[goal]) {
            search->scores[goal] = scores[goal];
            search->pictures[goal] = picture;
        }
    }
}

static void try_regular_pictures(struct search *search, double clock_hz)
{
    for (unsigned pattern = 0; pattern < PATTERNS; pattern++) {
        unsigned most = pattern * REPEAT;
        try_picture(search, (struct test_picture){most, most, HEAVIEST_PIN, clock_hz});
        for (enum minority minority = 0; minority < MINORITY_COUNT; minority++)
            try_picture(search, (struct test_picture){most, ~most, minority, clock_hz});
    }
}

static void climb(struct search *search, enum goal goal)
{
    enum { MOST = 1, OTHERS = 2 };
    for (double before = -INFINITY; search->scores[goal] > before + LEAST_GAIN;) {
        before = search->scores[goal];
        for (int row = 0; row < search->drive.settings.of[SET_DUTY]; row++) {
            for (int changed = MOST; changed <= (MOST | OTHERS); changed++) {
                struct test_picture picture = search->pictures[goal];
                picture.most ^= changed & MOST ? 1U << row : 0;
                picture.others ^= changed & OTHERS ? 1U << row : 0;
                try_picture(search, picture);
            }
        }
    }
}

struct worst find_worst(const struct model *model, struct drive drive,
                        const struct conditions *conditions, const struct load *load,
                        struct range clock_hz)
{
    struct search *search = NEW(struct search);
    *search = (struct search){model, conditions, load, drive, .worst = no_figures()};
    for (int goal = 0; goal < GOAL_COUNT; goal++) {
        search->scores[goal] = -INFINITY;
        search->pictures[goal].clock_hz = clock_hz.max;
    }
    try_regular_pictures(search, clock_hz.max);
    if (clock_hz.min < clock_hz.max)
        try_regular_pictures(search, clock_hz.min);
    for (enum goal goal = 0; goal < GOAL_COUNT; goal++)
        climb(search, goal);
    struct worst worst = {search->worst, search->pictures[HIGH_DC]};
    free(search);
    return worst;
}
