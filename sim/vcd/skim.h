/* The way through a VCD that has been read before, when few of its signals are wanted. */
#ifndef SIM_VCD_SKIM_H
#define SIM_VCD_SKIM_H

#include "models/logic.h"

enum { MOST_SOUGHT = 8 };

struct skim {
    /* Between these offsets the text is known to be sound, with one item on each line. */
    int64_t tidy_from, checked;
    bool is_on;
    int count;
    struct id_suffix {
        char last, before_last; /* which is a space if there is none */
    } sought[MOST_SOUGHT];
    int64_t finds, bytes;
};

struct skimmed {
    const char *line;  /* all before this may be passed over... */
    const char *stamp; /* ...but for this, the last timestamp, unless it is NULL */
    bool is_sought;    /* else the line is the last in sight */
};

struct vcd;

static inline bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

/* Call it before the text goes back to its start. */
void skim_restart(struct vcd *vcd);

/* From a line in the text in hand. False if it is of no use there. It needs AVX2. */
bool skim_next(struct vcd *vcd, const char *from, struct skimmed *found);

#endif
