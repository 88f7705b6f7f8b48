/* HEIC photographs, which iPhones save and FFmpeg cannot put together. */
#ifndef FRONTENDS_FILM_MODULE_HEIF_H
#define FRONTENDS_FILM_MODULE_HEIF_H

#include "sim/base/error.h"

#include <libavformat/avio.h>
#include <libavutil/frame.h>

/* Leaves the file at its start. */
bool is_heif(AVIOContext *bytes);

/* Fills an empty frame with the main picture, upright. */
bool decode_heif(const char *path, AVFrame *frame, struct error *error);

#endif
