/* Style sheets that make a panel's artwork show some elements and not others. */
#ifndef SIM_PICTURE_ARTWORK_H
#define SIM_PICTURE_ARTWORK_H

#include "sim/panel/panel.h"

/* Its bit decides whether a segment shows, so one that is too faint is tried in the next style. */
enum { ATTEMPT_COUNT = 3 };
extern const struct attempt {
    const char *style; /* NULL for the first */
    double least_alpha;
} ATTEMPTS[ATTEMPT_COUNT];

static inline bool is_drawn_segment(const struct shape *shape)
{
    return shape->kind == SHAPE_ARTWORK && is_segment(shape);
}

/* These add a rule to a sheet, which may start as NULL. */
void style_element(char **sheet, const struct shape *shape, const char *style);
void style_with_parts(char **sheet, const struct shape *shape, const char *style);
void hide_segments(char **sheet, const struct panel *panel);

/*
 * The artwork with a sheet and some definitions of ours, for a browser. That must take it as an
 * image, in which nothing runs and nothing is fetched. The caller frees it.
 */
char *artwork_as_image(const struct panel *panel, const char *sheet, const char *definitions);

#endif
