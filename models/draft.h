/* A model for a part that has none, made from its transfers alone. */
#ifndef MODELS_DRAFT_H
#define MODELS_DRAFT_H

#include "models/model.h"

/* What every draft shares. Its tables are a menu, from which each takes those that it can use. */
extern const struct part draft_part;

struct draft {
    int duty, bias; /* zero: assume one */
    int last_d;
    struct control_map named; /* only the names: the control bits that the transfers have */
};

/* Notes the bits that a transfer names. Mistakes in it are left for layout_add() to find. */
void draft_survey(struct draft *draft, const char *bits);

/* The most display bits that the pins of a draft can show in a duty. */
int draft_capacity(int duty);

/* All of the model but its layout, which starts empty. */
void draft_begin(struct model *model, const struct draft *draft);

/* Call when the transfers have been added. */
void draft_finish(struct model *model);

#endif
