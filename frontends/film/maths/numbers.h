/* The little statistics and linear algebra that mapping needs. */
#ifndef FRONTENDS_FILM_MATHS_NUMBERS_H
#define FRONTENDS_FILM_MATHS_NUMBERS_H

#include "models/logic.h"

enum { MAX_UNKNOWNS = 12 };

/* The normal equations of a least-squares fit. */
struct equations {
    int count;
    double matrix[MAX_UNKNOWNS][MAX_UNKNOWNS]; /* symmetric */
    double right[MAX_UNKNOWNS];
};

/* Reads only the lower triangle. False if there is no one solution. */
bool equations_solve(struct equations *equations, double *solution);

/* The best fit with no unknown below zero. Returns by how much it lowers the sum of squares. */
double equations_solve_positive(const struct equations *equations, double *solution);

/* A straight line through weighted points. */
struct regression {
    double weight, x, y, xx, xy, yy;
};

static inline void regression_add(struct regression *sums, double x, double y, double weight)
{
    sums->weight += weight;
    sums->x += weight * x;
    sums->y += weight * y;
    sums->xx += weight * x * x;
    sums->xy += weight * x * y;
    sums->yy += weight * y * y;
}

struct straight_line {
    double slope, intercept;
    double explained_power; /* of y's sum of squares about its mean */
};

/* Level, if x does not vary. */
struct straight_line regression_line(const struct regression *sums);

/* The value below which this share of them lie; zero if there are none. */
float quantile(const float *values, int count, double share);

static inline double square(double value)
{
    return value * value;
}

static inline double clamp(double value, double least, double most)
{
    return value > least ? MIN(value, most) : least;
}

#endif
