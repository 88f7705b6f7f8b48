/*
 * Labels each pixel with a class of bits.
 *
 * First each pixel takes the one class that it follows best. Between two segments that may be a
 * third class altogether, so the patches that their neighbours can explain are thrown out. Then
 * each pixel is shared among the classes that are left near it.
 */
#include "frontends/film/segment/assign.h"

#include "sim/base/memory.h"

#include <stdlib.h>

/* As shares of a usual segment's contrast. */
static const double FAINTEST_PIXEL = 0.08;
static const double FAINTEST_SHAPE = 0.2;

static bool is_lively(const struct stack *stack, int pixel)
{
    const float *trace = pixel_trace(stack, pixel);
    float least = 0;
    float most = 0;
    for (int k = 0; k < stack->count; k++) {
        least = MIN(least, trace[k]);
        most = MAX(most, trace[k]);
    }
    return most - least > 2 * FAINTEST_PIXEL * stack->contrast;
}

static struct patches label_best(const struct stack *stack, const struct clip *clip)
{
    struct patches patches = patches_new(stack);
    for (int i = 0; i < plane_size(&stack->mean); i++) {
        if (i % stack->width == 0)
            clip_progress(clip, "matching", (double)i / plane_size(&stack->mean));
        if (!is_lively(stack, i))
            continue;
        const float *trace = pixel_trace(stack, i);
        struct match match = signatures_match(&stack->signatures, trace).rising;
        if (match.explained > 0.25F * trace_product(trace, trace, stack->signatures.stride) &&
            match.amplitude > FAINTEST_PIXEL * stack->contrast)
            patches.labels[i] = (struct label){match.kind, match.amplitude, 0, NO_PATCH};
    }
    patches_grow(&patches, 0, (float)(FAINTEST_SHAPE * stack->contrast));
    return patches;
}

static bool is_needed(const struct patches *patches, const struct patch *patch,
                      const struct mixer *mixer)
{
    float *trace = patch_trace(patches, patch);
    struct mixture with = patch_neighbours(patches, patch);
    struct mixture without = mixture_without(with, patch->kind);
    bool helps = is_clearly_less(patches->stack, mixture_fit(&with, mixer, trace),
                                 mixture_fit(&without, mixer, trace));
    free(trace);
    for (int i = 1; i < with.count; i++)
        helps &= with.amounts[0] > with.amounts[i];
    return helps;
}

struct ranked {
    double strength;
    struct patch *patch;
};

static int weakest_first(const void *a, const void *b)
{
    const struct ranked *first = a;
    const struct ranked *second = b;
    if (first->strength != second->strength)
        return first->strength > second->strength ? 1 : -1;
    return second->patch->first - first->patch->first;
}

/* Returns how many there were. */
static int throw_out_blends(struct patches *patches, const struct mixer *mixer)
{
    struct ranked *ranks = allocate((size_t)patches->count + 1, sizeof *ranks);
    for (int i = 0; i < patches->count; i++) {
        struct patch *patch = &patches->list[i];
        ranks[i] = (struct ranked){patch->size * square(patch->peak), patch};
    }
    qsort(ranks, (size_t)patches->count, sizeof *ranks, weakest_first);
    int count = 0;
    for (int i = 0; i < patches->count; i++) {
        if (ranks[i].patch->kind != NO_CLASS && !is_needed(patches, ranks[i].patch, mixer)) {
            ranks[i].patch->kind = NO_CLASS;
            count++;
        }
    }
    free(ranks);
    return count;
}

static struct label share_pixel(const struct patches *rough, int pixel, const struct mixer *mixer)
{
    struct mixture mixture = {0};
    struct label label = {.kind = NO_CLASS, .patch = NO_PATCH};
    mixture_add(&mixture, patches_class_at(rough, pixel));
    for (int grains = 1; grains <= 4 && mixture.count < 4; grains *= 2)
        add_classes_round(&mixture, rough, pixel, (int)lround(grains * rough->stack->grain));
    if (mixture.count > 0)
        mixture_fit(&mixture, mixer, pixel_trace(rough->stack, pixel));
    for (int i = 0; i < mixture.count; i++) {
        float amount = (float)mixture.amounts[i];
        if (amount > label.amount)
            label = (struct label){mixture.kinds[i], amount, label.amount, NO_PATCH};
        else
            label.rival = fmaxf(label.rival, amount);
    }
    return label;
}

struct patches assign_pixels(const struct mixer *mixer, const struct clip *clip)
{
    /* A blend may hide behind other blends, and is only shown up once they are gone. */
    enum { ROUNDS = 3 };
    const struct stack *stack = mixer->stack;
    struct patches patches = label_best(stack, clip);
    for (int round = 0; round < ROUNDS; round++) {
        clip_progress(clip, "outlining", (double)round / ROUNDS);
        if (throw_out_blends(&patches, mixer) == 0 && round > 0)
            break;
        struct patches shared = patches_new(stack);
        for (int i = 0; i < plane_size(&stack->mean); i++)
            if (is_lively(stack, i))
                shared.labels[i] = share_pixel(&patches, i, mixer);
        patches_grow(&shared, 0.5F, (float)(FAINTEST_SHAPE * stack->contrast));
        patches_free(&patches);
        patches = shared;
    }
    return patches;
}
