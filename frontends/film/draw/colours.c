/* Measures the colours of the glass and of its ink. */
#include "frontends/film/draw/colours.h"

#include "frontends/film/draw/hdr.h"
#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>

enum { RED, GREEN, BLUE, CHANNELS };

/* In sRGB, from 0 to 255. */
struct swatch {
    double off[CHANNELS], step[CHANNELS];
};

/* Print has no bit, and so no step. */
static struct swatch take_swatch(const struct piece *piece, const struct traffic *traffic,
                                 const struct stack *stack, const struct footage *footage,
                                 const struct timing *timing, enum dynamic_range range)
{
    float *darkness = allocate((size_t)footage->count, sizeof *darkness);
    traffic_predict(traffic, timing->response, timing->times, footage->count, piece->bits,
                    MIN(piece->bit_count, 1), darkness);
    struct point centre = pose_apply(&stack->to_footage, piece->centre);
    struct regression sums[CHANNELS] = {{0}};
    for (int k = 0; k < footage->count; k++) {
        const struct shot *shot = &footage->shots[k];
        struct pose pose = shot_colour_pose(shot);
        for (int i = 0; !isnan(timing->times[k]) && i < CHANNELS; i++) {
            float value = raster_sample(&shot->colour, pose_apply(&pose, centre), i);
            regression_add(&sums[i], darkness[k], shot->gain * value, 1);
        }
    }
    free(darkness);
    struct swatch swatch;
    for (int i = 0; i < CHANNELS; i++) {
        struct straight_line line = regression_line(&sums[i]);
        swatch.off[i] = line.intercept;
        swatch.step[i] = line.intercept + line.slope;
    }
    to_srgb(swatch.off, range);
    to_srgb(swatch.step, range);
    for (int i = 0; i < CHANNELS; i++)
        swatch.step[i] -= swatch.off[i];
    return swatch;
}

static struct color color_of(const double *rgb)
{
    return (struct color){clamp(rgb[RED] / 255, 0, 1), clamp(rgb[GREEN] / 255, 0, 1),
                          clamp(rgb[BLUE] / 255, 0, 1), true};
}

/* By the channel that changes most. Going by brightness would make pure red seem faint. */
static double boldness(const double *step)
{
    return fmax(fmax(fabs(step[RED]), fabs(step[GREEN])), fabs(step[BLUE]));
}

/*
 * Blur thins a colour but keeps its hue, so each step is stretched to that of the boldest shapes.
 */
static void stretch(struct swatch *swatch, double contrast)
{
    double factor = contrast / fmax(boldness(swatch->step), contrast / 8);
    for (int i = 0; i < CHANNELS; i++)
        swatch->step[i] *= factor;
}

static struct swatch usual_swatch(struct swatch *swatches, int count, bool is_negative)
{
    struct swatch usual;
    float *values = allocate((size_t)count, sizeof *values);
    for (int k = 0; k < count; k++)
        values[k] = (float)boldness(swatches[k].step);
    double contrast = fmax(quantile(values, count, 0.9), 1);
    for (int k = 0; k < count; k++)
        stretch(&swatches[k], contrast);
    for (int i = 0; i < CHANNELS; i++) {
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
    double rgb[CHANNELS];
    for (int i = 0; i < CHANNELS; i++)
        rgb[i] = usual->off[i] + own->step[i];
    return color_of(rgb);
}

/* Only a shape behind a filter of another colour keeps an ink of its own. */
static struct color own_ink(const struct swatch *usual, const struct swatch *own)
{
    double difference[CHANNELS];
    for (int i = 0; i < CHANNELS; i++)
        difference[i] = own->step[i] - usual->step[i];
    return boldness(difference) > 0.25 * boldness(usual->step) ? ink_of(usual, own)
                                                               : (struct color){0};
}

void find_colours(struct mapping *mapping, const struct stack *stack, const struct footage *footage,
                  const struct timing *timing, enum dynamic_range range)
{
    const struct traffic *traffic = mapping->traffic;
    struct swatch *swatches = allocate((size_t)mapping->piece_count, sizeof *swatches);
    for (int k = 0; k < mapping->piece_count; k++)
        swatches[k] = take_swatch(&mapping->pieces[k], traffic, stack, footage, timing, range);
    struct swatch usual = usual_swatch(swatches, mapping->piece_count, mapping->is_negative);
    mapping->glass = color_of(usual.off);
    mapping->ink = ink_of(&usual, &usual);
    for (int k = 0; k < mapping->piece_count; k++)
        mapping->pieces[k].ink = own_ink(&usual, &swatches[k]);
    free(swatches);

    for (int k = 0; k < mapping->print_count; k++) {
        struct swatch mark =
            take_swatch(&mapping->print[k], traffic, stack, footage, timing, range);
        for (int i = 0; i < CHANNELS; i++)
            mark.step[i] = mark.off[i] - usual.off[i];
        stretch(&mark, boldness(usual.step));
        mapping->print[k].ink = own_ink(&usual, &mark);
    }
}
