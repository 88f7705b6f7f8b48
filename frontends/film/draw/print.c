/* Finds the marks that stand out from the blank glass as ink does, and are no segment. */
#include "frontends/film/draw/print.h"

#include "frontends/film/draw/outline.h"
#include "sim/base/memory.h"

#include <stdlib.h>

enum { CELL = 64 }; /* in the panel's units */

/* The bare glass, which may be unevenly lit: the median of each cell and half of its neighbours. */
static struct plane find_ground(const struct mapping *mapping, const struct plane *blank,
                                const struct pose *to_stack)
{
    enum { SIDE = 12 };
    struct plane ground =
        plane_new((int)ceil(mapping->width / CELL), (int)ceil(mapping->height / CELL));
    for (int i = 0; i < plane_size(&ground); i++) {
        struct point cell = pixel_centre(i, ground.width);
        float values[SIDE * SIDE];
        int count = 0;
        for (int k = 0; k < SIDE * SIDE; k++) {
            struct point in = pixel_centre(k, SIDE);
            struct point p = {CELL * (cell.x + 2 * in.x / SIDE - 1),
                              CELL * (cell.y + 2 * in.y / SIDE - 1)};
            values[count] = plane_sample(blank, pose_apply(to_stack, p));
            count +=
                is_within(p, (int)mapping->width, (int)mapping->height) && !isnan(values[count]);
        }
        ground.at[i] = quantile(values, count, 0.5);
    }
    return ground;
}

/* The bezel and its shadow reach the panel's edge, and a segment that is off may still show. */
static bool is_print(const struct mapping *mapping, const struct patches *marks,
                     const struct patch *mark, const struct patches *segments,
                     const struct pose *to_panel)
{
    const int rim = 12;
    int shared = 0;
    for (int i = 0; i < mark->size; i++) {
        int pixel = marks->members[mark->first + i];
        struct point p = pose_apply(to_panel, pixel_centre(pixel, marks->stack->width));
        if (!is_within((struct point){p.x - rim, p.y - rim}, (int)mapping->width - 2 * rim,
                       (int)mapping->height - 2 * rim))
            return false;
        shared += patches_class_at(segments, pixel) != NO_CLASS;
    }
    return mark->kind != NO_CLASS && shared < mark->size / 4;
}

void find_print(struct mapping *mapping, const struct patches *segments, struct pose to_stack)
{
    const double faintest = 0.35; /* of a usual segment's contrast */
    const struct stack *stack = segments->stack;
    const struct plane *blank = &stack->blank;
    struct pose to_panel = pose_inverse(to_stack);
    struct plane ground = find_ground(mapping, blank, &to_stack);
    struct patches marks = patches_new(stack);
    for (int i = 0; i < plane_size(blank); i++) {
        struct point p = pose_apply(&to_panel, pixel_centre(i, blank->width));
        float darker = plane_sample(&ground, (struct point){p.x / CELL, p.y / CELL}) - blank->at[i];
        float amount = mapping->is_negative ? -darker : darker;
        if (amount > 0 && is_within(p, (int)mapping->width, (int)mapping->height))
            marks.labels[i] = (struct label){0, amount, 0, NO_PATCH};
    }
    patches_grow(&marks, 0.5F, (float)(faintest * stack->contrast));
    for (int k = 0; k < marks.count; k++)
        if (is_print(mapping, &marks, &marks.list[k], segments, &to_panel))
            outline_patch(APPEND(mapping->print, mapping->print_count), &marks, &marks.list[k]);
    patches_free(&marks);
    free(ground.at);
}
