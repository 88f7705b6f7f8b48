/* Where every element of an SVG lies. */
#include "sim/geometry/drawing.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/geometry/document.h"
#include "sim/geometry/path.h"
#include "sim/geometry/values.h"

#include <stdlib.h>
#include <string.h>

/* A few `use` elements can multiply without end. */
enum { MAX_DEPTH = 128, MAX_VISITS = 400000, MAX_POINTS = 8000000 };

#define GROUPS "svg g a switch use"
#define SHAPES "path rect circle ellipse line polyline polygon text image"

/* An element that is being drawn, with what it hands down. */
struct level {
    int figure;
    int child, end; /* the nodes that are still to be drawn in it */
    struct transform transform;
    struct point viewport;
    const char *fill, *fill_rule, *stroke, *stroke_width, *cap, *visibility, *font_size, *anchor;
    const struct node *use; /* if it is one */
    bool is_hidden, is_copy;
};

static double length_of(const struct node *node, const char *name, double whole, double usual)
{
    return svg_length(node_value(node, name), whole, usual);
}

static struct point pair_of(const struct node *node, const char *x, const char *y,
                            const struct level *level)
{
    return (struct point){length_of(node, x, level->viewport.x, 0),
                          length_of(node, y, level->viewport.y, 0)};
}

/* Either radius stands for the other. */
static struct point radii_of(const struct node *node, const struct level *level)
{
    if (same_name(node->name, "circle"))
        return pair_of(node, "r", "r", level);
    struct point radii = pair_of(node, "rx", "ry", level);
    return (struct point){fmax(node_value(node, "rx") ? radii.x : radii.y, 0),
                          fmax(node_value(node, "ry") ? radii.y : radii.x, 0)};
}

/* With no font at hand, letters are taken to be of the usual size of capitals. */
static struct box text_box(const struct node *node, const struct level *level)
{
    static const struct point capital = {0.65, 0.72};
    struct point at = pair_of(node, "x", "y", level);
    double size = svg_length(level->font_size, 16, 16);
    double width = capital.x * size * node->text_length;
    at.x -= same_name(level->anchor, "middle") ? width / 2 : 0;
    at.x -= same_name(level->anchor, "end") ? width : 0;
    return (struct box){at.x, at.y - capital.y * size, width, capital.y * size};
}

static struct outline line_path(struct point from, struct point to)
{
    struct outline path = {0};
    struct contour *line = APPEND(path.contours, path.count);
    *APPEND(line->points, line->count) = from;
    *APPEND(line->points, line->count) = to;
    return path;
}

static struct outline path_of(const struct node *node, const struct level *level)
{
    const char *data = node_value(node, same_name(node->name, "path") ? "d" : "points");
    if (same_name(node->name, "path"))
        return path_read(data ? data : "");
    if (is_one_of(node->name, "polygon polyline"))
        return path_through(data ? data : "", same_name(node->name, "polygon"));
    if (same_name(node->name, "line"))
        return line_path(pair_of(node, "x1", "y1", level), pair_of(node, "x2", "y2", level));
    if (same_name(node->name, "text"))
        return path_round_box(text_box(node, level), (struct point){0, 0});
    struct point r = radii_of(node, level);
    if (is_one_of(node->name, "circle ellipse")) {
        struct point centre = pair_of(node, "cx", "cy", level);
        return path_round_box((struct box){centre.x - r.x, centre.y - r.y, 2 * r.x, 2 * r.y}, r);
    }
    struct point at = pair_of(node, "x", "y", level);
    struct point size = pair_of(node, "width", "height", level);
    return path_round_box((struct box){at.x, at.y, size.x, size.y}, r);
}

static bool is_paint(const char *paint)
{
    return !is_one_of(paint, "none transparent");
}

static bool encloses_anything(const struct outline *path)
{
    for (int i = 0; i < path->count; i++)
        if (contour_area(&path->contours[i]) != 0)
            return true;
    return false;
}

