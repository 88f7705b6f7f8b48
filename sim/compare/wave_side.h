/* One side of a comparison of waves: its changes, their values, and the time that they span. */
#ifndef SIM_COMPARE_WAVE_SIDE_H
#define SIM_COMPARE_WAVE_SIDE_H

#include "sim/compare/waves.h"

#include <math.h>

#define UNKNOWN_VALUE ((struct value){NAN, 0})

struct value wave_value(struct vcd *vcd, const struct vcd_change *change);
void waves_note_change(struct waves *waves, enum side side, picoseconds time);

/* Replaces the changes in hand with up to `most` more. */
void waves_read_ahead(struct waves *waves, enum side side, size_t most);

static inline bool has_change(const struct waves *waves, enum side side)
{
    return waves->files[side].next < waves->files[side].end;
}

/* Of the next change, or else of the end. */
static inline picoseconds file_time(const struct waves *waves, enum side side)
{
    const struct wave_file *file = &waves->files[side];
    return (has_change(waves, side) ? file->next->time : file->vcd.time) -
           (side == ACTUAL ? waves->options.offset : 0);
}

#endif
