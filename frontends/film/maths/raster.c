/* Scales, warps and smooths pictures. */
#include "frontends/film/maths/raster.h"

#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct raster raster_new(int width, int height, int channels)
{
    return (struct raster){width, height, channels,
                           allocate((size_t)width * (size_t)height, (size_t)channels)};
}

struct plane plane_new(int width, int height)
{
    return (struct plane){width, height, allocate((size_t)width * (size_t)height, sizeof(float))};
}

struct area area_within(struct box box, int width, int height)
{
    int left = (int)fmin(fmax(floor(box.x), 0), width);
    int top = (int)fmin(fmax(floor(box.y), 0), height);
    int right = (int)fmin(fmax(ceil(box.x + box.width), left), width);
    int bottom = (int)fmin(fmax(ceil(box.y + box.height), top), height);
    return (struct area){left, top, right - left, bottom - top};
}

struct raster raster_halved(const struct raster *raster)
{
    struct raster half = raster_new(raster->width / 2, raster->height / 2, 1);
    for (ptrdiff_t y = 0; y < half.height; y++) {
        const uint8_t *restrict a = raster->at + 2 * y * raster->width;
        const uint8_t *restrict b = a + raster->width;
        uint8_t *restrict out = half.at + y * half.width;
        for (ptrdiff_t x = 0; x < half.width; x++)
            out[x] = (uint8_t)((a[2 * x] + a[2 * x + 1] + b[2 * x] + b[2 * x + 1] + 2) / 4);
    }
    return half;
}

struct plane plane_from(const struct raster *image)
{
    struct plane plane = plane_new(image->width, image->height);
    float *restrict out = plane.at;
    const uint8_t *restrict in = image->at;
    for (int i = 0, size = plane_size(&plane); i < size; i++)
        out[i] = in[i];
    return plane;
}

static bool is_inside(const struct raster *raster, struct point p)
{
    return is_within((struct point){p.x - 1, p.y - 1}, raster->width - 2, raster->height - 2);
}

/* Needs no check for the raster's edges, and so can step in fixed point. */
static void add_inside_run(float *out, int count, const struct raster *raster, struct point from,
                           struct point step, float weight)
{
    const double one = 1 << 16;
    int64_t x = (int64_t)((from.x - 0.5) * one);
    int64_t y = (int64_t)((from.y - 0.5) * one);
    int64_t step_x = (int64_t)(step.x * one);
    int64_t step_y = (int64_t)(step.y * one);
    int width = raster->width;
    weight /= (float)one;
    for (int i = 0; i < count; i++, x += step_x, y += step_y) {
        const uint8_t *v = raster->at + (y >> 16) * width + (x >> 16);
        int across = (int)(x >> 8 & 255);
        int top = 256 * v[0] + across * (v[1] - v[0]);
        int bottom = 256 * v[width] + across * (v[width + 1] - v[width]);
        out[i] += weight * (float)(256 * top + (int)(y >> 8 & 255) * (bottom - top));
    }
}

void plane_add_posed(struct plane *plane, const struct raster *raster, const struct pose *pose,
                     float weight)
{
    /* Over so few pixels a homography is a straight line, which saves a division for each. */
    enum { RUN = 16 };
    for (int y = 0; y < plane->height; y++) {
        struct point to = pose_apply(pose, (struct point){0.5, y + 0.5});
        for (int x = 0; x < plane->width; x += RUN) {
            float *out = plane_row(plane, y) + x;
            int count = MIN(RUN, plane->width - x);
            struct point from = to;
            to = pose_apply(pose, (struct point){x + RUN + 0.5, y + 0.5});
            struct point step = {(to.x - from.x) / RUN, (to.y - from.y) / RUN};
            if (is_inside(raster, from) && is_inside(raster, to))
                add_inside_run(out, count, raster, from, step, weight);
            else
                for (int i = 0; i < count; i++)
                    out[i] +=
                        weight *
                        raster_sample(raster,
                                      (struct point){from.x + i * step.x, from.y + i * step.y}, 0);
        }
    }
}

void plane_clear(struct plane *plane)
{
    memset(plane->at, 0, (size_t)plane_size(plane) * sizeof *plane->at);
}

void plane_smooth(struct plane *plane)
{
    int width = plane->width;
    struct plane tall = plane_new(width + 2, plane->height);
    for (int y = 0; y < plane->height; y++) {
        const float *above = plane_row(plane, MAX(y - 1, 0));
        const float *row = plane_row(plane, y);
        const float *below = plane_row(plane, MIN(y + 1, plane->height - 1));
        float *out = plane_row(&tall, y) + 1;
        for (int x = 0; x < width; x++)
            out[x] = above[x] + 2 * row[x] + below[x];
        out[-1] = out[0];
        out[width] = out[width - 1];
    }
    for (int y = 0; y < plane->height; y++) {
        const float *row = plane_row(&tall, y);
        float *out = plane_row(plane, y);
        for (int x = 0; x < width; x++)
            out[x] = (row[x] + 2 * row[x + 1] + row[x + 2]) / 16;
    }
    free(tall.at);
}

struct plane plane_halved(const struct plane *plane)
{
    int width = plane->width;
    struct plane half = plane_new((width + 1) / 2, (plane->height + 1) / 2);
    float *tall = allocate((size_t)width + 3, sizeof *tall);
    for (int y = 0; y < half.height; y++) {
        const float *rows[4];
        for (int i = 0; i < 4; i++)
            rows[i] = plane_row(plane, MAX(MIN(2 * y - 1 + i, plane->height - 1), 0));
        for (int x = 0; x < width; x++)
            tall[x + 1] = rows[0][x] + 3 * (rows[1][x] + rows[2][x]) + rows[3][x];
        tall[0] = tall[1];
        tall[width + 1] = tall[width + 2] = tall[width];
        float *out = plane_row(&half, y);
        for (ptrdiff_t x = 0; x < half.width; x++)
            out[x] = (tall[2 * x] + 3 * (tall[2 * x + 1] + tall[2 * x + 2]) + tall[2 * x + 3]) / 64;
    }
    free(tall);
    return half;
}

struct point plane_slope(const struct plane *plane, int x, int y)
{
    const float *row = plane_row(plane, y);
    float above = plane_row(plane, MAX(y - 1, 0))[x];
    float below = plane_row(plane, MIN(y + 1, plane->height - 1))[x];
    return (struct point){(row[MIN(x + 1, plane->width - 1)] - row[MAX(x - 1, 0)]) / 2,
                          (below - above) / 2};
}
