/* The glass at each contrast step, beside its curve of darkness against voltage. */
#ifndef FRONTENDS_RENDER_CHART_H
#define FRONTENDS_RENDER_CHART_H

#include "sim/design/advice.h"

#include <stdio.h>

struct chart {
    const char *title, *footnote;
    const struct advice *advice;
};

bool write_chart(FILE *file, const struct chart *chart, int width, struct error *error);

#endif
