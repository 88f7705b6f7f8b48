/* Restyling a panel's artwork. */
#include "sim/picture/artwork.h"

#include "sim/base/memory.h"
#include "sim/geometry/values.h"
#include "sim/panel/markup.h"
#include "sim/panel/svg.h"
#include "sim/picture/forms.h"

#include <stdlib.h>

#define SVG_NAMESPACE "http://www.w3.org/2000/svg"

const struct attempt ATTEMPTS[ATTEMPT_COUNT] = {
    {NULL, 0.5},
    {"display:inline !important;visibility:visible !important;opacity:1 !important;"
     "fill-opacity:1 !important;stroke-opacity:1 !important",
     0.001},
    {"fill:black !important", 0}};

/* Whatever the id holds, it cannot end the selector, or the element that the sheet is in. */
static char *selector_of(const struct shape *shape)
{
    char *selector = copy_text("[id=\"");
    for (const char *at = shape->text; *at; at++) {
        bool is_plain = is_letter(*at) || is_digit(*at) || (unsigned char)*at >= 0x80;
        append_text(&selector, is_plain ? "%c" : "\\%06x", *at);
    }
    append_text(&selector, "\"]");
    return selector;
}

void style_element(char **sheet, const struct shape *shape, const char *style)
{
    char *selector = selector_of(shape);
    append_text(sheet, "%s{%s}", selector, style);
    free(selector);
}

void style_with_parts(char **sheet, const struct shape *shape, const char *style)
{
    char *selector = selector_of(shape);
    append_text(sheet, "%s,%s *{%s}", selector, selector, style);
    free(selector);
}

void hide_segments(char **sheet, const struct panel *panel)
{
    for (int i = 0; i < panel->shape_count; i++)
        if (is_drawn_segment(&panel->shapes[i]))
            style_element(sheet, &panel->shapes[i], "display:none !important");
}

/* A browser is stricter than librsvg: it needs the namespaces, and a size. */
static void complete_root(struct revision *revision, const struct svg *svg,
                          const struct panel *panel)
{
    struct passage tag = svg->elements[0].tag;
    struct point page = {svg_length(node_value(svg->document.nodes, "width"), 0, 0),
                         svg_length(node_value(svg->document.nodes, "height"), 0, 0)};
    if (!attribute_in(panel->svg, tag, "xmlns").end)
        set_attribute(revision, tag, "xmlns", SVG_NAMESPACE);
    if (attribute_in(panel->svg, tag, "viewBox").end) {
        double scale = 1000 / panel->width;
        set_attribute(revision, tag, "width", length_words(panel->width * scale).text);
        set_attribute(revision, tag, "height", length_words(panel->height * scale).text);
    } else if (page.x > 0 && page.y > 0) { /* a browser has more pixels to the inch */
        set_attribute(
            revision, tag, "viewBox",
            words_of("0 0 %s %s", length_words(page.x).text, length_words(page.y).text).text);
    }
}

char *artwork_as_image(const struct panel *panel, const char *sheet, const char *definitions)
{
    struct svg svg = {0};
    struct revision revision = {panel->svg};
    if (svg_read(&svg, panel->svg, panel->svg_path, &(struct error){""})) {
        struct passage end = svg.elements[0].end_tag;
        char *ours = new_text("<defs xmlns=\"" SVG_NAMESPACE "\"><style>%s</style>%s</defs>",
                              sheet ? sheet : "", definitions);
        complete_root(&revision, &svg, panel);
        if (end.end > end.start)
            revision_replace(&revision, (struct passage){end.start, end.start}, ours);
        free(ours);
    }
    svg_free(&svg);
    return revision_finish(&revision);
}
