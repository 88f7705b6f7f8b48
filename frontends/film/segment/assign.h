/* Gives each part of the picture to the bits that it follows. */
#ifndef FRONTENDS_FILM_SEGMENT_ASSIGN_H
#define FRONTENDS_FILM_SEGMENT_ASSIGN_H

#include "frontends/film/segment/patches.h"

/* A patch for each shape, whose labels' amounts are free of their neighbours' blur. */
struct patches assign_pixels(const struct mixer *mixer, const struct clip *clip);

/*
 * confidence.c: marks each class that a patch may be following, and returns how many there are: one
 * if it is sure, and none if it follows none well enough.
 */
int judge_patch(const struct patches *patches, const struct patch *patch, const struct mixer *mixer,
                bool possible[MAX_DISPLAY_BITS]);

#endif
