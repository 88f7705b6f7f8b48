/* Measures the colours of the glass and of its ink. */
#include "frontends/film/draw/colours.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>

enum { RED, GREEN, BLUE, GREY, CHANNELS };

/* In grey levels. */
struct swatch {
    double off[CHANNELS], step[CHANNELS];
};

static double luma(const double *rgb)
{
    return 0.299 * rgb[RED] + 0.587 * rgb[GREEN] + 0.114 * rgb[BLUE];
}

static struct swatch take_swatch(const struct piece *piece, const struct traffic *traffic,
                                 const struct stack *stack, const struct footage *footage,
                                 const struct timing *timing)
{
    float *darkness = allocate((size_t)footage->count, sizeof *darkness);
    traffic_predict(traffic, timing->response, timing->times, footage->count, piece->bits, 1,
                    darkness);
    struct point centre = pose_apply(&stack->to_footage, piece->centre);
    struct regression sums[CHANNELS] = {{0}};
    for (int k = 0; k < footage->count; k++) {
        const struct shot *shot = &footage->shots[k];
        struct pose pose = shot_colour_pose(shot);
        for (int i = 0; !isnan(timing->times[k]) && i < CHANNELS; i++) {
            float value = i == GREY ? shot_sample(shot, centre)
                                    : raster_sample(&shot->colour, pose_apply(&pose, centre), i);
            regression_add(&sums[i], darkness[k], shot->gain * value, 1);
        }
    }
    free(darkness);
    struct swatch swatch;
    for (int i = 0; i < CHANNELS; i++) {
        struct straight_line line = regression_line(&sums[i]);
        swatch.off[i] = line.intercept;
        swatch.step[i] = line.slope;
    }
    return swatch;
}

static struct color color_of(const double *rgb)
{
    return (struct color){clamp(rgb[RED] / 255, 0, 1), clamp(rgb[GREEN] / 255, 0, 1),
                          clamp(rgb[BLUE] / 255, 0, 1), true};
}

/* Blur thins a colour but keeps its hue, so each step is stretched to that of the boldest shapes.
 */
static void stretch(struct swatch *swatch, double contrast)
{
    double factor = contrast / fmax(fabs(luma(swatch->step)), contrast / 8);
    for (int i = RED; i <= BLUE; i++)
        swatch->step[i] *= factor;
}

static struct swatch usual_swatch(struct swatch *swatches, int count, bool is_negative)
{
    struct swatch usual;
    float *values = allocate((size_t)count, sizeof *values);
    for (int k = 0; k < count; k++)
        values[k] = (float)fabs(swatches[k].step[GREY]);
    usual.step[GREY] = fmax(quantile(values, count, 0.9), 1);
    for (int k = 0; k < count; k++)
        stretch(&swatches[k], usual.step[GREY]);
    for (int i = RED; i <= BLUE; i++) {
        for (int k = 0; k < count; k++)
            values[k] = (float)swatches[k].step[i];
        usual.step[i] = quantile(values, count, 0.5);
        /* Neighbours that are on tint a shape that is off. */
        for (int k = 0; k < count; k++)
            values[k] = (float)swatches[k].off[i];
        usual.off[i] = quantile(values, count, is_negative ? 0.25 : 0.75);
    }
    free(values);
    return usual;
}

static struct color ink_of(const struct swatch *usual, const struct swatch *own)
{
    double rgb[3];
    for (int i = RED; i <= BLUE; i++)
        rgb[i] = usual->off[i] + own->step[i];
    return color_of(rgb);
}

void find_colours(struct mapping *mapping, const struct stack *stack, const struct footage *footage,
                  const struct timing *timing)
{
    struct swatch *swatches = allocate((size_t)mapping->piece_count, sizeof *swatches);
    for (int k = 0; k < mapping->piece_count; k++)
        swatches[k] = take_swatch(&mapping->pieces[k], mapping->traffic, stack, footage, timing);
    struct swatch usual = usual_swatch(swatches, mapping->piece_count, mapping->is_negative);
    mapping->glass = color_of(usual.off);
    mapping->ink = ink_of(&usual, &usual);

    /* Only a shape behind a filter of another colour keeps an ink of its own. */
    for (int k = 0; k < mapping->piece_count; k++) {
        double difference = 0;
        for (int i = RED; i <= BLUE; i++)
            difference = fmax(difference, fabs(swatches[k].step[i] - usual.step[i]));
        if (difference > 0.5 * usual.step[GREY])
            mapping->pieces[k].ink = ink_of(&usual, &swatches[k]);
    }
    free(swatches);
}
