/* Making identifiers and comments from any text. */
#include "sim/driver/names.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <string.h>

enum { LONGEST_NAME = 40 };

/* In any case, since a header of that name would hide the system's on some file systems. */
static const char HEADERS[] = "Arduino Print Printable Stream String WString HardwareSerial SPI "
                              "Wire EEPROM Client Server binary math new stdio stdlib stdint "
                              "stdbool stddef inttypes ctype";

static const char TAKEN[] =
    " and asm auto bool break case catch char class const continue default delete do double else "
    "enum explicit export extern false float for friend goto if inline int long mutable namespace "
    "not nullptr operator or private protected public register return short signed sizeof static "
    "struct switch template this throw true try typedef typename union unsigned using virtual void "
    "volatile while xor Serial Row Legend HIGH LOW INPUT OUTPUT DISPLAY SERIAL DEFAULT NO_PIN "
    "setup loop main delay millis map tone byte word bit glass begin flush clear set row write bar "
    "contrast blank sleep port pwm driver drawn pins pin text length self high number ";

bool check_library_name(const char *name, struct error *error)
{
    bool is_plain = is_letter(*name) && strlen(name) <= LONGEST_NAME;
    for (const char *at = name; *at; at++)
        is_plain &= is_letter(*at) || is_digit(*at) || *at == '_';
    if (!is_plain)
        return fail(error,
                    "--name '%.60s' cannot name a class; give a letter and then letters, digits or "
                    "underscores, %d at most, as in Radio",
                    name, LONGEST_NAME);
    if (is_one_of(name, HEADERS) || strstr(TAKEN, words_of(" %s ", name).text))
        return fail(error, "--name '%s' is taken in C++, Arduino or the library; choose another",
                    name);
    return true;
}

static char capital(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

static struct words converted(const char *text, char (*convert)(char))
{
    struct words words = words_of("%s", text);
    for (char *at = words.text; *at; at++)
        *at = convert(*at);
    return words;
}

struct words in_capitals(const char *text)
{
    return converted(text, capital);
}

struct words in_small_letters(const char *text)
{
    return converted(text, lower_case);
}

/* Only ASCII is kept, since compilers differ over the rest. "??" may begin a trigraph. */
struct line comment_text(const char *text)
{
    struct line line = {0};
    char last = ' ';
    for (; *text; text++) {
        char c = (char)(*text >= ' ' && *text <= '~' ? *text : '_');
        bool would_join =
            (last == '*' && c == '/') || (last == '/' && c == '*') || (last == '?' && c == '?');
        line_add(&line, "%s%c", would_join ? " " : "", c);
        last = c;
    }
    return line;
}

static struct words stem_of(const char *name)
{
    struct words stem = {""};
    int length = 0;
    for (bool has_gap = false; *name && length < LONGEST_NAME; name++) {
        bool is_kept = is_letter(*name) || is_digit(*name);
        if (is_kept && has_gap && length > 0)
            stem.text[length++] = '_';
        if (is_kept)
            stem.text[length++] = capital(*name);
        has_gap = !is_kept;
    }
    return length ? stem : words_of("UNNAMED");
}

static bool was_made(const struct identifiers *made, const char *identifier)
{
    for (int i = 0; i < made->count; i++)
        if (strcmp(made->list[i].text, identifier) == 0)
            return true;
    return false;
}

struct words new_identifier(struct identifiers *made, const char *name)
{
    struct words stem = stem_of(name);
    struct words identifier = stem;
    for (int copy = 2; was_made(made, identifier.text); copy++)
        identifier = words_of("%s_%d", stem.text, copy);
    return *APPEND(made->list, made->count) = identifier;
}
