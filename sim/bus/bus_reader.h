/* From a capture's edges to samples of the bus: mapped, inverted, and rid of glitches. */
#ifndef SIM_BUS_BUS_READER_H
#define SIM_BUS_BUS_READER_H

#include "sim/bus/glitch_filter.h"
#include "sim/bus/side_wires.h"

struct bus_reader {
    struct capture *capture;
    struct side_watch *watch;
    struct route {
        uint32_t keep;
        uint32_t set[BIT_UNDEFINED + 1];
    } * routes; /* for each channel */
    struct sample pending;
    bool ended;
    bool is_waiting;   /* for a live input, which has nothing more just now */
    int quiet_ms;      /* since its last edge */
    bool gave_pending; /* meanwhile */

    uint32_t known;        /* the wires before any gap */
    picoseconds gap_start; /* NEVER outside one */

    struct glitch_filter filter;
    struct sample *merged, *bridged;
};

/* The watch, unless it is NULL, is shown all that is read. `last`: see capture_restart(). */
bool bus_reader_open(struct bus_reader *reader, struct capture *capture,
                     const struct wiring *wiring, struct side_watch *watch, bool last);
void bus_reader_close(struct bus_reader *reader);

/* Returns how many samples are at *samples: 0 at the end, on an error, or while waiting. */
size_t bus_read(struct bus_reader *reader, const struct sample **samples);

#endif