/* Returns the number of points. */
static int trace(struct figure *figure, const struct node *node, const struct level *level)
{
    struct outline path = path_of(node, level);
    figure->is_rough = is_one_of(node->name, "text image");
    bool is_filled = figure->is_rough || (is_paint(level->fill) && encloses_anything(&path));
    figure->is_even_odd = is_filled && same_name(level->fill_rule, "evenodd");
    figure->is_hidden |= !is_filled && !is_paint(level->stroke);
    figure->outline = path;
    figure->is_stroked = !is_filled && is_paint(level->stroke);
    if (figure->is_stroked) {
        figure->outline = path_stroked(&path, svg_length(level->stroke_width, level->viewport.x, 1),
                                       !same_name(level->cap, "butt"));
        outline_free(&path);
    }
    int points = 0;
    for (int i = 0; i < figure->outline.count; i++) {
        struct contour *contour = &figure->outline.contours[i];
        for (int k = 0; k < contour->count; k++)
            contour->points[k] = transform_point(level->transform, contour->points[k]);
        contour->is_closed = true;
        figure->box = i ? box_union(figure->box, contour_box(contour)) : contour_box(contour);
        points += contour->count;
    }
    if (!isfinite(figure->box.width * figure->box.height)) {
        outline_free(&figure->outline);
        figure->box = (struct box){0};
    }
    return points;
}

/* The number in "80mm" is the panel's length, though what is drawn on it is in pixels. */
static double bare_length(const struct node *node, const char *name)
{
    const char *text = node_value(node, name);
    double number = 0;
    return text && svg_numbers(&text, &number, 1) ? number : 0;
}

/* An inner viewBox is fitted to its viewport and centred, unless it asks to be stretched. */
static void enter_viewport(struct level *level, const struct node *node, const struct node *use,
                           bool is_root)
{
    struct point at = is_root ? (struct point){0, 0} : pair_of(node, "x", "y", level);
    struct point size = level->viewport;
    const struct node *sized = use && node_value(use, "width") ? use : node;
    size = (struct point){length_of(sized, "width", size.x, size.x),
                          length_of(sized, "height", size.y, size.y)};
    const char *text = node_value(node, "viewBox");
    const char *fit = node_value(node, "preserveAspectRatio");
    double box[4] = {0};
    struct transform map = translation(at.x, at.y);
    level->viewport = size;
    if (text && svg_numbers(&text, box, 4) == 4 && is_root) {
        size = (struct point){box[2], box[3]};
    } else if (!text && is_root) {
        box[2] = size.x;
        box[3] = size.y;
        size = (struct point){bare_length(node, "width"), bare_length(node, "height")};
    }
    if (box[2] > 0 && box[3] > 0) {
        level->viewport = (struct point){box[2], box[3]};
        map.a = size.x / box[2];
        map.d = size.y / box[3];
        if (!fit || !same_name(fit, "none"))
            map.a = map.d = fmin(map.a, map.d);
        map.e += size.x / 2 - (box[0] + box[2] / 2) * map.a;
        map.f += size.y / 2 - (box[1] + box[3] / 2) * map.d;
    }
    level->transform = transform_product(level->transform, map);
}

static void inherit(const char **value, const struct node *node, const char *name)
{
    const char *own = node_value(node, name);
    if (own && !same_name(own, "inherit"))
        *value = own;
}

static struct level enter(const struct document *document, int index, const struct level *outer)
{
    const struct node *node = &document->nodes[index];
    const char *display = node_value(node, "display");
    struct level level = *outer;
    level.child = index + 1;
    level.end = is_one_of(node->name, SHAPES) ? 0 : node->end;
    level.use = same_name(node->name, "use") ? node : NULL;
    level.is_copy |= outer->use != NULL;
    level.is_hidden |=
        (display && same_name(display, "none")) || length_of(node, "opacity", 1, 1) <= 0;
    inherit(&level.fill, node, "fill");
    inherit(&level.fill_rule, node, "fill-rule");
    inherit(&level.stroke, node, "stroke");
    inherit(&level.stroke_width, node, "stroke-width");
    inherit(&level.cap, node, "stroke-linecap");
    inherit(&level.visibility, node, "visibility");
    inherit(&level.font_size, node, "font-size");
    inherit(&level.anchor, node, "text-anchor");
    level.transform =
        transform_product(level.transform, svg_transform(node_value(node, "transform")));
    if (is_one_of(node->name, "svg symbol"))
        enter_viewport(&level, node, outer->use, index == 0);
    if (level.use) {
        const char *link = node_value(node, "href");
        struct point at = pair_of(node, "x", "y", &level);
        level.transform = transform_product(level.transform, translation(at.x, at.y));
        level.child = link && *link == '#' ? document_find(document, link + 1) : -1;
        level.end = level.child < 0 ? level.child : level.child + 1;
    }
    return level;
}

