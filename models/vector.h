/* Arithmetic on arrays of doubles. */
#ifndef MODELS_VECTOR_H
#define MODELS_VECTOR_H

static inline double vector_dot(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* sum += factor * term */
static inline void vector_add(double *restrict sum, double factor, const double *restrict term,
                              int count)
{
    for (int i = 0; i < count; i++)
        sum[i] += factor * term[i];
}

static inline void vector_scale(double *vector, double factor, int count)
{
    for (int i = 0; i < count; i++)
        vector[i] *= factor;
}

#endif
