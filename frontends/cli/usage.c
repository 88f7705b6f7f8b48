/* Which options go together. One that would have no effect is refused, never ignored. */
#include "frontends/cli/options.h"
#include "sim/base/strings.h"

#include <string.h>

#define WAVE_OPTIONS "--signals --time-tolerance --volt-tolerance --offset"
#define CAPTURE_OPTIONS                                                                            \
    "--map --invert --glitch --rate --channels --threshold --hysteresis --mcu --mcu-clock "        \
    "--input --analog --serial --i2c"

struct rule {
    unsigned commands;
    enum { NEED, EXCLUDE } relation;
    const char *options;
    const char *others; /* any one of them */
    const char *reason; /* follows the option's name */
};

// clang-format off
static const struct rule RULES[] = {
    {REPLAY, NEED, "--shown " WAVE_OPTIONS, "--expect",
     "says how to compare, so it needs --expect GOLDEN.vcd"},
    {REPLAY, NEED, "--pins --ladder --timescale", "--vcd --expect",
     "shapes a dump, so it needs --vcd FILE"},
    {REPLAY, NEED, "--gtkw", "--vcd",
     "lays out a dump, so it needs --vcd FILE too"},
    {REPLAY, NEED, "--width", "--png --gif --svg",
     "is a picture's, so it needs --png FILE or --gif FILE, or --svg FILE"},
    {CHECK, NEED, "--width", "--png",
     "is a picture's, so it needs --png FILE"},
    {~0U, EXCLUDE, "--rosc --cosc", "--fosc",
     "is for an estimate of fosc, which --fosc gives already; leave out one of them"},
    {~0U, EXCLUDE, "--load-per-area", "--load",
     "and --load both give the capacitance; leave out one of them"},
    {REPLAY, NEED, "--from", "--vcd --gif --expect",
     "is where a dump, a GIF or a comparison starts, so it needs --vcd, --gif or --expect"},
    {REPLAY | DIFF | TEST, EXCLUDE, WAVE_OPTIONS, "--shown",
     "is for signals in time, and --shown compares states in their order; leave out one of them"},
    {DIFF, NEED, "--chip --layout --panel --settle", "--shown",
     "matters only to what is shown; add --shown"},
    {PANEL, NEED, "--rename", "-o",
     "changes the panel, so it needs -o PANEL.svg"},
    {CHIPS, NEED, CAPTURE_OPTIONS, "--from",
     "says how to read a capture, so it needs --from CAPTURE"},
    {VIEW, NEED, CAPTURE_OPTIONS " --press --from --until --ignore", OPERAND_GIVEN,
     "needs a capture to play, and design mode has none; name one, or leave it out"},
};
// clang-format on

/* The first of some options, with spaces between them, that was given. Empty if none was. */
static struct words first_given(const struct options *options, const char *names)
{
    for (const char *at = names; *at; at += *at == ' ') {
        int length = (int)strcspn(at, " ");
        struct words name = words_of("%.*s", length, at);
        if (was_given(options, name.text))
            return name;
        at += length;
    }
    return (struct words){""};
}

bool check_usage(const struct options *options, const struct command *command, struct error *error)
{
    for (const struct rule *rule = RULES; rule < RULES + COUNT_OF(RULES); rule++) {
        struct words option = first_given(options, rule->options);
        bool has_other = first_given(options, rule->others).text[0] != '\0';
        if (rule->commands & command->flag && option.text[0] &&
            has_other == (rule->relation == EXCLUDE))
            return fail(error, "%s %s", option.text, rule->reason);
    }
    return true;
}
