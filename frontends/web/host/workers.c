/* In place of frontends/cli/test/workers.c: with no processes, the cases run in turn. */
#include "frontends/cli/test/test.h"
#include "sim/base/memory.h"

#include <stdlib.h>

struct workers {
    const struct options *options;
    const struct case_file *next;
};

struct workers *workers_start(const struct options *options, const struct suite *suite)
{
    struct workers *workers = NEW(struct workers);
    *workers = (struct workers){options, suite->cases};
    return workers;
}

struct case_result workers_next(struct workers *workers)
{
    return try_case(workers->options, workers->next++);
}

void workers_finish(struct workers *workers)
{
    free(workers);
}
