/* The recent toggles of many channels, in bounded memory, to try any three as a bus. */
#ifndef SIM_BUS_TRACES_H
#define SIM_BUS_TRACES_H

#include "sim/bus/wiring.h"

/* The pulses that a filter has dropped. */
struct glitches {
    int64_t count;
    picoseconds narrowest, widest;
};

struct dropped {
    struct glitches all;
    picoseconds *times; /* when the latest began */
    int count;
};

struct channel_trace {
    int channel;
    picoseconds *toggles;
    int count;
    bit first, last;         /* the levels before and after them */
    picoseconds from, until; /* the span that they are complete for */
    uint64_t digest;         /* of all its moves, to know a copy by */
    bool has_news;           /* since the last look */
    bool inverted[WIRE_DI + 1];

    int64_t moves;           /* in all */
    picoseconds shortest;    /* pulse that it has kept */
    struct dropped *dropped; /* NULL if there are none, as on most of a design's channels */
};

struct traces {
    struct capture *capture;
    picoseconds glitch;
    struct channel_trace *of; /* each channel */
    int moving_count;
    struct channel_trace **moving;

    /* A few channels keep their latest toggles. In a design each keeps its first and is then read
     * no further, so the busy ones soon cost nothing and a bus that starts late is still there. */
    bool is_design;
    bool is_full, is_over;
    bool is_waiting; /* a live input has nothing more just now */
    int64_t recorded, recorded_at_look;
    picoseconds start, time_of_look;
};

/* Starts the capture again, to follow the channels that are wanted. Close them in any case. */
void traces_open(struct traces *traces, struct capture *capture, const struct wiring *wiring);
void traces_close(struct traces *traces);

/* Reads until another look is due, and forgets nothing unseen. False after the last look. */
bool traces_extend(struct traces *traces);

static inline bool is_live(const struct capture *capture)
{
    return capture->is_live;
}

/* Firmware has to be run for a search, and often again afterwards, so little of it is read. */
static inline bool is_costly(const struct capture *capture)
{
    return capture->is_costly;
}

/* How many toggles are at or before a time. */
int toggles_until(const struct channel_trace *trace, picoseconds time);

/* The same for the dropped pulses. */
int dropped_until(const struct channel_trace *trace, picoseconds time);

#endif
