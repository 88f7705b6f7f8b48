/* The shapes, the size and the settings that an SVG gives a panel. */
#include "sim/panel/artwork.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/panel/legends.h"
#include "sim/panel/markup.h"
#include "sim/panel/svg_bindings.h"

#include <stdlib.h>
#include <string.h>

struct loader {
    struct panel *panel;
    struct svg svg;
    struct meaning *meanings; /* of each element */
    struct revision ids;
    struct error *error;
};

static void add_candidates(struct loader *loader, struct shape *shape, int index)
{
    char *copy = copy_text(loader->meanings[index].unsure);
    char *list = copy;
    for (const char *word = NULL;
         !failed(loader->error) && (word = next_item(&list, " ,\t\r\n"));) {
        struct notation names = notation_start(word);
        bool is_good = true;
        while (is_good && notation_next(&names)) {
            int d = name_number(names.name, "D");
            is_good = d > 0 && shape->candidate_count < MAX_DISPLAY_BITS;
            *APPEND(shape->candidates, shape->candidate_count) = d;
        }
        if (!is_good || names.malformed)
            error_set_at(loader->error, loader->svg.path, loader->svg.elements[index].line,
                         "'%.40s' is no candidate for an unsure shape; list them as in "
                         "\"unsure D5 D9-D12\"",
                         word);
    }
    free(copy);
}

/* librsvg picks elements by id alone, so each shape must have one that no other element has. */
static char *own_id(struct loader *loader, int index)
{
    const struct document *document = &loader->svg.document;
    const char *id = node_value(&document->nodes[index], "id");
    if (id && *id && !strchr(id, '#') && document_find(document, id) == index)
        return copy_text(id);
    char *fresh = new_text("ccbsim-%d", index);
    while (document_find(document, fresh) >= 0)
        append_text(&fresh, "-");
    set_attribute(&loader->ids, loader->svg.elements[index].tag, "id", fresh);
    return fresh;
}

static void take_legend(struct shape *shape, const struct node *node)
{
    const char *legend = node_value(node, SVG_LEGEND);
    const char *row = node_value(node, SVG_LEGEND_ROW);
    if (!legend || !*legend)
        return;
    shape->legend = copy_text(legend);
    shape->legend_row = copy_text(row && *row ? row : USUAL_LEGEND_ROW);
}

static void add_shape(struct loader *loader, int index)
{
    struct panel *panel = loader->panel;
    const struct svg_element *element = &loader->svg.elements[index];
    const struct meaning *meaning = &loader->meanings[index];
    if (panel->shape_count == MAX_SHAPES) {
        error_set_at(loader->error, loader->svg.path, element->line,
                     "it is past the limit of %d bound shapes; group those that share a segment",
                     MAX_SHAPES);
        return;
    }
    const char *id = node_value(&loader->svg.document.nodes[index], "id");
    panel_add_element(panel, words_of("%.30s, line %d%s%.30s", base_name(loader->svg.path),
                                      element->line, id ? ", #" : "", id ? id : ""));
    struct shape *shape = panel_add_shape(panel, SHAPE_ARTWORK, (struct box){0});
    shape->text = own_id(loader, index);
    shape->binding = meaning->binding;
    shape->origin.tag = element->tag;
    shape->key = meaning->key;
    take_legend(shape, &loader->svg.document.nodes[index]);
    if (meaning->unsure && !is_bound(meaning->binding))
        add_candidates(loader, shape, index);
}

static bool is_shape(const struct loader *loader, int index)
{
    const struct meaning *meaning = &loader->meanings[index];
    return loader->svg.elements[index].is_in_place && (names_segment(*meaning) || meaning->key);
}

static void visit(struct loader *loader, int index)
{
    const struct document *document = &loader->svg.document;
    const char *id = node_value(&document->nodes[index], "id");
    if (is_shape(loader, index))
        add_shape(loader, index);
    else if (id && is_shape(loader, document_find(document, id)))
        free(own_id(loader, index));
}

/* A group comes after its parts. */
static void add_shapes(struct loader *loader)
{
    const struct node *nodes = loader->svg.document.nodes;
    for (int last = 0; last < loader->svg.count && !failed(loader->error); last++)
        for (int i = last; i >= 0 && nodes[i].end == last + 1; i = nodes[i].parent)
            visit(loader, i);
}

char *load_artwork(struct panel *panel, const char *text, const char *path, struct error *error)
{
    struct loader loader = {panel, .ids = {text}, .error = error};
    char *settings = NULL;
    if (svg_read(&loader.svg, text, path, error)) {
        const char *given = node_value(loader.svg.document.nodes, SVG_SETTINGS);
        struct point size = svg_size(&loader.svg);
        settings = given ? copy_text(given) : NULL;
        if (panel->width <= 0) {
            panel->width = size.x;
            panel->height = size.y;
        }
        loader.meanings = svg_meanings(&loader.svg, &panel->remarks, error);
        add_shapes(&loader);
        /* The text is UTF-8 by now, whatever its declaration says. */
        if (after_prefix(text, "<?xml "))
            revision_replace(&loader.ids, (struct passage){0, strcspn(text, ">") + 1}, "");
        panel->svg = revision_finish(&loader.ids);
        panel->svg_path = copy_text(path);
    }
    free(loader.meanings);
    svg_free(&loader.svg);
    return settings;
}
