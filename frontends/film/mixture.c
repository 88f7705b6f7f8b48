#include "frontends/film/mixture.h"

#include "sim/base/memory.h"

struct mixer mixer_new(const struct views *views)
{
    const struct rhythms *rhythms = &views->rhythms;
    int count = rhythms->count;
    float *overlaps = allocate((size_t)count * (size_t)count + 1, sizeof *overlaps);
    for (int a = 0; a < count; a++)
        for (int b = 0; b <= a; b++)
            overlaps[a * count + b] = overlaps[b * count + a] =
                trace_product(rhythm_of(rhythms, a), rhythm_of(rhythms, b), rhythms->stride);
    return (struct mixer){views, overlaps};
}

void mixture_add(struct mixture *mixture, int kind)
{
    for (int i = 0; i < mixture->count; i++)
        if (mixture->kinds[i] == kind)
            return;
    if (kind != NO_CLASS && mixture->count < MAX_UNKNOWNS)
        mixture->kinds[mixture->count++] = kind;
}

struct mixture mixture_without(struct mixture mixture, int kind)
{
    struct mixture rest = {0};
    for (int i = 0; i < mixture.count; i++)
        if (mixture.kinds[i] != kind)
            mixture_add(&rest, mixture.kinds[i]);
    return rest;
}

double mixture_fit(struct mixture *mixture, const struct mixer *mixer, const float *trace)
{
    const struct rhythms *rhythms = &mixer->views->rhythms;
    struct equations equations = {mixture->count};
    for (int a = 0; a < mixture->count; a++) {
        int kind = mixture->kinds[a];
        equations.right[a] = trace_product(trace, rhythm_of(rhythms, kind), rhythms->stride);
        for (int b = 0; b < mixture->count; b++)
            equations.matrix[a][b] = mixer->overlaps[kind * rhythms->count + mixture->kinds[b]];
    }
    double power = trace_product(trace, trace, rhythms->stride);
    return fmax(power - equations_solve_positive(&equations, mixture->amounts), 1e-3 * power);
}

/* Four standard errors, if each display is one measurement and a few went into the fit. */
bool is_clearly_less(const struct views *views, double less, double more)
{
    return more > less * (1.05 + 16.0 / MAX(views->displays - 4, 2));
}
