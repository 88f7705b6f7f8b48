/* An SVG that is safe to draw, with the names of its elements and where they stand in its text. */
#ifndef SIM_PANEL_SVG_H
#define SIM_PANEL_SVG_H

#include "sim/geometry/document.h"
#include "sim/panel/panel.h"

#define SVG_SETTINGS "data-ccbsim"

enum { MAX_SVG_SIZE = 16 << 20, MAX_SVG_NAMES = 8 };

enum name_source { BY_ID, BY_DATA_NAME, BY_SERIF_ID, BY_LABEL, BY_TITLE };

struct svg_name {
    enum name_source source;
    char *text;      /* trimmed, and without Illustrator's escapes */
    int title;       /* the element that holds it, if it is a title */
    bool is_made_up; /* an id that Affinity made from the true name, so that it says nothing */
};

struct svg_element {
    struct passage tag, end_tag; /* the second is empty if the first ends in "/>" */
    int line;
    struct svg_name *names; /* a later one overrides an earlier one */
    int name_count;
    bool is_in_place; /* a shape or a group, and no part of a definition */
};

/* The document's nodes and the elements have the same indices. */
struct svg {
    const char *text, *path;
    struct document document;
    struct svg_element *elements;
    int count;
};

/* The text must outlive it. Free it even if this fails. */
bool svg_read(struct svg *svg, const char *text, const char *path, struct error *error);
void svg_free(struct svg *svg);

/* That of its viewBox, or else its width and height, or else zero. */
struct point svg_size(const struct svg *svg);

/* The attribute that holds a name from this source, which is not BY_TITLE. */
const char *name_attribute(enum name_source source);

/* The element whose start tag is at that byte, or -1. */
int svg_element_at(const struct svg *svg, size_t offset);

/* "'D 5' (line 12)" */
struct words svg_name_words(const struct svg *svg, int element, const char *name);

#endif
