/* A part with its notation compiled. It never changes while a chip runs. */
#ifndef MODELS_MODEL_H
#define MODELS_MODEL_H

#include "models/layout.h"

struct model {
    const struct part *part;
    struct pinout pinout;
    struct control_map control;
    struct layout layout;
    bit unwritten[MAX_DISPLAY_BITS]; /* the display before any transfer */
    bool duty_is_assumed;
};

/* False only if the part's own file has a mistake, which the tests rule out. */
bool model_build(struct model *model, const struct part *part);

/* How many D bits there are in a duty; the most in any, if the duty is undefined. */
int model_display_bits(const struct model *model, int duty);

#endif
