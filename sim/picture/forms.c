/* Shapes as paths and lettering. */
#include "sim/picture/forms.h"

#include "sim/base/memory.h"

struct lettering lettering_of(const struct shape *shape)
{
    struct box box = shape->box;
    if (shape->kind == SHAPE_ARTWORK)
        return (struct lettering){NULL};
    if (shape->inverse) {
        double side = MIN(MAX(box.height / 4, shape->radius * 0.8), box.width / 4);
        box = (struct box){box.x + side, box.y + box.height * 0.2, box.width - 2 * side,
                           box.height * 0.6};
    }
    return (struct lettering){shape->text, box, shape->inverse || shape->kind == SHAPE_LEGEND};
}

struct words length_words(double length)
{
    int whole_figures = length == 0 ? 1 : (int)floor(log10(fabs(length))) + 1;
    return short_words(length, MIN(MAX(5 - whole_figures, 0), 6));
}

static void add_step(char **path, const char *verb, double x, double y)
{
    append_text(path, "%s%s %s", verb, length_words(x).text, length_words(y).text);
}

/* Clockwise from the top right, with a quarter of an ellipse at each corner. */
static char *rounded_path(struct box box, double across, double down)
{
    static const struct point turns[] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
    const struct point starts[] = {{box.x + box.width - across, box.y},
                                   {box.x + box.width, box.y + box.height - down},
                                   {box.x + across, box.y + box.height},
                                   {box.x, box.y + down}};
    char *path = NULL;
    for (int i = 0; i < COUNT_OF(turns); i++) {
        add_step(&path, i ? "L" : "M", starts[i].x, starts[i].y);
        if (across > 0) {
            add_step(&path, "a", across, down);
            add_step(&path, " 0 0 1 ", turns[i].x * across, turns[i].y * down);
        }
    }
    append_text(&path, "Z");
    return path;
}

char *rounded_box_path(struct box box, double radius)
{
    radius = MIN(radius, MIN(box.width, box.height) / 2);
    return rounded_path(box, radius, radius);
}

char *outline_path(const struct outline *outline)
{
    char *path = copy_text("");
    for (int i = 0; i < outline->count; i++) {
        const struct contour *contour = &outline->contours[i];
        for (int k = 0; k < contour->count; k++)
            add_step(&path, k ? "L" : "M", contour->points[k].x, contour->points[k].y);
        append_text(&path, "%s", contour->count > 0 ? "Z" : "");
    }
    return path;
}

char *shape_path(const struct shape *shape)
{
    if (is_rounded_box(shape))
        return rounded_box_path(shape->box, shape->radius);
    if (is_ellipse(shape))
        return rounded_path(shape->box, shape->box.width / 2, shape->box.height / 2);
    return outline_path(&(struct outline){&(struct contour){shape->points, shape->point_count}, 1});
}
