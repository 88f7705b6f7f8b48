/* Makes the classes' signatures, and correlates traces with them. */
#include "frontends/film/segment/signatures.h"

#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

struct signatures signatures_make(const float *darkness, int pictures, int classes,
                                  const int *weights)
{
    int stride = (pictures / TRACE_STEP + 1) * TRACE_STEP;
    struct signatures signatures = {classes, stride,
                                    allocate((size_t)classes * (size_t)stride + 1, sizeof(float)),
                                    allocate((size_t)classes + 1, sizeof(float))};
    for (int kind = 0; kind < classes; kind++) {
        float *trace = signatures.traces + (ptrdiff_t)kind * stride;
        float sum = 0;
        float frames = 0;
        for (int i = 0; i < pictures; i++) {
            float weight = weights ? (float)weights[i] : 1;
            trace[i] = darkness[(ptrdiff_t)i * classes + kind];
            sum += weight * trace[i];
            frames += weight;
        }
        for (int i = 0; i < pictures; i++)
            trace[i] = (trace[i] - sum / frames) * (weights ? sqrtf((float)weights[i]) : 1);
        signatures.powers[kind] = trace_product(trace, trace, stride);
    }
    return signatures;
}

void signatures_free(struct signatures *signatures)
{
    free(signatures->traces);
    free(signatures->powers);
}

/* Several sums, which the compiler may keep in one vector without changing the result. */
float trace_product(const float *a, const float *b, int stride)
{
    float sums[TRACE_STEP] = {0};
    for (const float *end = a + stride; a < end; a += TRACE_STEP, b += TRACE_STEP)
        for (int i = 0; i < TRACE_STEP; i++)
            sums[i] += a[i] * b[i];
    return (sums[0] + sums[4]) + (sums[1] + sums[5]) + (sums[2] + sums[6]) + (sums[3] + sums[7]);
}

struct matches signatures_match(const struct signatures *signatures, const float *trace)
{
    const float faintest = 0.1F; /* a third of the way to dark, in one picture */
    struct match best[2] = {{0}, {0}};
    for (int kind = 0; kind < signatures->count; kind++) {
        float power = signatures->powers[kind];
        if (power < faintest)
            continue;
        float product = trace_product(trace, signature_of(signatures, kind), signatures->stride);
        struct match *match = &best[product < 0];
        if (product * product > match->explained * power)
            *match = (struct match){kind, product * product / power, fabsf(product) / power};
    }
    return (struct matches){best[0], best[1]};
}
