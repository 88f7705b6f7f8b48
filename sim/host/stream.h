/* Inputs whose bytes arrive in their own time, and the user's way to end them. */
#ifndef SIM_HOST_STREAM_H
#define SIM_HOST_STREAM_H

#include "sim/host/input.h"

/* For the rest of this folder: makes an input, which has its name and error, of a descriptor. */
void stream_attach(struct input *input, int descriptor);

/* From now on Ctrl-C ends this stream, after what has arrived. A second one ends the program. */
void stream_end_on_interrupt(struct input *input);
bool streams_are_interrupted(void);

/* The wall clock, from no particular moment. */
int64_t wall_milliseconds(void);

#endif
