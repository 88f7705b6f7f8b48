/* An SVG's elements as a tree, with the properties that attributes and style sheets give them. */
#include "sim/geometry/document.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/geometry/values.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_MATCHES = 20000000 }; /* of a selector against an element */

/* Those that bear on an outline. */
#define PROPERTIES                                                                                 \
    "display visibility opacity fill fill-rule fill-opacity stroke stroke-width stroke-linecap "   \
    "font-size text-anchor"

struct reader {
    XML_Parser parser;
    struct document document;
    int open;
    char *sheet;
    size_t sheet_length;
};

const char *node_value(const struct node *node, const char *name)
{
    for (int i = node->attribute_count - 1; i >= 0; i--)
        if (strcmp(node->attributes[i].name, name) == 0)
            return node->attributes[i].value;
    return NULL;
}

static void add_attribute(struct node *node, const char *name, const char *value)
{
    *APPEND(node->attributes, node->attribute_count) =
        (struct attribute){copy_text(name), copy_text(value)};
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct reader *reader = context;
    struct node *node = APPEND(reader->document.nodes, reader->document.count);
    node->name = copy_text(strchr(name, ':') ? strchr(name, ':') + 1 : name);
    node->offset = (size_t)XML_GetCurrentByteIndex(reader->parser);
    node->parent = reader->open;
    for (; *attributes; attributes += 2)
        add_attribute(node, has_suffix(*attributes, ":href") ? "href" : *attributes, attributes[1]);
    reader->open = reader->document.count - 1;
}

static void on_end(void *context, const char *name)
{
    (void)name;
    struct reader *reader = context;
    struct node *node = &reader->document.nodes[reader->open];
    node->end = reader->document.count;
    reader->open = node->parent;
    if (node->parent >= 0 && is_one_of(node->name, "tspan textPath"))
        reader->document.nodes[node->parent].text_length += node->text_length;
}

static void on_text(void *context, const char *text, int length)
{
    struct reader *reader = context;
    struct node *node = &reader->document.nodes[reader->open];
    bool is_sheet = same_name(node->name, "style");
    for (int i = 0; i < length; i++) {
        bool is_continuation = ((unsigned char)text[i] & 0xC0) == 0x80;
        node->text_length += !is_continuation && !strchr(SVG_SPACES, text[i]);
        if (is_sheet)
            *APPEND(reader->sheet, reader->sheet_length) = text[i];
    }
}

static void apply_declarations(struct node *node, const char *declarations)
{
    char *copy = copy_text(declarations);
    char *rest = copy;
    for (char *value = NULL; (value = next_item(&rest, ";"));) {
        const char *name = next_item(&value, ":");
        if (name && value && is_one_of(name, PROPERTIES))
            add_attribute(node, name, trim(value));
    }
    free(copy);
}

/* Only a lone type, class or id, which is all that drawing programs write. */
static bool is_selected(const struct node *node, const char *selector)
{
    if (*selector != '.' && *selector != '#')
        return strcmp(selector, node->name) == 0;
    const char *names = node_value(node, *selector == '.' ? "class" : "id");
    return names && is_one_of(selector + 1, names);
}

static void blank_comments(char *sheet)
{
    for (char *start = sheet; (start = strstr(start, "/*"));) {
        const char *end = strstr(start + 2, "*/");
        memset(start, ' ', end ? (size_t)(end + 2 - start) : strlen(start));
    }
}

static void apply_sheet(struct document *document, char *sheet)
{
    int matches = 0;
    blank_comments(sheet);
    for (char *rule = NULL; (rule = next_item(&sheet, "}"));) {
        char *selectors = next_item(&rule, "{");
        for (const char *selector = NULL; rule && (selector = next_item(&selectors, ","));)
            for (int i = 0; i < document->count && matches < MAX_MATCHES; i++, matches++)
                if (is_selected(&document->nodes[i], selector))
                    apply_declarations(&document->nodes[i], rule);
    }
}

static int by_id(const void *a, const void *b)
{
    return strcmp(((const struct anchor *)a)->id, ((const struct anchor *)b)->id);
}

int document_find(const struct document *document, const char *id)
{
    const struct anchor *found = document->anchors
                                     ? bsearch(&(struct anchor){id, 0}, document->anchors,
                                               (size_t)document->anchor_count, sizeof *found, by_id)
                                     : NULL;
    return found ? found->node : -1;
}

static void list_anchors(struct document *document)
{
    struct anchor *anchors = NULL;
    int count = 0;
    for (int i = 0; i < document->count; i++)
        if (node_value(&document->nodes[i], "id"))
            *APPEND(anchors, count) = (struct anchor){node_value(&document->nodes[i], "id"), i};
    if (!anchors)
        return;
    qsort(anchors, (size_t)count, sizeof *anchors, by_id);
    int last = 0;
    for (int i = 1; i < count; i++)
        if (by_id(&anchors[i], &anchors[last]) != 0)
            anchors[++last] = anchors[i];
        else
            anchors[last].node = MIN(anchors[last].node, anchors[i].node);
    document->anchors = anchors;
    document->anchor_count = last + 1;
}

struct document document_read(const char *text)
{
    struct reader reader = {.parser = or_exit(XML_ParserCreate("UTF-8")), .open = -1};
    struct document *document = &reader.document;
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    if (XML_Parse(reader.parser, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK)
        document_free(document);
    XML_ParserFree(reader.parser);

    *APPEND(reader.sheet, reader.sheet_length) = '\0';
    apply_sheet(document, reader.sheet);
    free(reader.sheet);
    for (int i = 0; i < document->count; i++)
        if (node_value(&document->nodes[i], "style"))
            apply_declarations(&document->nodes[i], node_value(&document->nodes[i], "style"));
    list_anchors(document);
    return *document;
}

void document_free(struct document *document)
{
    for (int i = 0; i < document->count; i++) {
        struct node *node = &document->nodes[i];
        for (int k = 0; k < node->attribute_count; k++) {
            free(node->attributes[k].name);
            free(node->attributes[k].value);
        }
        free(node->attributes);
        free(node->name);
    }
    free(document->nodes);
    free(document->anchors);
    *document = (struct document){0};
}
