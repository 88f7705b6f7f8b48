/* The functions behind `struct film_module`. */
#ifndef FRONTENDS_FILM_MODULE_EXPORTS_H
#define FRONTENDS_FILM_MODULE_EXPORTS_H

#include "frontends/film/read/module.h"

struct decoder *decoder_open(const char *path, struct error *error);
bool decoder_next(struct decoder *decoder, struct film_frame *frame);
bool decoder_cut(struct decoder *decoder, struct area area, struct raster *image);
void decoder_close(struct decoder *decoder);

bool write_proof(FILE *file, const struct mapping *mapping, struct error *error);

#endif
