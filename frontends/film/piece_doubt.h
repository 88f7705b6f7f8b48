/* Gives each piece the other bits that it may have, for doubt about when the shots were taken. */
#ifndef FRONTENDS_FILM_PIECE_DOUBT_H
#define FRONTENDS_FILM_PIECE_DOUBT_H

#include "frontends/film/mapping.h"
#include "frontends/film/segment/stack.h"

/* False if the film jumps, and no other timing would account for that. */
bool doubt_pieces(struct mapping *mapping, const struct stack *stack,
                  const struct ranking *ranking);

#endif
