/* Measures how far each row of the glass falls short of its full light, and makes that up. */
#include "frontends/film/track/flicker.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { COARSENESS = 3, SHOTS_SAMPLED = 48, DARK = 8 };

/* A point at its brightest; or zero, unless it dims again and again, as the bezel does not. */
static float full_light_at(const struct footage *footage, struct point p)
{
    float values[SHOTS_SAMPLED];
    for (int k = 0; k < SHOTS_SAMPLED; k++) {
        double place =
            k + fmod(0.618 * k * k, 1); /* uneven, so as not to keep time with the bands */
        const struct shot *shot = &footage->shots[(int)(place * footage->count / SHOTS_SAMPLED)];
        values[k] = shot->gain * shot_sample(shot, p);
    }
    float bright = quantile(values, SHOTS_SAMPLED, 0.9);
    int dips = 0;
    for (int k = 1; k < SHOTS_SAMPLED; k++)
        dips += values[k] < 0.85F * bright && values[k - 1] >= 0.85F * bright;
    return dips > 2 ? fminf(bright, 255) : 0;
}

/* Pixels of a row, or of a column. */
struct run {
    int first, stride, length;
};

/* The backlit glass is the longest unbroken stretch of unsteady light. Segments have gaps. */
static struct run find_glass(const struct shot *shot, const struct plane *full, struct run line)
{
    struct run longest = {0};
    for (int i = 0, length = 0; i < line.length; i++) {
        int at = line.first + i * line.stride;
        bool flickers =
            full->at[at] > DARK && shot->gain * (float)shot->grey.at[at] < 2 * full->at[at];
        length = flickers ? length + 1 : 0;
        if (length > longest.length && length > line.length / 4)
            longest =
                (struct run){line.first + (i + 1 - length) * line.stride, line.stride, length};
    }
    return longest;
}

/* Segments can only be darker than the full light, so a high quantile passes over them. */
static float light_level(const struct shot *shot, const struct plane *full, struct run glass)
{
    enum { POINTS = 32 };
    float shares[POINTS];
    for (int k = 0; k < POINTS; k++) {
        int i = glass.first + (2 * k + 1) * glass.length / (2 * POINTS) * glass.stride;
        shares[k] = shot->gain * (float)shot->grey.at[i] / full->at[i];
    }
    return fmaxf(quantile(shares, POINTS, 0.75), 0.1F);
}

/* Returns the depth of a shot's bands, as a share of the light. */
static float level_lines(struct shot *shot, const struct raster *full_light, bool by_columns,
                         bool mends)
{
    struct raster *grey = &shot->grey;
    struct plane full = plane_new(grey->width, grey->height);
    struct pose pose =
        pose_then(pose_inverse(shot->pose), pose_scaling(1.0 / COARSENESS, 1.0 / COARSENESS));
    plane_add_posed(&full, full_light, &pose, 1);
    int lines = by_columns ? grey->width : grey->height;
    float *levels = allocate((size_t)lines, sizeof *levels);
    int count = 0;
    int area = 0;
    for (int n = 0; n < lines; n++) {
        struct run glass = find_glass(shot, &full,
                                      by_columns ? (struct run){n, grey->width, grey->height}
                                                 : (struct run){n * grey->width, 1, grey->width});
        if (glass.length == 0)
            continue;
        area += glass.length;
        float level = levels[count++] = light_level(shot, &full, glass);
        for (int i = 0; mends && i < glass.length; i++) {
            uint8_t *pixel = &grey->at[glass.first + i * glass.stride];
            *pixel = (uint8_t)MIN((float)*pixel / level, 255);
        }
    }
    /* Busy segments cover less, and the steady glass between them outshines their full light. */
    float bright = quantile(levels, count, 0.85);
    bool is_glass = area > plane_size(&full) / 6 && bright < 1.1F;
    float depth = is_glass ? 1 - quantile(levels, count, 0.15) / bright : 0;
    free(levels);
    free(full.at);
    return depth;
}

static float usual_depth(struct footage *footage, const struct raster *full_light, bool by_columns)
{
    enum { SHOTS = 9 };
    float depths[SHOTS];
    for (int k = 0; k < SHOTS; k++)
        depths[k] =
            level_lines(&footage->shots[k * footage->count / SHOTS], full_light, by_columns, false);
    return quantile(depths, SHOTS, 0.5);
}

/* The sensor's rows are the picture's columns if the phone was held upright. */
bool remove_bands(struct footage *footage)
{
    struct raster full_light =
        raster_new(footage->width / COARSENESS + 1, footage->height / COARSENESS + 1, 1);
    for (int i = 0; i < full_light.width * full_light.height; i++) {
        struct point p = pixel_centre(i, full_light.width);
        full_light.at[i] =
            (uint8_t)full_light_at(footage, (struct point){COARSENESS * p.x, COARSENESS * p.y});
    }
    float of_rows = usual_depth(footage, &full_light, false);
    float of_columns = usual_depth(footage, &full_light, true);
    footage->is_banded = fmaxf(of_rows, of_columns) > 0.15F;
    for (int k = 0; footage->is_banded && k < footage->count; k++)
        level_lines(&footage->shots[k], &full_light, of_columns > of_rows, true);
    free(full_light.at);
    return footage->is_banded;
}
