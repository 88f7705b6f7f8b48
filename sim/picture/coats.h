/* How a scene looks: a list of coats of colour on its shapes. cairo, SVG and the page lay them. */
#ifndef SIM_PICTURE_COATS_H
#define SIM_PICTURE_COATS_H

#include "sim/panel/scene.h"

/* A segment whose bit is undefined is tinted, and crossed with lines. */
#define HATCH_COLOR ((struct color){0.85, 0.1, 0.3, true})
#define HATCH_TINT 0.16
#define HATCH_LINE_ALPHA 0.7
#define HATCH_LINE_WIDTH 0.2    /* of the pitch */
#define HATCH_PITCH (1.0 / 180) /* of the picture's width */

enum finish { SHARP, BLURRED, HATCHED };

struct coat {
    int shape;
    enum finish finish;
    double shift; /* right and down, in radii of the blur */
    struct color color;
    double alpha;
};

struct painter {
    void *context;
    void (*paint)(void *context, const struct coat *coat);
    const struct color *colors; /* of each shape, if they were read from its pixels; else NULL */
};

/* What shows where the glass is clear. */
struct color paper_color(const struct scene *scene);

void paint_scene(const struct painter *painter, const struct scene *scene);

/* Shows these keys' buttons held down. Bit 0 is KD1. */
void paint_presses(const struct painter *painter, const struct panel *panel, uint32_t keys);

#endif
