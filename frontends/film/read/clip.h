/* The frames of a video, or the photographs of a folder in the order of their names. */
#ifndef FRONTENDS_FILM_READ_CLIP_H
#define FRONTENDS_FILM_READ_CLIP_H

#include "frontends/film/read/module.h"

struct clip {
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
bool clip_open(struct clip *clip);
void clip_close(struct clip *clip);

/* False at the end, which rewinds it, or on an error. */
bool clip_next(struct clip *clip, const char *stage);

void clip_rewind(struct clip *clip);

/*
 * An area of the latest frame, at about this scale across, and with square pixels. `pose` leads
 * from the frame into the image.
 */
struct raster clip_cut(struct clip *clip, struct area area, double scale, int channels,
                       struct pose *pose);

void clip_progress(const struct clip *clip, const char *stage, double fraction);

#endif
