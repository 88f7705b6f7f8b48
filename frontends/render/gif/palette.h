/* Chooses the few colours that stand for the many of a picture. Colours are 0xRRGGBB. */
#ifndef FRONTENDS_RENDER_GIF_PALETTE_H
#define FRONTENDS_RENDER_GIF_PALETTE_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_PALETTE = 255 };

struct palette {
    uint32_t entries[MAX_PALETTE + 1]; /* from 1: a GIF needs one number for "unchanged" */
    int count;
    uint32_t *wanted; /* each colour once */
    int wanted_count;
    uint8_t entry_of[1 << 24]; /* zero if not wanted; few of its pages are ever touched */
};

/* The palette starts zeroed. Want colours, choose, look them up in `entry_of`, and clear. */
void palette_want(struct palette *palette, uint32_t color);
void palette_choose(struct palette *palette);
void palette_clear(struct palette *palette);

/* Whether the eye would take one for the other. */
bool colors_are_alike(uint32_t a, uint32_t b);

#endif
