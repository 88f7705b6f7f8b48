/* Scenes as SVG. Names from users' files stay text in it, and their artwork stays an image. */
#ifndef SIM_PICTURE_VECTOR_H
#define SIM_PICTURE_VECTOR_H

#include "sim/panel/scene.h"

#include <stdio.h>

/* A whole file. */
void write_svg(FILE *file, const struct scene *scene, int width);

/*
 * For several pictures of one panel in a page: a hidden SVG with what they share, and then an SVG
 * for each. `set` tells the panels of a page apart, and `number` its pictures.
 */
void write_shared_svg(FILE *file, const struct panel *panel, int set);
void write_inline_svg(FILE *file, const struct scene *scene, int set, int number);

/* So that it can stand between tags, or between double quotes. */
void write_escaped(FILE *file, const char *text);

#endif
