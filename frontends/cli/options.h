/* The command line. Two tables drive the parser, the help, the man page and the completion. */
#ifndef FRONTENDS_CLI_OPTIONS_H
#define FRONTENDS_CLI_OPTIONS_H

#include "frontends/film/options.h"
#include "sim/base/strings.h"
#include "sim/compare/waves.h"
#include "sim/run/session.h"

enum status { DONE = 0, DIFFERS = 1, TROUBLE = 2 };

enum command_flag {
    CHIPS = 1 << 0,
    INFO = 1 << 1,
    DECODE = 1 << 2,
    REPLAY = 1 << 3,
    VIEW = 1 << 4,
    ENCODE = 1 << 5,
    DIFF = 1 << 6,
    TEST = 1 << 7,
    MAP = 1 << 12,
    PATTERNS = 1 << 13,
    CHECK = 1 << 14,
    DRIVER = 1 << 20,
    PANEL = 1 << 21,
    CASE = 1 << 8 /* a test case's own file of options */
};

struct options {
    const char *files[2];
    int file_count;
    struct run_options run;
    struct wave_options waves;
    struct film_options film;
    const char *from_capture, *vcd, *pins, *gtkw, *png, *gif, *expect, *output, *junit, *pictures;
    const char *svg, *html, *spice, *csv, *name, *rename, *table;
    const char *parameters[PARAM_COUNT]; /* as typed; `run` has their values */
    picoseconds from, timescale, settle;
    int width;
    bool json, strict, ladder, shown, changes, c_arrays, update, help;
    struct line given; /* the names of the options, with spaces between them */
    char **joined;     /* lists that were given in several parts */
    int joined_count;
};

/* Among those names if there was a file. */
#define OPERAND_GIVEN "OPERAND"

struct command {
    const char *name, *operands;
    enum command_flag flag;
    int least, most;
    const char *summary, *example;
    enum status (*run)(const struct options *options, struct error *error);
};

enum option_kind { FLAG, WORD, LIST, TEXTS, FILE_NAME, TIME, SPAN, HERTZ, VOLTS, PIXELS, CHANNELS };

struct option {
    const char *name, *value;
    enum option_kind kind;
    unsigned offset; /* in struct options */
    unsigned commands;
    const char *help;
};

/* Each ends with an entry that has no name. */
extern const struct command COMMANDS[];
extern const struct option OPTIONS[];

struct options default_options(void);
void options_free(struct options *options);

/* `words` ends with NULL, and must outlive the options. */
bool parse_options(struct options *options, const struct command *command, char *const *words,
                   struct error *error);

static inline bool was_given(const struct options *options, const char *name)
{
    return is_one_of(name, options->given.text);
}

/* usage.c: fails on an option that the others leave without effect. */
bool check_usage(const struct options *options, const struct command *command, struct error *error);

#endif
