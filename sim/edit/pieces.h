/* The pieces of a panel. */
#ifndef SIM_EDIT_PIECES_H
#define SIM_EDIT_PIECES_H

#include "sim/edit/editor.h"

/* Anew, from the panel and the text of its SVG. The selection stays if the pieces are the same. */
void list_pieces(struct editor *editor, const char *svg);

#endif
