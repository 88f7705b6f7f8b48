/* The bound shapes and the settings of an SVG. */
#include "sim/panel/svg.h"

#include "models/keyscan.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/text/text.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SVG_SIZE = 16 << 20, MAX_SVG_DEPTH = 64, MAX_SVG_ELEMENTS = 100000 };
enum { MAX_TITLE = 8 * MAX_DISPLAY_BITS };

struct open_element {
    char *id;
    size_t name_end; /* where an id can be put in */
    struct binding binding;
    struct origin origin;
    int key;
    char *unsure; /* the list of its candidates */
    bool is_title;
};

struct insertion {
    size_t offset;
    int shape;
};

struct svg_reader {
    XML_Parser parser;
    struct panel *panel;
    const char *path;
    struct error *error;
    struct open_element open[MAX_SVG_DEPTH];
    int depth, element_count;
    char *settings;
    char title[MAX_TITLE];
    size_t title_length;
    struct insertion *insertions;
    int insertion_count;
};

static void refuse(struct svg_reader *reader, struct words problem, const char *remedy)
{
    error_set_at(reader->error, reader->path, (int64_t)XML_GetCurrentLineNumber(reader->parser),
                 "%s; %s", problem.text, remedy);
    XML_StopParser(reader->parser, XML_FALSE);
}

/* Inkscape names the copies of D17 "D17-3", and they share its segment. */
struct svg_name svg_name_of(const char *name)
{
    struct words cut = words_of("%.*s", (int)MIN(strcspn(name, "-_"), 40), name);
    const char *stem = trim(cut.text);
    const char *list = after_prefix(name, "unsure D");
    struct binding binding;
    int key = name_number(stem, "KD");
    return (struct svg_name){parse_binding(stem, &binding) ? binding : (struct binding){0},
                             key <= KEY_COUNT ? key : 0, list && is_digit(*list) ? list - 1 : NULL};
}

/* True if it names a segment. */
static bool bind_by(struct open_element *element, const char *text)
{
    struct svg_name name = svg_name_of(text);
    if (is_bound(name.binding))
        element->binding = name.binding;
    if (name.key)
        element->key = name.key;
    if (name.unsure) {
        free(element->unsure);
        element->unsure = copy_text(name.unsure);
    }
    return is_bound(name.binding) || name.unsure;
}

static struct passage current_passage(const struct svg_reader *reader)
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

static double take_number(const char **text)
{
    struct decimal number = {0, 0};
    size_t length = strcspn(*text += strspn(*text, " ,\t\r\n"), " ,\t\r\n");
    scan_decimal(words_of("%.*s", (int)MIN(length, 40), *text).text, &number);
    *text += length;
    return MIN(decimal_value(number), 1e6);
}

