/* Matches a pin table's cells with a drawing's shapes. */
#include "sim/edit/table.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/edit/bind_in.h"
#include "sim/edit/pin_table.h"
#include "sim/edit/stroke_names.h"
#include "sim/panel/svg_bindings.h"

#include <stdlib.h>
#include <string.h>

#define PART_SEPARATORS "/,;+&"

enum { LIST_ROOM = 300 };

/* The cell that has the best claim to an element. */
struct claim {
    int rank; /* zero if there is none */
    struct binding binding;
    bool is_disputed;
};

/* A list that takes as many remarks as it needs. */
struct listing {
    enum severity severity;
    const char *code, *heading;
    struct line items;
};

struct matcher {
    struct svg svg;
    struct pin_table table;
    struct shape_names names;
    struct claim *claims; /* for each element */
    struct remarks *told;
};

static void end_listing(struct matcher *matcher, struct listing *listing)
{
    if (listing->items.length > 0)
        add_remark(matcher->told, listing->severity, listing->code, "%s: %s", listing->heading,
                   listing->items.text);
    listing->items = (struct line){0};
}

static void list_item(struct matcher *matcher, struct listing *listing, struct words item)
{
    if (listing->items.length > LIST_ROOM)
        end_listing(matcher, listing);
    line_item(&listing->items, "%s", item.text);
}

/* False if no shape has that name. A whole cell outranks a part of one. */
static bool claim(struct matcher *matcher, const char *name, struct binding binding, bool is_whole)
{
    struct shape_names found = shape_names_find(&matcher->names, name);
    for (int i = 0; i < found.count; i++) {
        struct claim *old = &matcher->claims[found.list[i].element];
        int rank = 2 * found.list[i].rank + is_whole;
        if (rank > old->rank)
            *old = (struct claim){rank, binding};
        else if (rank == old->rank)
            old->is_disputed |= memcmp(&old->binding, &binding, sizeof binding) != 0;
    }
    return found.count > 0;
}

/* "1A/1D" is two strokes on one segment, and so is "1A 1D", but "LO BAT" is one legend. */
static void match_cell(struct matcher *matcher, const struct pin_cell *cell, struct listing *spare)
{
    if (claim(matcher, cell->name, cell->binding, true))
        return;
    char *copy = copy_text(cell->name);
    char *rest = copy;
    const char *space = strchr(copy, ' ');
    bool has_strokes = is_digit(*copy) && space && is_digit(space[strspn(space, " ")]);
    bool is_symbol = !copy[strspn(copy, PART_SEPARATORS)];
    const char *separators = has_strokes ? PART_SEPARATORS " " : PART_SEPARATORS;
    for (const char *part = NULL; (part = next_item(&rest, is_symbol ? "" : separators));)
        if (!claim(matcher, part, cell->binding, false))
            list_item(matcher, spare,
                      words_of("'%.40s' at %s", part, binding_words(cell->binding).text));
    free(copy);
}

static void match_cells(struct matcher *matcher)
{
    struct listing spare = {WARNING, "table-cell",
                            "no shape has the name in these cells of the table"};
    for (int i = 0; i < matcher->table.count; i++)
        match_cell(matcher, &matcher->table.cells[i], &spare);
    end_listing(matcher, &spare);
}

static struct words element_words(const struct svg *svg, int index)
{
    const char *name = given_name(&svg->elements[index]);
    return svg_name_words(svg, index, name ? name : svg->document.nodes[index].name);
}

static void tell_disputes(struct matcher *matcher)
{
    struct listing disputed = {
        WARNING, "table-cell",
        "the table has these names in more than one cell, so their shapes are left as they were"};
    for (int i = 0; i < matcher->svg.count; i++)
        if (matcher->claims[i].is_disputed)
            list_item(matcher, &disputed, element_words(&matcher->svg, i));
    end_listing(matcher, &disputed);
}

