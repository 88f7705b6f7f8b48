/* The shorthand in which parts list their bits and pins: "D1-D108 0*6 DR S1/P1-S8/P8". */
#ifndef MODELS_NOTATION_H
#define MODELS_NOTATION_H

#include "models/logic.h"

enum { NAME_SIZE = 16 };

struct notation {
    const char *rest;
    char name[NAME_SIZE]; /* the current name */
    const char *word;     /* the word that it came from, for error messages */
    int word_length;
    int remaining; /* names still to come from that word */
    int step;      /* what to add to each number in the name to get the next */
    bool malformed;
};

struct notation notation_start(const char *text);

/* Moves to the next name. False at the end, or at a malformed word. */
bool notation_next(struct notation *notation);

/* 17 for ("D17", "D"); 0 if the name is anything but that prefix and a number. Ignores case. */
int name_number(const char *name, const char *prefix);

/* The rest of `text` after `prefix`, or NULL. Ignores ASCII case, whatever the locale. */
const char *after_prefix(const char *text, const char *prefix);
bool same_name(const char *a, const char *b);

static inline bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static inline char lower_case(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c)
{
    return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

#endif
