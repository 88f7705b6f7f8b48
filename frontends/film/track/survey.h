/* The first reading of a film, in small: how the camera moves, and when and where things change. */
#ifndef FRONTENDS_FILM_TRACK_SURVEY_H
#define FRONTENDS_FILM_TRACK_SURVEY_H

#include "frontends/film/read/clip.h"
#include "frontends/film/track/tracker.h"

struct keyframe {
    int frame;
    double time;      /* from the first frame */
    struct pose pose; /* from the survey's picture into the whole frame */
    float change;     /* since the frame before */
};

struct survey {
    struct tracking way;
    double interval; /* frames that follow sooner than this are passed over */

    struct keyframe *keyframes;
    int count;
    int frames;            /* in the film */
    int first;             /* before this one the camera was looking elsewhere */
    struct plane activity; /* how much each part changed, in all */
    struct area glass;     /* where that was, with a margin */
    struct pose upright;   /* turns the picture as most frames are turned */
};

/* Set the first two fields, and leave the rest zero. Free it in any case. */
bool survey_film(struct survey *survey, struct clip *clip);
void survey_free(struct survey *survey);

static inline double survey_duration(const struct survey *survey)
{
    return survey->keyframes[survey->count - 1].time;
}

#endif
