/* Small things done to text from users. All ASCII rules, whatever the locale. */
#ifndef SIM_BASE_STRINGS_H
#define SIM_BASE_STRINGS_H

#include "models/notation.h"
#include "sim/base/format.h"

/* Replaces with '?' whatever could steer a terminal, and whatever is not UTF-8. Returns `text`. */
char *make_plain(char *text);

/* Drops white space, no-break spaces too, from both ends. */
char *trim(char *text);

/* Cuts the next trimmed item off a list, in place. NULL at the end. */
char *next_item(char **list, const char *separators);

/* The place just after `word` in `text`, in any case, or NULL. */
const char *after_word(const char *text, const char *word);

/* Whether `name` is one of the space-separated `words`, in any case. */
bool is_one_of(const char *name, const char *words);

struct words capitals(const char *name);

bool has_suffix(const char *text, const char *suffix);

/* With '*' and '?', in any case. '/' matches '_', so a datasheet's S1/P1 finds a dump's S1_P1. */
bool matches_pattern(const char *pattern, const char *name);

const char *base_name(const char *path);

/* `name` as seen from the folder that holds `path`. The caller frees it. */
char *path_beside(const char *path, const char *name);

/* Offer every known word to a zeroed one of these, then ask for the hint. */
struct nearest {
    int distance;
    char word[48];
};

void nearest_offer(struct nearest *nearest, const char *typed, const char *known);
void nearest_offer_all(struct nearest *nearest, const char *typed, const char *words);

/* "; did you mean 'replay'?", or else "; " and the remedy. */
struct words nearest_hint(const struct nearest *nearest, const char *remedy);

#endif
