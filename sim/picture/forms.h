/* The form of any shape but artwork: an outline, lettering, or lettering cut out of an outline. */
#ifndef SIM_PICTURE_FORMS_H
#define SIM_PICTURE_FORMS_H

#include "sim/panel/panel.h"

#define FONT_FAMILY "DejaVu Sans"
#define FONT_FAMILIES FONT_FAMILY ", Verdana, sans-serif"
#define CAPITAL_HEIGHT 0.73 /* of the font's size */

/* Capitals are as high as the box. Bold ones fill its width, and the rest are centred in it. */
struct lettering {
    const char *text; /* NULL if there is none */
    struct box box;
    bool is_bold;
};

struct lettering lettering_of(const struct shape *shape);

static inline bool is_rounded_box(const struct shape *shape)
{
    return shape->kind == SHAPE_RECTANGLE || shape->kind == SHAPE_BUTTON || shape->inverse;
}

static inline bool is_ellipse(const struct shape *shape)
{
    return shape->kind == SHAPE_ELLIPSE || shape->kind == SHAPE_LED;
}

/* As the data of an SVG path, which the caller frees. Empty if there is no outline. */
char *shape_path(const struct shape *shape);
char *rounded_box_path(struct box box, double radius);
char *outline_path(const struct outline *outline);

/* Five figures, which is finer than any screen. */
struct words length_words(double length);

#endif
