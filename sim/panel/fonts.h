/* The characters that segments and dots can form, for drawing, writing and reading them. */
#ifndef SIM_PANEL_FONTS_H
#define SIM_PANEL_FONTS_H

#include "sim/panel/panel.h"

enum { MAX_FONT_SEGMENTS = 16, MAX_OUTLINE_POINTS = 6 };

/* A bar between two points of a 3 by 3 grid, numbered as on a telephone. */
struct stroke {
    char name; /* its letter in the glyphs */
    int from, to;
};

struct segment_font {
    const char *type;  /* "7-segment" */
    const char *order; /* the segments' names in the order of a binding; the point follows them */
    int count;
    const struct stroke *strokes;
    const char *glyphs; /* words of a character and its strokes; the first that fits is written */
    const char *spares; /* the same, for where none fits */
};

const struct segment_font *segment_font_find(const char *type);

/* "g1" */
struct words stroke_name(const struct segment_font *font, int stroke);

/* Masks have a bit for each segment, in the font's order. The caller frees the list. */
struct glyph *segment_glyphs(const struct segment_font *font);

/* The strokes that one character really has. */
struct strokes {
    const struct character *character;
    uint32_t present;
    uint32_t lit_with[MAX_FONT_SEGMENTS]; /* for each, all that share its bit */
};

/* An unsure stroke can be read, but not lit. */
struct strokes strokes_to_read(const struct character *character);
struct strokes strokes_to_light(const struct character *character, const struct pinout *pinout,
                                int duty);

enum showing { NOT_IN_FONT, SHOWN_WRONGLY, SHOWN };

/* The strokes to light for a character: a form that fits, or else the usual one. */
enum showing segment_glyph(const struct strokes *strokes, char character, uint32_t *mask);

/* What the lit segments spell. '?' if nothing. */
char segment_read(const struct strokes *strokes, uint32_t lit);

/* On 14 or 16 segments a zero has a slash, but much firmware draws it as a plain ring. */
bool is_plain_ring(const struct segment_font *font, uint32_t lit);

/* The outline of a segment in an upright box. Returns the number of points. */
int segment_outline(const struct segment_font *font, int segment, struct box box, double thickness,
                    struct point points[MAX_OUTLINE_POINTS]);

enum { DOT_COLUMNS = 5, DOT_ROWS = 7, MAX_DOT_ROWS = 32 };

/* Each column has its top dot in bit 0. Small letters are drawn as capitals. */
bool dot_glyph(char character, uint32_t columns[DOT_COLUMNS]);

/* For dot_read(). The caller frees the list. */
struct glyph *dot_glyphs(void);

/* Finds glyphs at any offset, so scrolling text reads too. */
void dot_read(struct line *text, const struct glyph *glyphs, const uint32_t *columns, int count);

#endif