/* Whether the table, or a name of its own, binds the element or something round it. */
static bool is_in_segment(const struct matcher *matcher, const struct meaning *meanings, int index)
{
    for (; index > 0; index = matcher->svg.document.nodes[index].parent)
        if (matcher->claims[index].rank || names_segment(meanings[index]) || meanings[index].key)
            return true;
    return false;
}

static bool holds_segments(const struct matcher *matcher, const struct meaning *meanings, int index)
{
    for (int i = index + 1; i < matcher->svg.document.nodes[index].end; i++)
        if (matcher->claims[i].rank || names_segment(meanings[i]))
            return true;
    return false;
}

static void tell_spare_shapes(struct matcher *matcher, const struct meaning *meanings)
{
    const struct svg *svg = &matcher->svg;
    struct listing named = {
        NOTE, "table-shape",
        "these shapes are in no cell of the table, and are printed on the glass"};
    struct listing kept = {
        NOTE, "table-shape",
        "these shapes are in no cell of the table, and keep the segments that they had"};
    int unnamed = 0;
    for (int i = 1; i < svg->count; i++) {
        const struct node *node = &svg->document.nodes[i];
        if (!svg->elements[i].is_in_place || matcher->claims[i].rank)
            continue;
        if (names_segment(meanings[i]))
            list_item(matcher, &kept, element_words(svg, i));
        if (is_in_segment(matcher, meanings, i) || holds_segments(matcher, meanings, i))
            continue;
        if (given_name(&svg->elements[i]))
            list_item(matcher, &named, element_words(svg, i));
        else
            unnamed += !is_one_of(node->name, "g a svg switch tspan textPath");
    }
    end_listing(matcher, &named);
    end_listing(matcher, &kept);
    if (unnamed)
        add_remark(matcher->told, NOTE, "table-shape",
                   "%d shape%s with no name %s printed on the glass", unnamed, plural(unnamed),
                   unnamed == 1 ? "is" : "are");
}

/* NULL if the table binds nothing. */
static char *bind_claimed(const struct matcher *matcher)
{
    struct rebinding *list = NULL;
    int count = 0;
    for (int i = 0; i < matcher->svg.count; i++)
        if (matcher->claims[i].rank && !matcher->claims[i].is_disputed)
            *APPEND(list, count) = (struct rebinding){i, matcher->claims[i].binding};
    char *text = count ? bind_in_svg(&matcher->svg, list, count) : NULL;
    free(list);
    return text;
}

static char *match(struct matcher *matcher, struct input *input)
{
    struct remarks unheard = {0};
    struct meaning *meanings = svg_meanings(&matcher->svg, &unheard, input->error);
    matcher->names = shape_names_of(&matcher->svg);
    infer_stroke_names(&matcher->names, &matcher->svg, &matcher->table, matcher->told);
    matcher->claims = allocate((size_t)matcher->svg.count, sizeof *matcher->claims);
    match_cells(matcher);
    tell_disputes(matcher);
    tell_spare_shapes(matcher, meanings);
    char *text = failed(input->error) ? NULL : bind_claimed(matcher);
    if (!text)
        error_set_at(input->error, input->name, 0,
                     "none of its %d cells binds a shape of %s; give the shapes the names in the "
                     "table, such as '%.40s', and have each name in one cell only",
                     matcher->table.count, base_name(matcher->svg.path),
                     matcher->table.cells[0].name);
    free(matcher->claims);
    shape_names_free(&matcher->names);
    remarks_free(&unheard);
    free(meanings);
    return text;
}

char *bind_by_table(const char *svg, const char *svg_name, struct input *table,
                    struct remarks *told)
{
    struct matcher matcher = {.told = told};
    char *text = NULL;
    if (svg_read(&matcher.svg, svg, svg_name, table->error) &&
        pin_table_read(&matcher.table, table, told))
        text = match(&matcher, table);
    pin_table_free(&matcher.table);
    svg_free(&matcher.svg);
    return text;
}
