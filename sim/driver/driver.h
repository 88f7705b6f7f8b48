/* A driver for one glass on one part, as the files of an Arduino library. */
#ifndef SIM_DRIVER_DRIVER_H
#define SIM_DRIVER_DRIVER_H

#include "sim/design/advice.h"
#include "sim/driver/template.h"

#define DRIVER_EXAMPLE_FOLDER "examples/Demo"

enum { DRIVER_FILE_COUNT = 7, MAX_CAVEATS = 4 };

struct driver {
    struct blanks blanks;
    struct line settings; /* as control bits */
    int caveat_count;
    struct line caveats[MAX_CAVEATS]; /* beyond the board's diagnostics */
    struct driver_file {
        struct words path; /* from the library's folder */
        const char *text;  /* its template */
    } files[DRIVER_FILE_COUNT];
};

/* For a zeroed driver. Any `settings`, as in "ports=4,bias=1/2", override the advice. */
bool driver_make(struct driver *driver, struct board *board, const char *name,
                 const char *settings);
void driver_free(struct driver *driver);

#endif
