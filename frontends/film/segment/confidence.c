/* A shape is given to a class only if every other explanation of it is clearly worse. */
#include "frontends/film/segment/assign.h"

#include <stdlib.h>

enum { RIVALS = 12 };

/* The other classes that the trace is most like. */
static int find_rivals(const struct signatures *signatures, const float *trace, int own,
                       int *rivals)
{
    float similarity[MAX_DISPLAY_BITS];
    for (int kind = 0; kind < signatures->count; kind++)
        similarity[kind] =
            kind == own ? 0
                        : trace_product(trace, signature_of(signatures, kind), signatures->stride) /
                              sqrtf(signatures->powers[kind] + 1e-6F);
    int count = 0;
    for (; count < RIVALS; count++) {
        int best = own;
        for (int kind = 0; kind < signatures->count; kind++)
            best = similarity[kind] > similarity[best] ? kind : best;
        if (best == own)
            break;
        rivals[count] = best;
        similarity[best] = 0;
    }
    return count;
}

static double fit_with(struct mixture mixture, int a, int b, const struct mixer *mixer,
                       const float *trace)
{
    mixture_add(&mixture, a);
    mixture_add(&mixture, b);
    return mixture_fit(&mixture, mixer, trace);
}

/* Whether a class is on just when either of two others is. Then it is the simpler explanation. */
static bool is_union(const struct mixer *mixer, int own, int a, int b)
{
    const struct signatures *signatures = &mixer->stack->signatures;
    struct mixture pair = {2, {a, b}};
    return mixture_fit(&pair, mixer, signature_of(signatures, own)) <
               0.1 * signatures->powers[own] &&
           fmin(pair.amounts[0], pair.amounts[1]) > 0.6;
}

/* Two segments that the camera cannot part may together pass for a third. */
static void mark_blends(struct mixture neighbours, int own, const int *rivals, int count,
                        const struct mixer *mixer, const float *trace, bool *possible)
{
    double helped = INFINITY; /* so that both sides have two classes to fit with */
    for (int a = 0; a < count; a++)
        helped = fmin(helped, fit_with(neighbours, own, rivals[a], mixer, trace));
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < a; b++) {
            double blended = fit_with(neighbours, rivals[a], rivals[b], mixer, trace);
            if (is_clearly_less(mixer->stack, blended, helped) &&
                !is_union(mixer, own, rivals[a], rivals[b]))
                possible[rivals[a]] = possible[rivals[b]] = true;
        }
    }
}

/* A slip of the tracking darkens one side of an edge. A segment that is off has no edge. */
static bool is_shifted_edge(const struct patches *patches, const struct patch *patch)
{
    const struct stack *stack = patches->stack;
    double slopes = 0;
    double amounts = 0;
    for (int i = 0; i < patch->size; i++) {
        int pixel = patches->members[patch->first + i];
        struct point slope = plane_slope(&stack->blank, pixel % stack->width, pixel / stack->width);
        slopes += hypot(slope.x, slope.y) * stack->grain;
        amounts += patches->labels[pixel].amount;
    }
    return slopes > 0.5 * amounts;
}

int judge_patch(const struct patches *patches, const struct patch *patch, const struct mixer *mixer,
                bool possible[MAX_DISPLAY_BITS])
{
    const struct stack *stack = patches->stack;
    float *trace = patch_trace(patches, patch);
    struct mixture neighbours = mixture_without(patch_neighbours(patches, patch), patch->kind);
    double own = fit_with(neighbours, patch->kind, NO_CLASS, mixer, trace);
    double allowed = fmin(0.14 + 2.5 * stack->misfit, 0.4);
    bool follows = !is_shifted_edge(patches, patch) &&
                   own < allowed * trace_product(trace, trace, stack->signatures.stride) &&
                   is_clearly_less(stack, own, mixture_fit(&neighbours, mixer, trace));

    int rivals[RIVALS];
    int rival_count = follows ? find_rivals(&stack->signatures, trace, patch->kind, rivals) : 0;
    possible[patch->kind] = follows;
    for (int i = 0; i < rival_count; i++) {
        possible[rivals[i]] =
            !is_clearly_less(stack, own, fit_with(neighbours, rivals[i], NO_CLASS, mixer, trace));
        for (int k = 0; k < neighbours.count; k++)
            possible[rivals[i]] &= neighbours.kinds[k] == rivals[i] ||
                                   !is_union(mixer, patch->kind, rivals[i], neighbours.kinds[k]);
    }
    mark_blends(neighbours, patch->kind, rivals, rival_count, mixer, trace, possible);
    free(trace);

    int count = 0;
    for (int kind = 0; kind < stack->classes.count; kind++)
        count += possible[kind];
    return count;
}
