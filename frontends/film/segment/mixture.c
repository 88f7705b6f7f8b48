/* Unmixes a trace, by least squares with no negative amounts. */
#include "frontends/film/segment/mixture.h"

#include "sim/base/memory.h"

struct mixer mixer_new(const struct stack *stack)
{
    const struct signatures *signatures = &stack->signatures;
    int count = signatures->count;
    float *overlaps = allocate((size_t)count * (size_t)count + 1, sizeof *overlaps);
    for (int a = 0; a < count; a++)
        for (int b = 0; b <= a; b++)
            overlaps[a * count + b] = overlaps[b * count + a] = trace_product(
                signature_of(signatures, a), signature_of(signatures, b), signatures->stride);
    return (struct mixer){stack, overlaps};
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
    const struct signatures *signatures = &mixer->stack->signatures;
    struct equations equations = {mixture->count};
    for (int a = 0; a < mixture->count; a++) {
        int kind = mixture->kinds[a];
        equations.right[a] =
            trace_product(trace, signature_of(signatures, kind), signatures->stride);
        for (int b = 0; b < mixture->count; b++)
            equations.matrix[a][b] = mixer->overlaps[kind * signatures->count + mixture->kinds[b]];
    }
    double power = trace_product(trace, trace, signatures->stride);
    return fmax(power - equations_solve_positive(&equations, mixture->amounts), 1e-3 * power);
}

/* Four standard errors, if each display is one measurement and a few went into the fit. */
bool is_clearly_less(const struct stack *stack, double less, double more)
{
    return more > less * (1.05 + 16.0 / MAX(stack->displays - 4, 2));
}
