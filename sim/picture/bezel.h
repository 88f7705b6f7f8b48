/* The parts of a panel's picture that lie under and over its shapes. Lengths are the panel's. */
#ifndef SIM_PICTURE_BEZEL_H
#define SIM_PICTURE_BEZEL_H

#include "sim/panel/panel.h"

/* From the bottom up. The artwork and the shapes come between the last two. */
enum layer { LAYER_BEZEL, LAYER_LIGHT, LAYER_GLARE };

enum { MOST_STOPS = 3, WASH_COUNT = 7 };

/* A rounded box, filled with a gradient. With one stop it is flat. */
struct wash {
    enum layer layer; /* the light has no colour of its own: it takes the paper's */
    bool is_radial;
    struct box box;
    double radius;
    struct point from, to; /* or the centre, and the two radii */
    int stop_count;
    struct stop {
        double place;
        struct color color;
        double alpha;
    } stops[MOST_STOPS];
};

/* The glass, any LEDs and print that lie outside it, and the bezel round them all. */
struct box picture_bounds(const struct panel *panel);

/* Height over width. */
double picture_aspect(const struct panel *panel);

/* In the order of drawing. */
void describe_bezel(struct wash washes[WASH_COUNT], const struct panel *panel);

/* How far a shadow or a glow spreads, as a share of the picture's width. */
static inline double blur_share(const struct panel *panel)
{
    return 1.0 / (panel->negative ? 260 : 640);
}

#endif
