/* What mapping needs of FFmpeg and cairo, in a module that no other command has to load. */
#ifndef FRONTENDS_FILM_READ_MODULE_H
#define FRONTENDS_FILM_READ_MODULE_H

#include "frontends/film/maths/raster.h"
#include "sim/base/error.h"

#include <stdio.h>

struct decoder;
struct mapping;

/* How values stand for light. The two HDR kinds have the wide colours of BT.2020. */
enum dynamic_range { SDR, HLG, PQ };

/* Frames are always upright, however the phone was held. */
struct film_frame {
    double time;     /* in seconds */
    double progress; /* through the file, from 0 to 1 */
    int width, height;
    double aspect; /* a pixel's width over its height */
    enum dynamic_range range;
};

struct film_module {
    const char *version;

    /* A video, a GIF or one photograph. NULL on an error. */
    struct decoder *(*open)(const char *path, struct error *error);
    /* False at the end, or on an error. */
    bool (*next)(struct decoder *decoder, struct film_frame *frame);
    /* Scales an area of the latest frame to fill the image. */
    bool (*cut)(struct decoder *decoder, struct area area, struct raster *image);
    void (*close)(struct decoder *decoder);

    bool (*write_proof)(FILE *file, const struct mapping *mapping, struct error *error);
};

/* NULL on an error. */
const struct film_module *film_module_load(struct error *error);

#endif
