/* A panel design: shapes bound to segments, rows of characters, lamps, and the glass's make. */
#ifndef SIM_PANEL_PANEL_H
#define SIM_PANEL_PANEL_H

#include "models/glass.h"
#include "sim/base/error.h"
#include "sim/base/format.h"
#include "sim/geometry/plane.h"
#include "sim/panel/remarks.h"

#include <math.h>

enum { PANEL_FORMAT = 1, MAX_SHAPES = 8192, MAX_BINDINGS = 2048, MAX_LAMPS = 3 };

/* A D number, or a segment pin and a common. All zero: bound to nothing. */
struct binding {
    int d;
    int segment, common;
};

struct color {
    double red, green, blue;
    bool is_set;
};

/* As SVG has it: "#70e0ff". */
static inline struct words color_words(struct color color)
{
    return words_of("#%02lx%02lx%02lx", lround(255 * color.red), lround(255 * color.green),
                    lround(255 * color.blue));
}

struct lamp {
    int port; /* zero: always on */
    bool active_low;
    struct color color;
};

enum shape_kind {
    SHAPE_RECTANGLE,
    SHAPE_ELLIPSE,
    SHAPE_POLYGON,
    SHAPE_LEGEND,  /* text stretched to its box */
    SHAPE_CAPTION, /* text centred in its box, printed over the glass */
    SHAPE_ARTWORK, /* the element of the SVG whose id is `text` */
    SHAPE_LED,
    SHAPE_BUTTON
};

struct passage {
    size_t start, end;
};

/* Where a shape's binding is written. */
struct origin {
    struct passage tag;  /* its start tag, in an SVG's own text */
    int character, slot; /* in JSON: which of that character's bindings it is */
};

/* One that is bound to nothing is printed on the glass. */
struct shape {
    enum shape_kind kind;
    struct binding binding;
    int *candidates; /* in place of a binding: the D numbers of which it is one */
    int candidate_count;
    int key; /* that a click on it presses: 1 for KD1 */
    int element;
    struct origin origin;
    struct box box;
    double radius;
    double area;  /* zero until an area_meter has measured it */
    bool inverse; /* a legend cut out of a filled box */
    struct point *points;
    int point_count;
    char *text;
    char *legend, *legend_row; /* what artwork reads as, and in which row; or NULL */
    struct color color;
    struct lamp lamp;
};

enum character_kind { CHARACTER_SEGMENTS, CHARACTER_MATRIX, CHARACTER_BAR, CHARACTER_MARK };

/* A character, with a bit for each of its segments or dots. A list of them ends with a zero. */
struct glyph {
    char character;
    uint64_t mask;
    bool is_spare; /* for glass that cannot show the usual form */
};

/* One copy of an element, and its place in a row of text. */
struct character {
    enum character_kind kind;
    int row; /* -1 if the element has no name */
    int element;
    struct binding *bindings;
    int binding_count;
    int *unsure; /* NULL, or for each binding the unsure shape that stands in for it, or -1 */
    const struct segment_font *font;
    struct glyph *glyphs; /* what it can read */
    bool prefers_letters; /* S and O rather than 5 and 0 */
    int dot_rows;         /* a matrix's bindings run down each column in turn */
    char *reads;          /* what a mark adds to the text while it is lit */
};

/* Zero leaves each to the chip's own drive. */
struct glass_make {
    int duty, bias;
    double volts;
    struct liquid_crystal crystal;
};

struct panel {
    char *path; /* NULL for the grid */
    const struct part *part;
    double width, height;
    bool negative;
    struct color glass_color, ink, bezel;
    struct glass_make make;
    struct parameters parameters;
    struct lamp backlight[MAX_LAMPS];
    int lamp_count;

    struct shape *shapes;
    struct character *characters;
    struct words *elements; /* how messages name each */
    char **rows;
    int shape_count, character_count, element_count, row_count;

    char *svg, *svg_path;   /* the artwork's text, in which every bound element has an id */
    int first_json_element; /* those before it come from the artwork */
    struct remarks remarks;
};

/* From JSON, or straight from an SVG. NULL on an error. */
struct panel *panel_load(const char *path, struct error *error);

/*
 * The same from texts in memory, which `path` only names. With no JSON the SVG is the panel. If the
 * JSON names an SVG whose text is not given, that file is read.
 */
struct panel *panel_from_texts(const char *path, const char *json, const char *svg,
                               struct error *error);

bool is_svg_name(const char *path);

/* Every crossing of a part in one duty, labelled. A pin in another role is marked with that. */
struct panel *panel_grid(const struct model *model, int duty, const enum role *roles);

void panel_free(struct panel *panel);

/* Zeroed, and counted to the newest element. */
struct shape *panel_add_shape(struct panel *panel, enum shape_kind kind, struct box box);
void panel_add_element(struct panel *panel, struct words name);

/* -1 if there is no such row. */
int panel_find_row(const struct panel *panel, const char *name);

/* The same, but adds it if need be. */
int panel_join_row(struct panel *panel, const char *name);

/* The keys that have a button. Bit 0 is KD1. */
uint32_t panel_keys(const struct panel *panel);

/* "D17" or "S5.COM2". */
bool parse_binding(const char *text, struct binding *binding);
struct words binding_words(struct binding binding);

static inline bool is_bound(struct binding binding)
{
    return binding.d || binding.segment;
}

/* Whether it is a part of the glass that some bit drives, known or not. */
static inline bool is_segment(const struct shape *shape)
{
    return is_bound(shape->binding) || shape->candidate_count > 0;
}

/* What may drive a shape: its binding, or each of its candidates. Unbound past the last. */
struct binding shape_binding(const struct shape *shape, int index);

/* The D number that a binding has in a duty, or 0. */
int binding_d_number(const struct pinout *pinout, int duty, struct binding binding);

#endif
