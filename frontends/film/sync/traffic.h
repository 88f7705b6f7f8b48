/* What the glass was told to show, and how dark that makes each segment. Times are in seconds. */
#ifndef FRONTENDS_FILM_SYNC_TRAFFIC_H
#define FRONTENDS_FILM_SYNC_TRAFFIC_H

#include "sim/run/session.h"

struct display {
    double time;
    uint8_t lit[(MAX_DISPLAY_BITS + 7) / 8];
};

struct traffic {
    const struct model *model;
    struct settings settings; /* under which the glass last showed something */
    struct display *displays; /* each differs from the one before */
    int count;
    double end;
};

/* Runs the session to its end. The caller frees `displays`, in any case. */
bool traffic_record(struct traffic *traffic, struct session *session);

static inline bool is_lit(const struct display *display, int index)
{
    return display->lit[index / 8] >> index % 8 & 1;
}

/* The display at a time; the first, if that is before them all. */
int traffic_find(const struct traffic *traffic, double time);

static inline double traffic_end_of(const struct traffic *traffic, int display)
{
    return display + 1 < traffic->count ? traffic->displays[display + 1].time : traffic->end;
}

/* How long a display usually lasts, between these times and a few displays to each side. */
double traffic_step(const struct traffic *traffic, double from, double until);

/* Bits that are the same in each of some displays are one class, and no film can part them. */
struct classes {
    int count;
    int of[MAX_DISPLAY_BITS];    /* NO_CLASS for a bit that does not change */
    int first[MAX_DISPLAY_BITS]; /* a bit of each class */
};

enum { NO_CLASS = -1 };

/* Over the displays at these times, leaving out any NaN; with NULL, over them all. */
void classes_find(struct classes *classes, const struct traffic *traffic, const double *times,
                  int count);

/* A hidden state relaxes between 0 and 1, and the glass darkens as that crosses a range. */
struct response {
    double lag;          /* the time constant; zero for glass that follows at once */
    double middle, span; /* of the range */
};

#define PROMPT_RESPONSE ((struct response){0, 0.5, 0.8})

/*
 * Fills a row of `darkness` for each time, with a value for each bit. The times ascend, or are NaN
 * and skipped. They leave out the glass's delay: at the time of a change it is half way.
 */
void traffic_predict(const struct traffic *traffic, struct response response, const double *times,
                     int time_count, const int *bits, int bit_count, float *darkness);

double response_delay(struct response response);

#endif