static struct figure *add_figure(struct drawing *drawing, const struct node *node,
                                 struct level *level)
{
    const char *id = level->is_copy ? NULL : node_value(node, "id");
    struct figure figure = {
        .offset = level->is_copy ? drawing->figures[level->figure].offset : node->offset,
        .id = id ? copy_text(id) : NULL,
        .parent = level->figure,
        .end = drawing->count + 1,
        .is_hidden = level->is_hidden || !same_name(level->visibility, "visible"),
        .is_copy = level->is_copy};
    level->figure = drawing->count;
    *APPEND(drawing->figures, drawing->count) = figure;
    return &drawing->figures[level->figure];
}

static bool is_empty(struct box box)
{
    return box.width == 0 && box.height == 0;
}

static void gather_groups(struct drawing *drawing)
{
    for (int i = drawing->count - 1; i > 0; i--) {
        const struct figure *figure = &drawing->figures[i];
        struct figure *group = &drawing->figures[figure->parent];
        group->end = MAX(group->end, figure->end);
        if (!is_empty(figure->box))
            group->box = is_empty(group->box) ? figure->box : box_union(group->box, figure->box);
    }
}

struct drawing drawing_read(const char *text)
{
    struct document document = document_read(text);
    struct drawing drawing = {0};
    struct level *levels = allocate(MAX_DEPTH, sizeof *levels);
    levels[0] = (struct level){.figure = -1,
                               .end = MIN(document.count, 1),
                               .transform = IDENTITY,
                               .fill = "black",
                               .fill_rule = "nonzero",
                               .stroke = "none",
                               .cap = "butt",
                               .visibility = "visible",
                               .anchor = "start"};
    for (int depth = 0, visits = 0, points = 0; depth >= 0 && !drawing.is_cut_short;) {
        struct level *outer = &levels[depth];
        int index = outer->child;
        if (index >= outer->end) {
            depth--;
            continue;
        }
        const struct node *node = &document.nodes[index];
        outer->child = node->end;
        if (is_one_of(node->name, GROUPS " " SHAPES) ||
            (outer->use && same_name(node->name, "symbol"))) {
            levels[++depth] = enter(&document, index, outer);
            struct figure *figure = add_figure(&drawing, node, &levels[depth]);
            points += is_one_of(node->name, SHAPES) ? trace(figure, node, &levels[depth]) : 0;
        }
        drawing.is_cut_short =
            ++visits > MAX_VISITS || points > MAX_POINTS || depth == MAX_DEPTH - 1;
    }
    gather_groups(&drawing);
    free(levels);
    document_free(&document);
    return drawing;
}

void drawing_free(struct drawing *drawing)
{
    for (int i = 0; i < drawing->count; i++) {
        outline_free(&drawing->figures[i].outline);
        free(drawing->figures[i].id);
    }
    free(drawing->figures);
    *drawing = (struct drawing){0};
}

int drawing_find(const struct drawing *drawing, size_t offset)
{
    int low = 0;
    for (int high = drawing->count; low < high;) {
        int middle = (low + high) / 2;
        if (drawing->figures[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low < drawing->count && drawing->figures[low].offset == offset ? low : -1;
}

bool figure_covers(const struct figure *figure, struct point point)
{
    int winding = 0;
    for (int i = 0; i < figure->outline.count && box_contains(figure->box, point); i++)
        winding += contour_winding(&figure->outline.contours[i], point);
    return figure->is_even_odd ? winding % 2 != 0 : winding != 0;
}

int drawing_pick(const struct drawing *drawing, struct point point, double reach)
{
    int nearest = -1;
    for (int i = drawing->count - 1; i >= 0; i--) {
        const struct figure *figure = &drawing->figures[i];
        if (figure->is_hidden)
            continue;
        if (figure_covers(figure, point)) {
            nearest = i;
            break;
        }
        for (int k = 0; k < figure->outline.count; k++) {
            double away = contour_distance(&figure->outline.contours[k], point);
            nearest = away < reach ? i : nearest;
            reach = fmin(reach, away);
        }
    }
    return nearest < 0 ? -1 : drawing_find(drawing, drawing->figures[nearest].offset);
}
