/* The dark bands that a PWM backlight leaves in the rows of a camera's rolling shutter. */
#ifndef FRONTENDS_FILM_TRACK_FLICKER_H
#define FRONTENDS_FILM_TRACK_FLICKER_H

#include "frontends/film/track/footage.h"

/* Evens them out of the grey pictures. False if there are none. */
bool remove_bands(struct footage *footage);

#endif
