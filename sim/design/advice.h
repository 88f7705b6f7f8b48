/* Whether a panel's glass will work on a part: every setting rated, and the best one chosen. */
#ifndef SIM_DESIGN_ADVICE_H
#define SIM_DESIGN_ADVICE_H

#include "sim/board/board.h"
#include "sim/design/pictures.h"
#include "sim/panel/scene.h"
#include "sim/script/encoder.h"

/* From the least serious up. All but the first mean that the glass does not work. */
enum flaw { MAY_FLICKER, FLICKERS, IS_WEAK, GHOSTS, HAS_DC, FLAW_COUNT };

struct rating {
    int bias, contrast, frame;
    struct range frame_hz;
    struct worst worst; /* without a load: the ideal voltages, and NaN for the rest */
    double on_darkness, off_darkness;
    unsigned flaws; /* a bit for each */
};

struct ratings {
    int count;
    struct rating *list;
};

struct advice {
    const struct scene *scene; /* the board's: the part, the panel, its crystal and its load */
    struct encoder encoder;    /* set as recommended */
    struct range clock_hz;
    int glass_segments;

    struct ratings ratings; /* of every usable setting, with the parts that were given */
    struct rating best;
    bool changes_parts;           /* it takes other parts than those */
    struct parameters parameters; /* with the recommended parts */
    struct ratings steps;         /* the best at each contrast, with those */
};

/* For a board with a panel, which is never run. Faults of the wiring go to its diagnostics. */
bool advise(struct advice *advice, struct board *board);
void advice_free(struct advice *advice);

static inline bool works(const struct rating *rating)
{
    return rating->flaws >> FLICKERS == 0;
}

const char *flaw_code(enum flaw flaw);

/*
 * A settled scene with the recommended parts: at one step, with the first half of the shapes lit.
 */
struct scene *scene_of_step(const struct advice *advice, const struct rating *step);

/* The same as recommended, with the picture and the clock that give the most DC. */
struct scene *scene_of_worst(const struct advice *advice);

#endif
