/* Segments' names as people type them, and as drawing programs export them. */
#include "sim/panel/names.h"

#include "models/keyscan.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define JOINERS " ._-/,:"

enum { NO_NUMBER = -1, MOST_DIGITS = 6 };

static bool is_in_word(char c)
{
    return is_letter(c) || is_digit(c);
}

/* Steps over a prefix and its number, if they are there. */
static int take(const char **text, const char *prefix)
{
    const char *digits = after_prefix(*text, prefix);
    size_t length = digits ? strspn(digits, DIGITS) : 0;
    if (length == 0 || length > MOST_DIGITS)
        return NO_NUMBER;
    *text = digits + length;
    return (int)strtol(digits, NULL, 10);
}

static int take_segment_pin(const char **text)
{
    int number = take(text, "SEG");
    return number == NO_NUMBER ? take(text, "S") : number;
}

/* "D17", or a segment pin and a common in either order. NULL if the text starts with neither. */
static const char *after_binding(const char *text, struct binding *binding)
{
    int d = take(&text, "D");
    int segment = d == NO_NUMBER ? take_segment_pin(&text) : NO_NUMBER;
    if (segment != NO_NUMBER)
        text += strspn(text, JOINERS);
    int common = d == NO_NUMBER ? take(&text, "COM") : NO_NUMBER;
    if (common != NO_NUMBER && segment == NO_NUMBER) {
        text += strspn(text, JOINERS);
        segment = take_segment_pin(&text);
    }
    if (is_in_word(*text) || (d <= 0 && (segment <= 0 || common <= 0)))
        return NULL;
    *binding = d > 0 ? (struct binding){d, 0, 0} : (struct binding){0, segment, common};
    return text;
}

static const char *next_word(const char *text)
{
    while (is_in_word(*text))
        text++;
    while (*text && !is_in_word(*text))
        text++;
    return text;
}

/* A lower number is more likely a stroke, as in "D17_d1". */
static bool names_later_bit(const char *text, int d)
{
    struct binding other = {0};
    for (; *text; text = next_word(text))
        if (*text == 'D' && after_binding(text, &other) && d && other.d > d)
            return true;
    return false;
}

static bool is_plain(const char *name)
{
    struct words cut = words_of("%.*s", (int)MIN(strcspn(name, "-_"), 40), name);
    const char *stem = trim(cut.text);
    struct binding binding;
    return parse_binding(stem, &binding);
}

/* The copies of D17 are named "D17-3", "D17_2" or "D17 copy", and they share its segment. */
struct meaning meaning_of(const char *name)
{
    struct meaning meaning = {0};
    name += strspn(name, " \t\r\n");
    const char *list = after_prefix(name, "unsure D");
    const char *after_unbound = after_prefix(name, UNBOUND_NAME);
    const char *after_key = name;
    int key = take(&after_key, "KD");
    meaning.key = key > 0 && key <= KEY_COUNT && !is_in_word(*after_key) ? key : 0;
    meaning.unsure = list && is_digit(*list) ? list - 1 : NULL;
    meaning.is_unbound = after_unbound && !is_in_word(*after_unbound);
    meaning.rest = meaning.is_unbound ? after_unbound : after_binding(name, &meaning.binding);
    meaning.has_more = meaning.rest && names_later_bit(meaning.rest, meaning.binding.d);
    meaning.is_plain = meaning.unsure || is_plain(name);
    return meaning;
}

char *unescape_name(char *name)
{
    char *out = name;
    for (const char *in = name; *in;) {
        size_t length = strncmp(in, "_x", 2) == 0 ? strspn(in + 2, DIGITS "ABCDEF") : 0;
        long code =
            length >= 2 && length <= 4 && in[2 + length] == '_' ? strtol(in + 2, NULL, 16) : 0;
        bool is_escape = code >= ' ' && code <= '~';
        *out++ = (char)(is_escape ? code : *in);
        in += is_escape ? length + 3 : 1;
    }
    *out = '\0';
    return name;
}

/* The number after a prefix, even with a space or the like between them. */
static int loose_number(const char *text, const char *prefix)
{
    const char *rest = after_prefix(text, prefix);
    if (rest)
        rest += strspn(rest, JOINERS);
    return rest ? take(&rest, "") : NO_NUMBER;
}

static bool is_zero_anywhere(const char *name, const char *prefix)
{
    for (; *name; name++)
        if (loose_number(name, prefix) == 0)
            return true;
    return false;
}

const char *near_miss(const char *name)
{
    struct binding binding;
    int d = loose_number(name, "D");
    bool is_pin = loose_number(name, "S") >= 0 || loose_number(name, "SEG") >= 0 ||
                  loose_number(name, "COM") >= 0;
    if (d == 0 || (is_pin && (is_zero_anywhere(name, "S") || is_zero_anywhere(name, "SEG") ||
                              is_zero_anywhere(name, "COM"))))
        return "the parts count from D1, S1 and COM1, so if the drawing counts from 0, add 1 to "
               "all of its names";
    if (d > 0)
        return "write a bit as D17, with a space or a hyphen before anything else";
    if (is_pin)
        return "give a segment pin and a common, as in S5.COM2, or a pin table to `ccbsim panel`";
    if (loose_number(name, "KD") >= 0)
        return "write a key as KD1 to KD30";
    if (after_prefix(name, "unsure"))
        return "list its candidates as in \"unsure D5 D9-D12\"";
    for (const char *word = next_word(name); *word; word = next_word(word))
        if (*word != 'd' && after_binding(word, &binding))
            return "put the segment first, as in \"D19 FM\"";
    return NULL;
}
