/* The pictures that load a driver hardest, and the worst that they do to the glass. */
#ifndef SIM_DESIGN_PICTURES_H
#define SIM_DESIGN_PICTURES_H

#include "models/steady.h"

/* By capacitance, of the segment pins that have glass. */
enum minority { HEAVIEST_PIN, LIGHTEST_PIN, EVERY_SECOND_PIN, MINORITY_COUNT };

/* Two groups of segment pins, each with a bit for every common on which it is lit. */
struct test_picture {
    unsigned most, others;
    enum minority minority; /* which those others are */
    double clock_hz;
};

/* Sets the display bits of the segments that have glass, and leaves the others. */
void draw_test_picture(struct drive *drive, const struct model *model, const struct load *load,
                       struct test_picture picture);

struct worst {
    struct figures figures; /* each from whichever picture and clock is worst for it */
    struct test_picture for_dc;
};

/* The worst that a search finds, at either end of the clock's range. It is no proof. */
struct worst find_worst(const struct model *model, struct drive drive,
                        const struct conditions *conditions, const struct load *load,
                        struct range clock_hz);

#endif
