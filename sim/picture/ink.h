/* What the pixels of drawn artwork say about a segment's ink. */
#ifndef SIM_PICTURE_INK_H
#define SIM_PICTURE_INK_H

#include "sim/panel/panel.h"

/* A pixel is a word of alpha, red, green and blue, with the colours multiplied by the alpha. */
struct raster {
    uint8_t *bytes;
    int width, height, stride;
};

/* That of the most solid pixel, from 0 to 1. */
double peak_alpha(const struct raster *raster);

/* Clears what is painted white on darker ink, or black on white ink. */
void clear_cut_outs(const struct raster *raster, bool is_negative);

/* Unset for black, which is only the usual ink; any other colour is the designer's choice. */
struct color ink_color(const struct raster *raster);

/* The same drawing three times. */
struct artwork_layers {
    struct raster whole, segments, rest;
};

/* Takes what other artwork covers from a mask, of a byte to a pixel. Returns the sum taken. */
int64_t clear_covered(const struct raster *mask, int left_x, int top_y,
                      const struct artwork_layers *layers);

#endif
