/* A scene as a looping GIF, through giflib. Each frame holds only the pixels that have changed. */
#ifndef FRONTENDS_RENDER_GIF_GIF_H
#define FRONTENDS_RENDER_GIF_GIF_H

#include "sim/panel/scene.h"

#include <stdio.h>

/* The file, the scene and the error must outlive it. NULL on an error. */
struct gif *gif_open(FILE *file, const struct scene *scene, int width, struct error *error);

/* The scene as it is now is shown from so many hundredths of a second on. */
void gif_add(struct gif *gif, int64_t hundredths);

/* The last frame is shown until then. */
void gif_close(struct gif *gif, int64_t hundredths);

#endif
