/* Reduces the colours of a picture to a palette. */
#include "frontends/render/gif/palette.h"

#include "sim/base/memory.h"

#include <stdlib.h>

enum { CHANNELS = 3, UNSEEN_STEP = 3 };

/* A run of the wanted colours, and the box round them. */
struct cluster {
    uint32_t *colors;
    int count;
    uint32_t centre;
    int widest, width; /* a channel, and the spread in it */
};

static int level(uint32_t color, int channel)
{
    return (int)(color >> 8 * channel & 0xFF);
}

bool colors_are_alike(uint32_t a, uint32_t b)
{
    for (int channel = 0; a != b && channel < CHANNELS; channel++)
        if (abs(level(a, channel) - level(b, channel)) >= UNSEEN_STEP)
            return false;
    return true;
}

void palette_want(struct palette *palette, uint32_t color)
{
    if (!palette->entry_of[color])
        *APPEND(palette->wanted, palette->wanted_count) = color;
    palette->entry_of[color] = 1;
}

static void measure(struct cluster *cluster)
{
    cluster->centre = 0;
    cluster->width = 0;
    for (int channel = 0; channel < CHANNELS; channel++) {
        int low = 0xFF;
        int high = 0;
        for (int i = 0; i < cluster->count; i++) {
            low = MIN(low, level(cluster->colors[i], channel));
            high = MAX(high, level(cluster->colors[i], channel));
        }
        cluster->centre |= (uint32_t)(low + high) / 2 << 8 * channel;
        if (high - low > cluster->width) {
            cluster->widest = channel;
            cluster->width = high - low;
        }
    }
}

/* Keeps the colours up to the middle of its longest side, and returns the rest. */
static struct cluster split(struct cluster *cluster)
{
    int kept = 0;
    for (int i = 0; i < cluster->count; i++) {
        uint32_t color = cluster->colors[i];
        if (level(color, cluster->widest) <= level(cluster->centre, cluster->widest)) {
            cluster->colors[i] = cluster->colors[kept];
            cluster->colors[kept++] = color;
        }
    }
    struct cluster rest = {.colors = cluster->colors + kept, .count = cluster->count - kept};
    cluster->count = kept;
    measure(cluster);
    measure(&rest);
    return rest;
}

/* Always splitting the widest keeps the worst error small, so that one red LED stays red. */
void palette_choose(struct palette *palette)
{
    struct cluster clusters[MAX_PALETTE] = {
        {.colors = palette->wanted, .count = palette->wanted_count}};
    measure(clusters);
    for (palette->count = 1; palette->count < MAX_PALETTE; palette->count++) {
        struct cluster *widest = clusters;
        for (int i = 1; i < palette->count; i++)
            widest = clusters[i].width > widest->width ? &clusters[i] : widest;
        if (widest->width <= UNSEEN_STEP)
            break;
        clusters[palette->count] = split(widest);
    }
    for (int i = 0; i < palette->count; i++) {
        palette->entries[i + 1] = clusters[i].centre;
        for (int k = 0; k < clusters[i].count; k++)
            palette->entry_of[clusters[i].colors[k]] = (uint8_t)(i + 1);
    }
}

void palette_clear(struct palette *palette)
{
    for (int i = 0; i < palette->wanted_count; i++)
        palette->entry_of[palette->wanted[i]] = 0;
    free(palette->wanted);
    palette->wanted = NULL;
    palette->wanted_count = 0;
}
