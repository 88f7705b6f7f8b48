/* Listing, picking and selecting pieces. */
#include "sim/edit/pieces.h"

#include "sim/base/memory.h"
#include "sim/panel/svg.h"

#include <stdlib.h>
#include <string.h>

/* A shape that is only near the point must be so many times smaller than one that is on it. */
#define NEARNESS_COST 30.0

/* A JSON panel may have a size of its own, and then its artwork is centred in that. */
static void fit_drawing(struct drawing *drawing, const struct panel *panel, const char *text)
{
    struct svg svg;
    struct point size =
        svg_read(&svg, text, "", &(struct error){""}) ? svg_size(&svg) : (struct point){0, 0};
    svg_free(&svg);
    if (!(size.x > 0 && size.y > 0))
        return;
    double scale = MIN(panel->width / size.x, panel->height / size.y);
    struct transform fit = {scale,
                            0,
                            0,
                            scale,
                            (panel->width - scale * size.x) / 2,
                            (panel->height - scale * size.y) / 2};
    for (int i = 0; i < drawing->count; i++) {
        struct figure *figure = &drawing->figures[i];
        struct point corner = transform_point(fit, (struct point){figure->box.x, figure->box.y});
        figure->box =
            (struct box){corner.x, corner.y, figure->box.width * scale, figure->box.height * scale};
        for (int k = 0; k < figure->outline.count; k++) {
            struct contour *contour = &figure->outline.contours[k];
            for (int n = 0; n < contour->count; n++)
                contour->points[n] = transform_point(fit, contour->points[n]);
        }
    }
}

static struct contour contour_of(const struct shape *shape)
{
    return (struct contour){shape->points, shape->point_count, true};
}

static void add_shape(struct editor *editor, int index)
{
    const struct shape *shape = &editor->panel->shapes[index];
    struct contour contour = contour_of(shape);
    if (shape->kind == SHAPE_ARTWORK) {
        int figure = drawing_find(&editor->drawing, shape->origin.tag.start);
        if (figure >= 0)
            editor->pieces[figure].shape = index;
    } else if (shape->kind != SHAPE_LED && !shape->key) {
        editor->pieces[editor->piece_count++] =
            (struct piece){-1, index, contour.count ? contour_box(&contour) : shape->box};
    }
}

void list_pieces(struct editor *editor, const char *svg)
{
    int before = editor->piece_count;
    drawing_free(&editor->drawing);
    if (svg)
        editor->drawing = drawing_read(svg);
    if (svg && editor_texts(editor)->json)
        fit_drawing(&editor->drawing, editor->panel, svg);

    size_t most = (size_t)editor->drawing.count + (size_t)editor->panel->shape_count;
    editor->pieces = reallocate(editor->pieces, most, sizeof *editor->pieces);
    editor->piece_count = editor->drawing.count;
    for (int i = 0; i < editor->drawing.count; i++)
        editor->pieces[i] = (struct piece){i, -1, editor->drawing.figures[i].box};
    for (int i = 0; i < editor->panel->shape_count; i++)
        add_shape(editor, i);
    if (editor->piece_count != before)
        editor_deselect(editor);
}

int editor_whole_of(const struct editor *editor, int piece)
{
    const struct figure *figures = editor->drawing.figures;
    if (editor->pieces[piece].figure < 0)
        return piece;
    if (figures[piece].outline.count == 0)
        return NO_PIECE;
    for (int i = piece; i >= 0; i = figures[i].parent)
        if (editor->pieces[i].shape >= 0)
            return i;
    if (figures[piece].is_hidden)
        return NO_PIECE;
    while (figures[piece].is_copy)
        piece = figures[piece].parent;
    return piece;
}

static bool covers(const struct editor *editor, const struct piece *piece, struct point point)
{
    if (piece->figure >= 0)
        return figure_covers(&editor->drawing.figures[piece->figure], point);
    struct contour contour = contour_of(&editor->panel->shapes[piece->shape]);
    return contour.count ? contour_winding(&contour, point) != 0 : box_contains(piece->box, point);
}

static double distance_to(const struct editor *editor, const struct piece *piece,
                          struct point point)
{
    if (piece->figure < 0)
        return distance(box_centre(piece->box), point);
    const struct outline *outline = &editor->drawing.figures[piece->figure].outline;
    double least = INFINITY;
    for (int i = 0; i < outline->count; i++)
        least = fmin(least, contour_distance(&outline->contours[i], point));
    return least;
}

