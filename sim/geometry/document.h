/* An SVG's elements as a tree, with the properties that attributes and style sheets give them. */
#ifndef SIM_GEOMETRY_DOCUMENT_H
#define SIM_GEOMETRY_DOCUMENT_H

#include "sim/base/format.h"

struct attribute {
    char *name, *value;
};

/* They lie in the order of the text, so an element's descendants follow it, up to `end`. */
struct node {
    char *name; /* without its prefix */
    size_t offset;
    int parent, end;
    struct attribute *attributes; /* styles too, so that the last of a name counts */
    int attribute_count;
    int text_length; /* in characters, with its descendants' */
};

struct anchor {
    const char *id;
    int node;
};

struct document {
    struct node *nodes;
    int count;
    struct anchor *anchors; /* sorted */
    int anchor_count;
};

/* It has no nodes if the text is not XML. */
struct document document_read(const char *text);
void document_free(struct document *document);

/* The first with that id, or -1. */
int document_find(const struct document *document, const char *id);

/* NULL if the element itself does not give it. */
const char *node_value(const struct node *node, const char *name);

#endif
