/* A segment's colour, its cut-outs and what covers it, read from pixels so that any SVG will do. */
#include "sim/picture/ink.h"

#include <math.h>
#include <string.h>

#define SOLID 0.5
#define LIGHT 0.8         /* ink that is so light in every channel counts as white */
#define PURE 0.9          /* of the way from the ink to the colour of a cut-out */
#define OUTLINE_SHARE 0.3 /* a rim with less of the area than this is only an outline */
#define LEAST_CONTRAST 0.01
#define UNCOVERED 0.9

enum { BLUE, GREEN, RED, ALPHA, CHANNELS };

/* From 0 to 1, with the colours multiplied by the alpha. */
struct pixel {
    double of[CHANNELS];
};

static uint8_t *place_of(const struct raster *raster, int x, int y)
{
    return raster->bytes + (size_t)y * (size_t)raster->stride + (size_t)x * sizeof(uint32_t);
}

/* Clear outside the raster-> */
static struct pixel pixel_at(const struct raster *raster, int x, int y)
{
    uint32_t word = 0;
    struct pixel pixel;
    if (x >= 0 && y >= 0 && x < raster->width && y < raster->height)
        memcpy(&word, place_of(raster, x, y), sizeof word);
    for (int i = 0; i < CHANNELS; i++)
        pixel.of[i] = (word >> 8 * i & UINT8_MAX) * (1.0 / UINT8_MAX);
    return pixel;
}

static void put_pixel(const struct raster *raster, int x, int y, struct pixel pixel)
{
    uint32_t word = 0;
    for (int i = 0; i < CHANNELS; i++)
        word |= (uint32_t)lround(pixel.of[i] * UINT8_MAX) << 8 * i;
    memcpy(place_of(raster, x, y), &word, sizeof word);
}

static struct pixel mix(struct pixel a, double a_share, struct pixel b, double b_share)
{
    for (int i = 0; i < CHANNELS; i++)
        a.of[i] = a.of[i] * a_share + b.of[i] * b_share;
    return a;
}

static struct pixel scaled(struct pixel pixel, double factor)
{
    return mix(pixel, factor, pixel, 0);
}

static struct pixel opaque(struct pixel pixel)
{
    return scaled(pixel, pixel.of[ALPHA] > 0 ? 1 / pixel.of[ALPHA] : 0);
}

/* How far a pixel lies along the way between two others: 0 to 1, or `tie` if they are alike. */
static double progress(struct pixel pixel, struct pixel from, struct pixel to, double tie)
{
    double along = 0;
    double length = 0;
    for (int i = 0; i < CHANNELS; i++) {
        along += (pixel.of[i] - from.of[i]) * (to.of[i] - from.of[i]);
        length += (to.of[i] - from.of[i]) * (to.of[i] - from.of[i]);
    }
    return length < LEAST_CONTRAST ? tie : MAX(MIN(along / length, 1), 0);
}

static bool is_solid(const struct raster *raster, int x, int y)
{
    return pixel_at(raster, x, y).of[ALPHA] >= SOLID;
}

double peak_alpha(const struct raster *raster)
{
    double peak = 0;
    for (int y = 0; y < raster->height && peak < 1; y++)
        for (int x = 0; x < raster->width; x++)
            peak = fmax(peak, pixel_at(raster, x, y).of[ALPHA]);
    return peak;
}

/* A cut-out lies on its ink, so the ink is what shows at the ends of each row of pixels. */
static struct pixel rim_color(const struct raster *raster)
{
    struct pixel sum = {{0}};
    for (int y = 0; y < raster->height; y++) {
        int left = 0;
        int right = raster->width - 1;
        while (left <= right && !is_solid(raster, left, y))
            left++;
        while (left <= right && !is_solid(raster, right, y))
            right--;
        sum = mix(sum, 1, mix(pixel_at(raster, left, y), 1, pixel_at(raster, right, y), 1),
                  left <= right);
    }
    return opaque(sum);
}

/* Of the solid pixels, those that have the colour `cut`. */
static double cut_share(const struct raster *raster, struct pixel ink, struct pixel cut)
{
    int64_t solid = 0;
    int64_t pure = 0;
    for (int y = 0; y < raster->height; y++) {
        for (int x = 0; x < raster->width; x++) {
            if (!is_solid(raster, x, y))
                continue;
            solid++;
            pure += progress(opaque(pixel_at(raster, x, y)), ink, cut, 0) > PURE;
        }
    }
    return (double)pure / (double)MAX(solid, 1);
}

void clear_cut_outs(const struct raster *raster, bool is_negative)
{
    struct pixel ink = rim_color(raster);
    double level = MIN(ink.of[RED], MIN(ink.of[GREEN], ink.of[BLUE])) > LIGHT ? 0 : 1;
    struct pixel cut = {{level, level, level, 1}};
    double share = cut_share(raster, ink, cut);
    if (share <= 0 || (is_negative && share > 1 - OUTLINE_SHARE))
        return;
    for (int y = 0; y < raster->height; y++) {
        for (int x = 0; x < raster->width; x++) {
            struct pixel pixel = pixel_at(raster, x, y);
            double gone = progress(opaque(pixel), ink, cut, 0);
            put_pixel(raster, x, y, scaled(ink, gone > PURE ? 0 : pixel.of[ALPHA] * (1 - gone)));
        }
    }
}

struct color ink_color(const struct raster *raster)
{
    struct pixel sum = {{0}};
    for (int y = 0; y < raster->height; y++)
        for (int x = 0; x < raster->width; x++)
            sum = mix(sum, 1, pixel_at(raster, x, y), 1);
    struct pixel mean = opaque(sum);
    return (struct color){mean.of[RED], mean.of[GREEN], mean.of[BLUE],
                          mean.of[RED] + mean.of[GREEN] + mean.of[BLUE] > 0.3};
}

/* Under a cover the whole drawing looks like the rest, and not like the segments laid on that. */
int64_t clear_covered(const struct raster *mask, int left_x, int top_y,
                      const struct artwork_layers *layers)
{
    int64_t covered = 0;
    for (int y = top_y; y < top_y + mask->height; y++) {
        uint8_t *coverage = place_of(mask, 0, y - top_y);
        for (int x = left_x; x < left_x + mask->width; x++, coverage++) {
            if (!*coverage)
                continue;
            struct pixel own = pixel_at(&layers->segments, x, y);
            struct pixel under = pixel_at(&layers->rest, x, y);
            double seen = progress(pixel_at(&layers->whole, x, y), under,
                                   mix(own, 1, under, 1 - own.of[ALPHA]), 1);
            uint8_t left = seen > UNCOVERED ? *coverage : (uint8_t)(*coverage * seen);
            covered += *coverage - left;
            *coverage = left;
        }
    }
    return covered;
}
