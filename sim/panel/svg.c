/* Checks an SVG, and gathers the names that drawing programs give its elements. */
#include "sim/panel/svg.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/panel/names.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SVG_DEPTH = 64, MAX_SVG_ELEMENTS = 100000, MAX_TITLE = 8 * MAX_DISPLAY_BITS };

#define SHAPES "path rect circle ellipse line polyline polygon text tspan textPath image use"
#define GROUPS "svg g a switch text textPath tspan"

struct reader {
    XML_Parser parser;
    struct svg *svg;
    struct error *error;
    struct open_element {
        int index;
        bool is_title, shows_children;
    } open[MAX_SVG_DEPTH];
    int depth;
    char title[MAX_TITLE];
    size_t title_length;
};

const char *name_attribute(enum name_source source)
{
    static const char *const attributes[] = {[BY_ID] = "id",
                                             [BY_DATA_NAME] = "data-name",
                                             [BY_SERIF_ID] = "serif:id",
                                             [BY_LABEL] = "inkscape:label",
                                             [BY_TITLE] = NULL};
    return attributes[source];
}

static void refuse(struct reader *reader, struct words problem, const char *remedy)
{
    error_set_at(reader->error, reader->svg->path,
                 (int64_t)XML_GetCurrentLineNumber(reader->parser), "%s; %s", problem.text, remedy);
    XML_StopParser(reader->parser, XML_FALSE);
}

static struct passage current_passage(const struct reader *reader)
{
    size_t start = (size_t)XML_GetCurrentByteIndex(reader->parser);
    return (struct passage){start, start + (size_t)XML_GetCurrentByteCount(reader->parser)};
}

static const char *attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return NULL;
}

/* Affinity keeps the letters and digits of a name in the id, and numbers copies: D6, D61, D62. */
static bool is_made_from(const char *id, const char *name)
{
    for (; *name; name++) {
        if (!is_letter(*name) && !is_digit(*name))
            continue;
        while (*id && !is_letter(*id) && !is_digit(*id))
            id++;
        if (*id++ != *name)
            return false;
    }
    return true;
}

static void add_name(struct svg_element *element, struct svg_name name, const char *text)
{
    if (!text || element->name_count == MAX_SVG_NAMES)
        return;
    char *copy = copy_text(text);
    name.text = copy_text(unescape_name(trim(copy)));
    free(copy);
    *APPEND(element->names, element->name_count) = name;
}

/* An exporter's record of a name yields to an id that has been changed since. */
static void add_names(struct svg_element *element, const char **attributes)
{
    static const enum name_source order[] = {BY_DATA_NAME, BY_SERIF_ID, BY_ID, BY_LABEL};
    const char *original = attribute(attributes, name_attribute(BY_SERIF_ID));
    for (int i = 0; i < COUNT_OF(order); i++) {
        const char *text = attribute(attributes, name_attribute(order[i]));
        bool is_made_up = order[i] == BY_ID && text && original && is_made_from(text, original);
        add_name(element, (struct svg_name){order[i], .is_made_up = is_made_up}, text);
    }
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct reader *reader = context;
    struct svg *svg = reader->svg;
    if (reader->depth == MAX_SVG_DEPTH || svg->count == MAX_SVG_ELEMENTS) {
        refuse(reader,
               words_of("it is past the limit of %d elements, or %d deep", MAX_SVG_ELEMENTS,
                        MAX_SVG_DEPTH),
               "simplify the drawing");
        return;
    }
    const char *local = strchr(name, ':') ? strchr(name, ':') + 1 : name;
    for (const char **pair = attributes; *pair && !same_name(local, "a"); pair += 2)
        if (has_suffix(pair[0], "href") && pair[1][0] != '#' && !after_prefix(pair[1], "data:"))
            refuse(reader, words_of("it links to '%.60s'", pair[1]),
                   "a panel reads no other file and no network, so embed it");

    bool is_shown = reader->depth == 0 || reader->open[reader->depth - 1].shows_children;
    bool is_group = is_one_of(local, GROUPS);
    reader->open[reader->depth++] =
        (struct open_element){svg->count, same_name(local, "title"), is_shown && is_group};
    struct svg_element *element = APPEND(svg->elements, svg->count);
    element->tag = current_passage(reader);
    element->line = (int)XML_GetCurrentLineNumber(reader->parser);
    element->is_in_place = reader->depth > 1 && is_shown && (is_group || is_one_of(local, SHAPES));
    add_names(element, attributes);
    reader->title[reader->title_length = 0] = '\0';
}

