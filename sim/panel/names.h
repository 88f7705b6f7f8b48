/* What a name that was typed into a drawing program says about its shape. */
#ifndef SIM_PANEL_NAMES_H
#define SIM_PANEL_NAMES_H

#include "sim/panel/panel.h"

#define UNBOUND_NAME "unbound"

struct meaning {
    struct binding binding;
    int key;
    const char *unsure; /* the list of its candidates, within the name */
    const char *rest;   /* what follows the segment, within the name: "-2" or " FM" */
    bool is_unbound;    /* in so many words, which overrides a weaker name */
    bool is_plain;      /* "D17" or "S5.COM2" with no ending but a copy's, or "unsure D5" */
    bool has_more;      /* the rest names another segment, as in "D1-D7" */
};

/* The name must have been through unescape_name(). */
struct meaning meaning_of(const char *name);

static inline bool names_segment(struct meaning meaning)
{
    return is_bound(meaning.binding) || meaning.unsure;
}

/* Undoes, in place, Illustrator's "_x2E_" for a character that an id cannot have. */
char *unescape_name(char *name);

/* For a name with no meaning: how to mend it if it seems meant to have one, or else NULL. */
const char *near_miss(const char *name);

#endif
