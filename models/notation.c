/* The notation for lists of bits and pins, such as "D1-D108 0*6". */
#include "models/notation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 4 };

static const char DIGITS[] = "0123456789";
static const char SPACES[] = " \t\r\n";

const char *after_prefix(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++)
        if (lower_case(*text) != lower_case(*prefix))
            return NULL;
    return text;
}

bool same_name(const char *a, const char *b)
{
    const char *rest = after_prefix(a, b);
    return rest && !*rest;
}

/* Reads the digits at *text and steps over them. -1 if there are none, or too many. */
static int take_number(const char **text)
{
    size_t length = strspn(*text, DIGITS);
    int number = length > 0 && length <= MAX_DIGITS ? (int)strtol(*text, NULL, 10) : -1;
    *text += length;
    return number;
}

int name_number(const char *name, const char *prefix)
{
    const char *rest = after_prefix(name, prefix);
    if (!rest)
        return 0;
    int number = take_number(&rest);
    return *rest || number < 0 ? 0 : number;
}

/* Adds `amount` to every number in the name: S1/P1 becomes S2/P2. */
static bool renumber(char name[NAME_SIZE], int amount)
{
    char result[2 * NAME_SIZE] = "";
    int length = 0;
    for (const char *from = name; *from && length < NAME_SIZE;) {
        if (is_digit(*from))
            length += snprintf(result + length, NAME_SIZE, "%d", take_number(&from) + amount);
        else
            result[length++] = *from++;
    }
    if (length >= NAME_SIZE)
        return false;
    memcpy(name, result, NAME_SIZE);
    return true;
}

static int first_number(const char *name)
{
    name += strcspn(name, DIGITS);
    return take_number(&name);
}

static bool start_range(struct notation *notation, const char *last)
{
    int from = first_number(notation->name);
    int to = first_number(last);
    char reached[NAME_SIZE];
    memcpy(reached, notation->name, NAME_SIZE);
    notation->remaining = abs(to - from);
    notation->step = to > from ? 1 : -1;
    return from >= 0 && to >= 0 && renumber(reached, to - from) && same_name(reached, last);
}

static bool start_word(struct notation *notation)
{
    char word[2 * NAME_SIZE] = "";
    if (notation->word_length >= (int)sizeof word)
        return false;
    memcpy(word, notation->word, (size_t)notation->word_length);

    size_t length = strcspn(word, "-*");
    if (length == 0 || length >= NAME_SIZE)
        return false;
    memset(notation->name, 0, NAME_SIZE);
    memcpy(notation->name, word, length);

    const char *tail = word + length + 1;
    notation->step = 0;
    if (word[length] == '-')
        return start_range(notation, tail);
    if (word[length] == '*') {
        notation->remaining = take_number(&tail) - 1;
        return notation->remaining >= 0 && !*tail;
    }
    return true;
}

struct notation notation_start(const char *text)
{
    return (struct notation){.rest = text, .word = text};
}

bool notation_next(struct notation *notation)
{
    if (notation->remaining > 0) {
        notation->remaining--;
        return notation->step == 0 || renumber(notation->name, notation->step);
    }
    notation->word = notation->rest + strspn(notation->rest, SPACES);
    notation->word_length = (int)strcspn(notation->word, SPACES);
    notation->rest = notation->word + notation->word_length;
    if (notation->word_length == 0)
        return false;
    notation->malformed = !start_word(notation);
    return !notation->malformed;
}
