/* The first reading of a film, in small: how the camera moves, and when and where things change. */
#ifndef FRONTENDS_FILM_SURVEY_H
#define FRONTENDS_FILM_SURVEY_H

#include "frontends/film/reel.h"
#include "frontends/film/steady.h"

struct glimpse {
    int frame;
    double time;      /* from the first frame */
    struct pose pose; /* from the survey's picture into the whole frame */
    float change;     /* since the frame before */
};

struct survey {
    struct steadying way;
    double interval; /* frames that follow sooner than this are passed over */

    struct glimpse *glimpses;
    int count;
    int frames;            /* in the film */
    int first;             /* before this one the camera was looking elsewhere */
    struct plane activity; /* how much each part changed, in all */
    struct area glass;     /* where that was, with a margin */
};

/* Set the first two fields, and leave the rest zero. Free it in any case. */
bool survey_film(struct survey *survey, struct reel *reel);
void survey_free(struct survey *survey);

static inline double survey_duration(const struct survey *survey)
{
    return survey->glimpses[survey->count - 1].time;
}

#endif
