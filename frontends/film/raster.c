#include "frontends/film/raster.h"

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

struct plane plane_from(const struct raster *image)
{
    struct plane plane = plane_new(image->width, image->height);
    float *restrict out = plane.at;
    const uint8_t *restrict in = image->at;
    for (int i = 0, size = plane_size(&plane); i < size; i++)
        out[i] = in[i];
    return plane;
}

void plane_add_posed(struct plane *plane, const struct raster *image, int channel,
                     const struct pose *pose, float weight)
{
    /* Over so few pixels a homography is a straight line, which saves a division for each. */
    enum { RUN = 16 };
    for (int y = 0; y < plane->height; y++) {
        float *row = plane_row(plane, y);
        struct point to = pose_apply(pose, (struct point){0.5, y + 0.5});
        for (int first = 0; first < plane->width; first += RUN) {
            struct point p = to;
            to = pose_apply(pose, (struct point){first + RUN + 0.5, y + 0.5});
            struct point step = {(to.x - p.x) / RUN, (to.y - p.y) / RUN};
            for (int x = first; x < MIN(first + RUN, plane->width); x++) {
                row[x] += weight * raster_sample(image, p, channel);
                p = (struct point){p.x + step.x, p.y + step.y};
            }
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
