/* A film's colours, which may be HDR, as those of an SVG. */
#ifndef FRONTENDS_FILM_DRAW_HDR_H
#define FRONTENDS_FILM_DRAW_HDR_H

#include "frontends/film/read/module.h"

/* Red, green and blue, from 0 to 255, become sRGB in place. */
void to_srgb(double rgb[3], enum dynamic_range range);

#endif