static void take_size(struct panel *panel, const char **attributes)
{
    const char *box = attribute(attributes, "viewBox");
    const char *width = attribute(attributes, "width");
    const char *height = attribute(attributes, "height");
    if (panel->width > 0)
        return;
    if (box) {
        take_number(&box);
        take_number(&box);
        panel->width = take_number(&box);
        panel->height = take_number(&box);
    } else if (width && height) {
        panel->width = take_number(&width);
        panel->height = take_number(&height);
    }
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct svg_reader *reader = context;
    if (reader->depth == MAX_SVG_DEPTH || ++reader->element_count > MAX_SVG_ELEMENTS) {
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
    if (reader->depth == 0) {
        const char *settings = attribute(attributes, SVG_SETTINGS);
        reader->settings = settings ? copy_text(settings) : NULL;
        take_size(reader->panel, attributes);
    }

    const char *id = attribute(attributes, "id");
    const char *label = attribute(attributes, "inkscape:label");
    struct open_element *element = &reader->open[reader->depth++];
    *element = (struct open_element){.id = id ? copy_text(id) : NULL,
                                     .name_end = current_passage(reader).start + 1 + strlen(name),
                                     .origin.tag = current_passage(reader),
                                     .is_title = same_name(local, "title")};
    bind_by(element, id ? id : "");
    bind_by(element, label ? label : "");
    reader->title[reader->title_length = 0] = '\0';
}

static void on_text(void *context, const char *text, int length)
{
    struct svg_reader *reader = context;
    if (reader->depth == 0 || !reader->open[reader->depth - 1].is_title)
        return;
    size_t kept = MIN((size_t)length, sizeof reader->title - 1 - reader->title_length);
    memcpy(reader->title + reader->title_length, text, kept);
    reader->title[reader->title_length += kept] = '\0';
}

static void add_candidates(struct svg_reader *reader, struct shape *shape, char *list)
{
    for (const char *word = NULL; (word = next_item(&list, " ,\t\r\n"));) {
        struct notation names = notation_start(word);
        bool is_good = true;
        while (is_good && notation_next(&names)) {
            int d = name_number(names.name, "D");
            is_good = d > 0 && shape->candidate_count < MAX_DISPLAY_BITS;
            *APPEND(shape->candidates, shape->candidate_count) = d;
        }
        if (!is_good || names.malformed) {
            refuse(reader, words_of("'%.40s' is no candidate for an unsure shape", word),
                   "list them as in \"unsure D5 D9-D12\"");
            return;
        }
    }
}

static void close_element(struct svg_reader *reader)
{
    struct open_element *element = &reader->open[--reader->depth];
    free(element->id);
    free(element->unsure);
}

static void add_artwork(struct svg_reader *reader, struct open_element *element)
{
    struct panel *panel = reader->panel;
    if (panel->shape_count == MAX_SHAPES) {
        refuse(reader, words_of("it is past the limit of %d bound shapes", MAX_SHAPES),
               "group those that share a segment");
        return;
    }
    const char *name = element->id ? element->id : "";
    panel_add_element(panel, words_of("%.30s, line %lu%s%.30s", base_name(reader->path),
                                      (unsigned long)XML_GetCurrentLineNumber(reader->parser),
                                      *name ? ", #" : "", name));
    if (!element->id)
        *APPEND(reader->insertions, reader->insertion_count) =
            (struct insertion){element->name_end, panel->shape_count};
    char *id = element->id ? copy_text(element->id) : new_text("ccbsim-%d", panel->shape_count);
    struct shape *shape = panel_add_shape(panel, SHAPE_ARTWORK, (struct box){0});
    shape->text = id;
    shape->binding = element->binding;
    shape->origin = element->origin;
    shape->key = element->key;
    if (element->unsure && !is_bound(element->binding))
        add_candidates(reader, shape, element->unsure);
}

static void on_end(void *context, const char *name)
{
    (void)name;
    struct svg_reader *reader = context;
    if (failed(reader->error))
        return;
    struct open_element *element = &reader->open[reader->depth - 1];
    bool is_named = is_bound(element->binding) || element->unsure || element->key;
    if (reader->depth > 1 && element->is_title && bind_by(element - 1, trim(reader->title)))
        element[-1].origin.title =
            (struct passage){element->origin.tag.end, current_passage(reader).start};
    if (reader->depth > 1 && !element->is_title && is_named)
        add_artwork(reader, element);
    close_element(reader);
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

static int by_offset(const void *a, const void *b)
{
    size_t first = ((const struct insertion *)a)->offset;
    size_t second = ((const struct insertion *)b)->offset;
    return (first > second) - (first < second);
}

/* The text is UTF-8 by now, whatever its declaration says, so that is left out. */
static char *with_ids(struct svg_reader *reader, const char *text)
{
    if (reader->insertions)
        qsort(reader->insertions, (size_t)reader->insertion_count, sizeof *reader->insertions,
              by_offset);
    char *result = allocate(strlen(text) + 32 * (size_t)reader->insertion_count + 1, 1);
    char *out = result;
    size_t done = after_prefix(text, "<?xml ") ? strcspn(text, ">") + 1 : 0;
    for (int i = 0; reader->insertions && i < reader->insertion_count; i++) {
        const struct insertion *insertion = &reader->insertions[i];
        memcpy(out, text + done, insertion->offset - done);
        out = stpcpy(out + insertion->offset - done,
                     words_of(" id=\"%s\"", reader->panel->shapes[insertion->shape].text).text);
        done = insertion->offset;
    }
    stpcpy(out, text + done);
    return result;
}

char *load_svg(struct panel *panel, const char *path, struct error *error)
{
    char *text = text_load(path, MAX_SVG_SIZE, error);
    XML_Parser parser = text ? XML_ParserCreate("UTF-8") : NULL;
    if (!parser) {
        free(text);
        error_set_at(error, path, 0, "there is no memory to read it");
        return NULL;
    }
    struct svg_reader reader = {.parser = parser, .panel = panel, .path = path, .error = error};
    XML_SetUserData(parser, &reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetEntityDeclHandler(parser, on_entity);
    if (XML_Parse(parser, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK)
        refuse(&reader,
               words_of("this is not valid XML: %s", XML_ErrorString(XML_GetErrorCode(parser))),
               "save the drawing again");
    if (!failed(error)) {
        panel->svg = with_ids(&reader, text);
        panel->svg_path = copy_text(path);
    }
    while (reader.depth > 0)
        close_element(&reader);
    free(reader.insertions);
    XML_ParserFree(parser);
    free(text);
    return reader.settings;
}