static struct box grown(struct box box, double margin)
{
    return (struct box){box.x - margin, box.y - margin, box.width + 2 * margin,
                        box.height + 2 * margin};
}

/* Not the topmost, which is often a glare. Nor should anyone have to hit the stroke of a letter. */
int editor_pick(const struct editor *editor, struct point point, double reach)
{
    int best = NO_PIECE;
    double least = INFINITY;
    for (int i = 0; i < editor->piece_count; i++) {
        const struct piece *piece = &editor->pieces[i];
        struct box box = grown(piece->box, reach);
        int whole = box_contains(box, point) ? editor_whole_of(editor, i) : NO_PIECE;
        if (whole == NO_PIECE)
            continue;
        double cost = box.width * box.height;
        if (!covers(editor, piece, point))
            cost = NEARNESS_COST * (cost + pow(distance_to(editor, piece, point), 2));
        if (cost <= least) {
            least = cost;
            best = whole;
        }
    }
    return best;
}

void editor_deselect(struct editor *editor)
{
    free(editor->selection);
    editor->selection = NULL;
    editor->selection_count = 0;
}

static int place_in_selection(const struct editor *editor, int piece)
{
    int place = editor->selection_count - 1;
    while (place >= 0 && editor->selection[place] != piece)
        place--;
    return place;
}

bool editor_is_selected(const struct editor *editor, int piece)
{
    return place_in_selection(editor, piece) >= 0;
}

void editor_toggle(struct editor *editor, int piece)
{
    int place = place_in_selection(editor, piece);
    if (place >= 0)
        memmove(editor->selection + place, editor->selection + place + 1,
                (size_t)(--editor->selection_count - place) * sizeof *editor->selection);
    else if (piece >= 0 && piece < editor->piece_count && editor->selection_count < MAX_SHAPES)
        *APPEND(editor->selection, editor->selection_count) = piece;
}

static bool lies_in(struct box inner, struct box outer)
{
    return box_contains(outer, (struct point){inner.x, inner.y}) &&
           box_contains(outer, (struct point){inner.x + inner.width, inner.y + inner.height});
}

void editor_select_box(struct editor *editor, struct box box)
{
    for (int i = 0; i < editor->piece_count; i++) {
        int whole = editor_whole_of(editor, i);
        if (whole != NO_PIECE && lies_in(editor->pieces[whole].box, box) &&
            !editor_is_selected(editor, whole))
            editor_toggle(editor, whole);
    }
}

struct line editor_piece_name(const struct editor *editor, int piece)
{
    struct line name = {0};
    int index = editor->pieces[piece].shape;
    const struct shape *shape = index >= 0 ? &editor->panel->shapes[index] : NULL;
    if (!shape || !is_segment(shape))
        return name;
    bit listed[MAX_DISPLAY_BITS] = {0};
    for (int i = 0; i < shape->candidate_count; i++)
        if (shape->candidates[i] <= MAX_DISPLAY_BITS)
            listed[shape->candidates[i] - 1] = 1;
    line_add(&name, "%s", shape->candidate_count ? "one of " : binding_words(shape->binding).text);
    line_ranges(&name, "D", listed, MAX_DISPLAY_BITS, 1);
    return name;
}

static struct point nearest_edge(const struct outline *outline, struct point to, struct point best)
{
    for (int i = 0; i < outline->count; i++) {
        const struct contour *contour = &outline->contours[i];
        for (int k = 0; k < contour->count; k++) {
            struct point middle =
                point_between(contour->points[k], contour->points[(k + 1) % contour->count], 0.5);
            best = distance(middle, to) < distance(best, to) ? middle : best;
        }
    }
    return best;
}

struct point editor_piece_spot(const struct editor *editor, int piece)
{
    const struct figure *figures = editor->drawing.figures;
    int first = editor->pieces[piece].figure;
    struct point centre = box_centre(editor->pieces[piece].box);
    struct point spot = {INFINITY, INFINITY};
    for (int i = first; first >= 0 && i < figures[first].end; i++) {
        if (figure_covers(&figures[i], centre))
            return centre;
        spot = nearest_edge(&figures[i].outline, centre, spot);
    }
    return isfinite(spot.x) ? spot : centre;
}
