/* Trimming, splitting, matching, and finding the nearest word. */
#include "sim/base/strings.h"

#include "sim/base/memory.h"

#include <stdio.h>
#include <string.h>

/* The length of the harmless character at `text`, or 0. */
static int plain_length(const unsigned char *text)
{
    if (text[0] < 0x80)
        return text[0] >= ' ' && text[0] != 0x7F;
    if (text[0] < 0xC2 || text[0] > 0xF4)
        return 0;
    static const uint32_t smallest[] = {[2] = 0xA0, [3] = 0x800, [4] = 0x10000};
    int length = 2 + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    uint32_t code = text[0] & 0x7FU >> length;
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3F);
    }
    bool is_no_character = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
    bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code < smallest[length] || code > 0x10FFFF || is_no_character || reorders ? 0 : length;
}

char *make_plain(char *text)
{
    for (char *at = text; *at;) {
        int length = plain_length((const unsigned char *)at);
        if (length == 0)
            *at = '?';
        at += MAX(length, 1);
    }
    return text;
}

static bool is_blank(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static bool is_no_break_space(const char *text)
{
    return text[0] == '\xC2' && text[1] == '\xA0';
}

char *trim(char *text)
{
    while (is_blank(*text) || is_no_break_space(text))
        text += is_blank(*text) ? 1 : 2;
    char *end = text + strlen(text);
    while (end > text && (is_blank(end[-1]) || (end - text > 1 && is_no_break_space(end - 2))))
        end -= is_blank(end[-1]) ? 1 : 2;
    *end = '\0';
    return text;
}

char *next_item(char **list, const char *separators)
{
    while (**list) {
        char *item = *list;
        *list += strcspn(item, separators);
        if (**list)
            *(*list)++ = '\0';
        item = trim(item);
        if (*item)
            return item;
    }
    return NULL;
}

const char *after_word(const char *text, const char *word)
{
    for (; *text; text++)
        if (after_prefix(text, word))
            return text + strlen(word);
    return NULL;
}

bool is_one_of(const char *name, const char *words)
{
    for (const char *word = words; *name && word; word = strchr(word, ' ')) {
        word += *word == ' ';
        const char *rest = after_prefix(word, name);
        if (rest && (!*rest || *rest == ' ') && !strchr(name, ' '))
            return true;
    }
    return false;
}

bool has_suffix(const char *text, const char *suffix)
{
    return strlen(text) >= strlen(suffix) &&
           same_name(text + strlen(text) - strlen(suffix), suffix);
}

bool matches_pattern(const char *pattern, const char *name)
{
    const char *star = NULL;
    const char *retry = NULL;
    while (*name) {
        if (*pattern == '*') {
            star = ++pattern;
            retry = name;
        } else if (*pattern == '?' || lower_case(*pattern) == lower_case(*name) ||
                   (*pattern == '/' && *name == '_')) {
            pattern++;
            name++;
        } else if (star) {
            pattern = star;
            name = ++retry;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_beside(const char *path, const char *name)
{
    return new_text("%.*s%s", name[0] == '/' ? 0 : (int)(base_name(path) - path), path, name);
}

enum { LONGEST_WORD = sizeof((struct nearest){0}).word - 1 };

/* Two neighbours swapped count as one slip. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = cost[i - 1][j - 1] + (lower_case(a[i - 1]) != lower_case(b[j - 1]));
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void nearest_offer(struct nearest *nearest, const char *typed, const char *known)
{
    int typed_length = (int)MIN(strlen(typed), LONGEST_WORD);
    int distance = edit_distance(typed, typed_length, known, (int)MIN(strlen(known), LONGEST_WORD));
    if (distance <= 1 + typed_length / 3 && (!nearest->word[0] || distance < nearest->distance)) {
        nearest->distance = distance;
        snprintf(nearest->word, sizeof nearest->word, "%.*s", LONGEST_WORD, known);
    }
}

void nearest_offer_all(struct nearest *nearest, const char *typed, const char *words)
{
    for (const char *word = words; *word; word += *word == ' ') {
        int length = (int)strcspn(word, " ");
        nearest_offer(nearest, typed, words_of("%.*s", length, word).text);
        word += length;
    }
}

struct words nearest_hint(const struct nearest *nearest, const char *remedy)
{
    return nearest->word[0] ? words_of("; did you mean '%s'?", nearest->word)
                            : words_of("; %s", remedy);
}

struct words capitals(const char *name)
{
    struct words words = words_of("%s", name);
    for (char *at = words.text; *at; at++)
        *at = (char)(is_letter(*at) ? *at & ~0x20 : *at);
    return words;
}
