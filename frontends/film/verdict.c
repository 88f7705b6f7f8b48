/* A shape is given to a class only if every other explanation of it is clearly worse. */
#include "frontends/film/assign.h"

#include <stdlib.h>

enum { RIVALS = 12 };

/* The other classes that the trace is most like. */
static int find_rivals(const struct rhythms *rhythms, const float *trace, int own, int *rivals)
{
    float likeness[MAX_DISPLAY_BITS];
    for (int kind = 0; kind < rhythms->count; kind++)
        likeness[kind] = kind == own
                             ? 0
                             : trace_product(trace, rhythm_of(rhythms, kind), rhythms->stride) /
                                   sqrtf(rhythms->powers[kind] + 1e-6F);
    int count = 0;
    for (; count < RIVALS; count++) {
        int best = own;
        for (int kind = 0; kind < rhythms->count; kind++)
            best = likeness[kind] > likeness[best] ? kind : best;
        if (best == own)
            break;
        rivals[count] = best;
        likeness[best] = 0;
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
    const struct rhythms *rhythms = &mixer->views->rhythms;
    struct mixture pair = {2, {a, b}};
    return mixture_fit(&pair, mixer, rhythm_of(rhythms, own)) < 0.1 * rhythms->powers[own] &&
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
            if (is_clearly_less(mixer->views, blended, helped) &&
                !is_union(mixer, own, rivals[a], rivals[b]))
                possible[rivals[a]] = possible[rivals[b]] = true;
        }
    }
}

int judge_patch(const struct patches *patches, const struct patch *patch, const struct mixer *mixer,
                bool possible[MAX_DISPLAY_BITS])
{
    const struct views *views = patches->views;
    float *trace = patch_trace(patches, patch);
    struct mixture neighbours = mixture_without(patch_company(patches, patch), patch->kind);
    double own = fit_with(neighbours, patch->kind, NO_CLASS, mixer, trace);
    double allowed = fmin(0.14 + 2.5 * views->misfit, 0.4);
    bool follows = own < allowed * trace_product(trace, trace, views->rhythms.stride) &&
                   is_clearly_less(views, own, mixture_fit(&neighbours, mixer, trace));

    int rivals[RIVALS];
    int rival_count = follows ? find_rivals(&views->rhythms, trace, patch->kind, rivals) : 0;
    possible[patch->kind] = follows;
    for (int i = 0; i < rival_count; i++) {
        possible[rivals[i]] =
            !is_clearly_less(views, own, fit_with(neighbours, rivals[i], NO_CLASS, mixer, trace));
        for (int k = 0; k < neighbours.count; k++)
            possible[rivals[i]] &= neighbours.kinds[k] == rivals[i] ||
                                   !is_union(mixer, patch->kind, rivals[i], neighbours.kinds[k]);
    }
    mark_blends(neighbours, patch->kind, rivals, rival_count, mixer, trace, possible);
    free(trace);

    int count = 0;
    for (int kind = 0; kind < views->classes.count; kind++)
        count += possible[kind];
    return count;
}