static void on_text(void *context, const char *text, int length)
{
    struct reader *reader = context;
    if (reader->depth == 0 || !reader->open[reader->depth - 1].is_title)
        return;
    size_t kept = MIN((size_t)length, sizeof reader->title - 1 - reader->title_length);
    memcpy(reader->title + reader->title_length, text, kept);
    reader->title[reader->title_length += kept] = '\0';
}

static void on_end(void *context, const char *name)
{
    (void)name;
    struct reader *reader = context;
    if (failed(reader->error))
        return;
    const struct open_element *open = &reader->open[--reader->depth];
    reader->svg->elements[open->index].end_tag = current_passage(reader);
    if (reader->depth > 0 && open->is_title)
        add_name(&reader->svg->elements[open[-1].index],
                 (struct svg_name){BY_TITLE, .title = open->index}, reader->title);
}

/* Illustrator names its namespaces with entities; any that could nest or reach out is refused. */
static void on_entity(void *context, const char *name, int is_parameter, const char *value,
                      int length, const char *base, const char *system_id, const char *public,
                      const char *notation)
{
    (void)base, (void)system_id, (void)public, (void)notation;
    if (is_parameter || !value || memchr(value, '&', (size_t)length) ||
        memchr(value, '<', (size_t)length))
        refuse(context, words_of("the entity '%.40s' is more than plain text", name),
               "save the drawing as Plain SVG");
}

bool svg_read(struct svg *svg, const char *text, const char *path, struct error *error)
{
    *svg = (struct svg){text, path};
    XML_Parser parser = or_exit(XML_ParserCreate("UTF-8"));
    struct reader reader = {parser, svg, error};
    XML_SetUserData(parser, &reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetEntityDeclHandler(parser, on_entity);
    if (XML_Parse(parser, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK)
        refuse(&reader,
               words_of("this is not valid XML: %s", XML_ErrorString(XML_GetErrorCode(parser))),
               "save the drawing again");
    XML_ParserFree(parser);
    if (!failed(error))
        svg->document = document_read(text);
    return !failed(error);
}

void svg_free(struct svg *svg)
{
    for (int i = 0; i < svg->count; i++) {
        for (int k = 0; k < svg->elements[i].name_count; k++)
            free(svg->elements[i].names[k].text);
        free(svg->elements[i].names);
    }
    free(svg->elements);
    document_free(&svg->document);
    *svg = (struct svg){0};
}

static int by_offset(const void *offset, const void *element)
{
    size_t wanted = *(const size_t *)offset;
    size_t start = ((const struct svg_element *)element)->tag.start;
    return (wanted > start) - (wanted < start);
}

int svg_element_at(const struct svg *svg, size_t offset)
{
    const struct svg_element *found =
        bsearch(&offset, svg->elements, (size_t)svg->count, sizeof *found, by_offset);
    return found ? (int)(found - svg->elements) : -1;
}

struct words svg_name_words(const struct svg *svg, int element, const char *name)
{
    return words_of("'%.40s' (line %d)", name, svg->elements[element].line);
}

static double take_number(const char **text)
{
    struct decimal number = {0, 0};
    size_t length = strcspn(*text += strspn(*text, " ,\t\r\n"), " ,\t\r\n");
    scan_decimal(words_of("%.*s", (int)MIN(length, 40), *text).text, &number);
    *text += length;
    return MIN(decimal_value(number), 1e6);
}

struct point svg_size(const struct svg *svg)
{
    const char *box = node_value(svg->document.nodes, "viewBox");
    const char *width = node_value(svg->document.nodes, "width");
    const char *height = node_value(svg->document.nodes, "height");
    struct point size = {0, 0};
    if (box) {
        take_number(&box);
        take_number(&box);
        size.x = take_number(&box);
        size.y = take_number(&box);
    } else if (width && height) {
        size = (struct point){take_number(&width), take_number(&height)};
    }
    return size;
}
