/* Least squares, lines and quantiles. */
#include "frontends/film/maths/numbers.h"

#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* By Cholesky's method, in place. */
bool equations_solve(struct equations *equations, double *solution)
{
    double(*m)[MAX_UNKNOWNS] = equations->matrix;
    for (int i = 0; i < equations->count; i++) {
        solution[i] = equations->right[i];
        for (int j = 0; j <= i; j++) {
            for (int k = 0; k < j; k++)
                m[i][j] -= m[i][k] * m[j][k];
            if (i == j && !(m[i][i] > 0))
                return false;
            m[i][j] = i == j ? sqrt(m[i][i]) : m[i][j] / m[j][j];
            solution[i] = i == j ? solution[i] / m[i][i] : solution[i] - m[i][j] * solution[j];
        }
    }
    for (int i = equations->count - 1; i >= 0; i--) {
        for (int k = i + 1; k < equations->count; k++)
            solution[i] -= m[k][i] * solution[k];
        solution[i] /= m[i][i];
    }
    return true;
}

/* One unknown at a time, until a round gains next to nothing. */
double equations_solve_positive(const struct equations *equations, double *solution)
{
    enum { MOST_ROUNDS = 200 };
    int count = equations->count;
    double left[MAX_UNKNOWNS];
    memcpy(left, equations->right, sizeof left);
    memset(solution, 0, (size_t)count * sizeof *solution);
    double gained = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double before = gained;
        for (int i = 0; i < count; i++) {
            const double *row = equations->matrix[i];
            double step = row[i] > 0 ? MAX(left[i] / row[i], -solution[i]) : 0;
            gained += step * (2 * left[i] - step * row[i]);
            solution[i] += step;
            for (int k = 0; k < count; k++)
                left[k] -= step * row[k];
        }
        if (gained - before <= 1e-6 * gained)
            break;
    }
    return gained;
}

struct straight_line regression_line(const struct regression *sums)
{
    if (sums->weight <= 0)
        return (struct straight_line){0};
    double xx = sums->xx - sums->x * sums->x / sums->weight;
    double xy = sums->xy - sums->x * sums->y / sums->weight;
    double slope = xx > 1e-9 * sums->xx ? xy / xx : 0;
    return (struct straight_line){slope, (sums->y - slope * sums->x) / sums->weight, slope * xy};
}

static int ascending(const void *a, const void *b)
{
    float first = *(const float *)a;
    float second = *(const float *)b;
    return (first > second) - (first < second);
}

float quantile(const float *values, int count, double share)
{
    if (count == 0)
        return 0;
    float *sorted = allocate((size_t)count, sizeof *sorted);
    memcpy(sorted, values, (size_t)count * sizeof *sorted);
    qsort(sorted, (size_t)count, sizeof *sorted, ascending);
    float value = sorted[MIN((int)(share * count), count - 1)];
    free(sorted);
    return value;
}
