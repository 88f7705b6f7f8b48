/* The frames of a video, or the photographs of a folder in the order of their names. */
#ifndef FRONTENDS_FILM_REEL_H
#define FRONTENDS_FILM_REEL_H

#include "frontends/film/module.h"

struct reel {
    const struct film_module *module;
    const char *path;
    struct error *error;
    void (*on_progress)(const char *stage, double fraction); /* may be NULL */

    char **photographs; /* NULL for a video */
    int photograph_count;
    struct decoder *decoder;
    int index; /* of the latest frame */
    struct film_frame frame;
};

/* Set the first four fields, and leave the rest zero. Close it in any case. */
bool reel_open(struct reel *reel);
void reel_close(struct reel *reel);

/* False at the end, which rewinds it, or on an error. */
bool reel_next(struct reel *reel, const char *stage);

void reel_rewind(struct reel *reel);

/* An area of the latest frame, at about this scale. `pose` leads from the frame into the image. */
struct raster reel_cut(struct reel *reel, struct area area, double scale, int channels,
                       struct pose *pose);

void reel_progress(const struct reel *reel, const char *stage, double fraction);

#endif
