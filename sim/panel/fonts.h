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
    const char *glyphs; /* words of a character and its strokes; the first for each is written */
};

const struct segment_font *segment_font_find(const char *type);

/* Masks have a bit for each segment, in the font's order. False if there is no such glyph. */
bool segment_glyph(const struct segment_font *font, char character, uint32_t *mask);

/* The caller frees the list. */
struct glyph *segment_glyphs(const struct segment_font *font);

/* What the lit segments spell, given those that the glass has. '?' if nothing. */
char segment_read(const struct glyph *glyphs, uint32_t lit, uint32_t present, bool prefer_letters);

/* The outline of a segment in an upright box. Returns the number of points. */
int segment_outline(const struct segment_font *font, int segment, struct box box, double thickness,
                    struct point points[MAX_OUTLINE_POINTS]);

enum { DOT_COLUMNS = 5, DOT_ROWS = 7 };

/* Each column has its top dot in bit 0. Small letters are drawn as capitals. */
bool dot_glyph(char character, uint32_t columns[DOT_COLUMNS]);

/* For dot_read(). The caller frees the list. */
struct glyph *dot_glyphs(void);

/* Finds glyphs at any offset, so scrolling text reads too. */
void dot_read(struct line *text, const struct glyph *glyphs, const uint32_t *columns, int count);

#endif
