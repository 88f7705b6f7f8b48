/* The bezel, the light behind the glass, and the glare on it. */
#include "sim/picture/bezel.h"

#include <string.h>

#define BEZEL_SHARE 0.028
#define CORNER_SHARE 0.007
#define LIP_SHARE 0.004

static const struct color USUAL_BEZEL = {0.11, 0.115, 0.13, true};
static const struct color RECESS = {0.01, 0.01, 0.015, true};
static const struct color WHITE = {1, 1, 1, true};
static const struct color GREY = {0.5, 0.5, 0.5, true};
static const struct color BLACK = {0, 0, 0, true};

struct box picture_bounds(const struct panel *panel)
{
    double left = 0;
    double top = 0;
    double right = panel->width;
    double bottom = panel->height;
    for (int i = 0; i < panel->shape_count; i++) {
        const struct box *box = &panel->shapes[i].box;
        if (is_bound(panel->shapes[i].binding))
            continue;
        left = MIN(left, MAX(box->x, -panel->width));
        top = MIN(top, MAX(box->y, -panel->height));
        right = MAX(right, MIN(box->x + box->width, 2 * panel->width));
        bottom = MAX(bottom, MIN(box->y + box->height, 2 * panel->height));
    }
    double margin = BEZEL_SHARE * MAX(panel->width, panel->height);
    return (struct box){left - margin, top - margin, right - left + 2 * margin,
                        bottom - top + 2 * margin};
}

double picture_aspect(const struct panel *panel)
{
    struct box bounds = picture_bounds(panel);
    return bounds.height / bounds.width;
}

void describe_bezel(struct wash washes[WASH_COUNT], const struct panel *panel)
{
    struct box bounds = picture_bounds(panel);
    double width = panel->width;
    double height = panel->height;
    double corner = bounds.width * CORNER_SHARE;
    double lip = bounds.width * LIP_SHARE;
    struct box glass = {0, 0, width, height};
    struct box recess = {-lip, -lip, width + 2 * lip, height + 2 * lip};
    struct box lower_lip = {recess.x, recess.y + lip / 3, recess.width, recess.height};
    // clang-format off
    const struct wash all[WASH_COUNT] = {
        {LAYER_BEZEL, false, bounds, .stop_count = 1, {{0, panel->bezel.is_set ? panel->bezel : USUAL_BEZEL, 1}}},
        {LAYER_BEZEL, false, bounds, .from = {0, bounds.y}, {0, bounds.y + bounds.height},
         3, {{0, WHITE, 0.09}, {0.3, GREY, 0.02}, {1, BLACK, 0.3}}},
        /* The glass is sunk in, so the lower lip of its recess catches the light. */
        {LAYER_BEZEL, false, lower_lip, corner + lip, .stop_count = 1, {{0, WHITE, 0.16}}},
        {LAYER_BEZEL, false, recess, corner + lip, .stop_count = 1, {{0, RECESS, 1}}},
        /* A little less of the light reaches the ends. */
        {LAYER_LIGHT, true, glass, corner, {width / 2, height * 0.55}, {width * 0.72, height * 1.1},
         2, {{0.15, WHITE, 1}, {1, WHITE, 0.76}}},
        {LAYER_GLARE, false, glass, corner, .to = {0, width * 0.014}, 2, {{0, BLACK, 0.38}, {1, BLACK, 0}}},
        {LAYER_GLARE, false, glass, corner, .to = {width * 0.3, width * 0.2},
         3, {{0, WHITE, 0.075}, {0.82, WHITE, 0.02}, {0.86, WHITE, 0}}},
    };
    // clang-format on
    memcpy(washes, all, sizeof all);
}
