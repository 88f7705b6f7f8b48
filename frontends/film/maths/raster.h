/* Pictures: bytes to keep, and planes of floats to work on. Both run from 0 to 255. */
#ifndef FRONTENDS_FILM_MATHS_RASTER_H
#define FRONTENDS_FILM_MATHS_RASTER_H

#include "frontends/film/maths/pose.h"

struct area {
    int x, y, width, height;
};

struct raster {
    int width, height;
    int channels; /* 1, or 3 for red, green and blue */
    uint8_t *at;
};

struct plane {
    int width, height;
    float *at;
};

/* Zeroed. The caller frees `at`. */
struct raster raster_new(int width, int height, int channels);
struct plane plane_new(int width, int height);

/* The whole pixels that a box touches, as far as they lie in a picture. */
struct area area_within(struct box box, int width, int height);

static inline int plane_size(const struct plane *plane)
{
    return plane->width * plane->height;
}

static inline float *plane_row(const struct plane *plane, int y)
{
    return plane->at + (ptrdiff_t)y * plane->width;
}

static inline struct point pixel_centre(int pixel, int width)
{
    int y = pixel / width;
    return (struct point){pixel % width + 0.5, y + 0.5};
}

static inline bool is_within(struct point p, int width, int height)
{
    return p.x >= 0 && p.y >= 0 && p.x < width && p.y < height;
}

/* The four pixels round a point, and its place among them. Past the edge, the edge goes on. */
struct between {
    ptrdiff_t first, right, down;
    float x, y;
};

static inline struct between find_between(struct point p, int width, int height)
{
    float x = p.x > 0.5 ? (float)MIN(p.x - 0.5, width - 1) : 0;
    float y = p.y > 0.5 ? (float)MIN(p.y - 0.5, height - 1) : 0;
    int column = (int)x;
    int row = (int)y;
    return (struct between){(ptrdiff_t)row * width + column, column + 1 < width,
                            row + 1 < height ? width : 0, x - (float)column, y - (float)row};
}

static inline float blend(struct between at, float a, float b, float c, float d)
{
    float top = a + at.x * (b - a);
    return top + at.y * (c + at.x * (d - c) - top);
}

static inline float plane_sample(const struct plane *plane, struct point p)
{
    struct between at = find_between(p, plane->width, plane->height);
    const float *v = plane->at + at.first;
    return blend(at, v[0], v[at.right], v[at.down], v[at.down + at.right]);
}

static inline float raster_sample(const struct raster *image, struct point p, int channel)
{
    struct between at = find_between(p, image->width, image->height);
    ptrdiff_t n = image->channels;
    const uint8_t *v = image->at + n * at.first + channel;
    return blend(at, v[0], v[n * at.right], v[n * at.down], v[n * (at.down + at.right)]);
}

/* Of a grey raster. */
struct raster raster_halved(const struct raster *raster);
struct plane plane_from(const struct raster *image);

/* Adds `weight` times a grey raster, each pixel from where `pose` takes it. */
void plane_add_posed(struct plane *plane, const struct raster *raster, const struct pose *pose,
                     float weight);

void plane_clear(struct plane *plane);
void plane_smooth(struct plane *plane);
struct plane plane_halved(const struct plane *plane);

/* The change per pixel, across and down. */
struct point plane_slope(const struct plane *plane, int x, int y);

#endif
