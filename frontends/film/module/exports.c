/* The one symbol that the film module exports. */
#include "frontends/film/module/exports.h"

__attribute__((visibility("default"))) const struct film_module ccbsim_film = {
    .version = CCBSIM_VERSION,
    .open = decoder_open,
    .next = decoder_next,
    .cut = decoder_cut,
    .close = decoder_close,
    .write_proof = write_proof,
};
