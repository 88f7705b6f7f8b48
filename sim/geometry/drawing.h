/* Where every element of an SVG lies, with no graphics library. Clips and masks are ignored. */
#ifndef SIM_GEOMETRY_DRAWING_H
#define SIM_GEOMETRY_DRAWING_H

#include "sim/geometry/plane.h"

/*
 * A shape or a group, in the order of drawing. Its descendants follow it, up to `end`. Lengths are
 * the panel's: those of the viewBox, or else of the width and height, from the top left corner.
 */
struct figure {
    size_t offset; /* of its start tag; for what a `use` shows, of that `use` */
    char *id;      /* or NULL */
    int parent;    /* -1 for the root */
    int end;
    struct outline outline; /* what is filled, or else what is stroked; a group has none */
    struct box box;         /* with its descendants; all zero if it is empty */
    bool is_even_odd;       /* its fill rule */
    bool is_stroked;        /* and not filled */
    bool is_hidden;         /* by display, visibility or opacity, its own or from above */
    bool is_rough;          /* text or an image, whose outline is only a box */
    bool is_copy;           /* shown by a `use` */
};

struct drawing {
    struct figure *figures;
    int count;
    bool is_cut_short; /* it is past our limits, and the rest was left out */
};

/* It has no figures if the text is not XML. */
struct drawing drawing_read(const char *text);
void drawing_free(struct drawing *drawing);

/* The figure whose start tag is at that byte of the text, or -1 if that is never drawn. */
int drawing_find(const struct drawing *drawing, size_t offset);

/* The topmost visible shape on the point, or else the nearest within `reach`, or else -1. */
int drawing_pick(const struct drawing *drawing, struct point point, double reach);

/* By its own outline. */
bool figure_covers(const struct figure *figure, struct point point);

#endif
