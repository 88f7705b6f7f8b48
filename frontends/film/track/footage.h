/* The second reading of a film: as many frames of the glass as are needed, large and steady. */
#ifndef FRONTENDS_FILM_TRACK_FOOTAGE_H
#define FRONTENDS_FILM_TRACK_FOOTAGE_H

#include "frontends/film/track/survey.h"

struct shot {
    int frame;
    double time;
    float gain;                 /* that evens out the exposure */
    struct raster grey, colour; /* the colour is smaller */
    struct pose pose;           /* from the footage's picture into the grey image */
    struct pose to_frame;       /* and into the whole frame */
};

struct footage {
    int width, height;
    struct pose from_survey;
    struct shot *shots;
    int count;
    bool is_banded; /* or was, until remove_bands() */
};

/* The more frames are wanted, the smaller they are kept. Free it in any case. */
bool footage_gather(struct footage *footage, struct clip *clip, const struct survey *survey,
                    int wanted);
void footage_free(struct footage *footage);

/* The grey at a point of the footage's picture, as it was exposed. */
float shot_sample(const struct shot *shot, struct point p);

/* Whether the point was in the camera's view. */
bool shot_shows(const struct shot *shot, struct point p);

/* From the footage's picture into a shot's colour image. */
struct pose shot_colour_pose(const struct shot *shot);

#endif
