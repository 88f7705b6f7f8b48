/* The whole search: each glass in turn, and then the order of the rows. */
#include "sim/finder/finder.h"

#include "sim/base/memory.h"
#include "sim/finder/kinds.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_CUTS = 6 }; /* between glasses that are drawn over one another */

/* A figure belongs to the innermost segment round it. */
static int *find_shapes(const struct drawing *drawing, const struct panel *panel)
{
    int *shapes = allocate((size_t)drawing->count + 1, sizeof *shapes);
    for (int i = 0; i < drawing->count; i++)
        shapes[i] = -1;
    for (int i = 0; i < panel->shape_count; i++) {
        const struct shape *shape = &panel->shapes[i];
        int figure = drawing_find(drawing, shape->origin.tag.start);
        if (shape->kind == SHAPE_ARTWORK && figure >= 0)
            shapes[figure] = i;
    }
    for (int i = 1; i < drawing->count; i++)
        if (shapes[i] < 0)
            shapes[i] = shapes[drawing->figures[i].parent];
    return shapes;
}

static int first_alike(const struct panel *panel, int shape)
{
    const struct binding *binding = &panel->shapes[shape].binding;
    int first = is_bound(*binding) ? 0 : shape;
    while (memcmp(&panel->shapes[first].binding, binding, sizeof *binding) != 0)
        first++;
    return first;
}

/* Text, pictures, buttons and hidden print are no strokes. */
static int *number_electrodes(const struct inventory *inventory, const struct panel *panel)
{
    const struct drawing *drawing = &inventory->drawing;
    int *electrodes = allocate((size_t)drawing->count + 1, sizeof *electrodes);
    for (int i = 0; i < drawing->count; i++) {
        const struct figure *figure = &drawing->figures[i];
        int shape = inventory->shapes[i];
        if (figure->is_rough || figure->outline.count == 0)
            continue;
        if (shape >= 0 && is_segment(&panel->shapes[shape]))
            electrodes[i] = 1 + first_alike(panel, shape);
        else if (shape < 0 && !figure->is_hidden)
            electrodes[i] = -1 - drawing_find(drawing, figure->offset);
    }
    return electrodes;
}

static void search_glass(struct inventory *inventory, const struct panel *panel,
                         struct pieces pieces)
{
    struct found_list characters = {0};
    find_matrices(inventory, pieces, &characters);
    find_segments(inventory, panel, pieces, &characters);
    find_bars(inventory, pieces);
    find_rows(inventory, pieces, &characters);
    tell_of_leftovers(inventory, pieces);
    found_list_free(&characters);
}

/* Returns the figure at which the next glass starts. */
static int search_from(struct inventory *inventory, const struct panel *panel,
                       const int *electrodes, int first, int *cuts)
{
    const struct drawing *drawing = &inventory->drawing;
    int end = drawing->count;
    struct pieces pieces = pieces_of(drawing, electrodes, first, end);
    for (int cut = 0; *cuts < MOST_CUTS && (cut = find_second_glass(drawing, pieces)); ++*cuts) {
        free(pieces.first);
        pieces = pieces_of(drawing, electrodes, first, end = cut);
    }
    search_glass(inventory, panel, pieces);
    free(pieces.first);
    return end;
}

static bool comes_before(const struct found_row *a, const struct found_row *b)
{
    if (is_bar(a) != is_bar(b))
        return is_bar(b);
    const struct found *first = &a->members.list[a->members.list[0].kind == CHARACTER_MARK];
    const struct found *second = &b->members.list[b->members.list[0].kind == CHARACTER_MARK];
    struct point off = difference(found_centre(second), found_centre(first));
    bool is_level = fabs(off.y) < fmax(half_height(first), half_height(second));
    return (is_level ? off.x : off.y) > 0;
}

/* Being level is not transitive, so this is no job for qsort(). */
static void sort_rows(struct found_row *rows, int count)
{
    for (int i = 1; i < count; i++) {
        struct found_row row = rows[i];
        int place = i;
        for (; place > 0 && comes_before(&row, &rows[place - 1]); place--)
            rows[place] = rows[place - 1];
        rows[place] = row;
    }
}

static int count_text_rows(const struct inventory *inventory)
{
    int count = 0;
    for (int i = 0; i < inventory->row_count; i++)
        count += !is_bar(&inventory->rows[i]);
    return count;
}

static bool is_too_large(const struct drawing *drawing)
{
    int contours = 0;
    for (int i = 0; i < drawing->count; i++)
        contours += drawing->figures[i].outline.count;
    return drawing->is_cut_short || contours > MAX_PIECES;
}

struct inventory find_characters(const char *svg, const struct panel *panel)
{
    struct inventory inventory = {drawing_read(svg)};
    const struct drawing *drawing = &inventory.drawing;
    inventory.shapes = find_shapes(drawing, panel);
    int *electrodes = number_electrodes(&inventory, panel);
    if (is_too_large(drawing))
        add_doubt(&inventory, NOWHERE,
                  "the drawing is past the limit of %d outlines, and the rest were not searched",
                  MAX_PIECES);
    int glasses = 0;
    for (int first = 0, cuts = 0; first < drawing->count;) {
        int before = count_text_rows(&inventory);
        first = search_from(&inventory, panel, electrodes, first, &cuts);
        glasses += count_text_rows(&inventory) > before;
    }
    if (glasses > 1)
        add_doubt(&inventory, NOWHERE,
                  "one glass seems to be drawn over another; each was searched, so delete "
                  "any that you do not have");
    sort_rows(inventory.rows, inventory.row_count);
    free(electrodes);
    return inventory;
}
