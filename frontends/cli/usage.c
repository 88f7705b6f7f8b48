/* Which options go together. One that would have no effect is refused, never ignored. */
#include "frontends/cli/options.h"
#include "sim/base/strings.h"
#include "sim/host/output.h"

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
     "says how to compare, and there is no comparison; it needs --expect GOLDEN.vcd"},
    {REPLAY, NEED, "--pins --ladder --timescale", "--vcd --expect",
     "applies only to a dump; it needs --vcd FILE"},
    {REPLAY, NEED, "--gtkw", "--vcd",
     "applies only to a dump; it needs --vcd FILE too"},
    {REPLAY, NEED, "--width", "--png --gif --svg",
     "applies only to a picture; it needs --png FILE, --gif FILE or --svg FILE"},
    {CHECK, NEED, "--width", "--png",
     "applies only to a picture; it needs --png FILE"},
    {~0U, EXCLUDE, "--rosc --cosc", "--fosc",
     "is for an estimate of fosc, which --fosc gives already; leave out one of them"},
    {~0U, EXCLUDE, "--load-per-area", "--load",
     "and --load both give the capacitance; leave out one of them"},
    {REPLAY, NEED, "--from", "--vcd --gif --expect",
     "is where a dump, a GIF or a comparison starts; it needs --vcd, --gif or --expect"},
    {REPLAY | DIFF | TEST, EXCLUDE, WAVE_OPTIONS, "--shown",
     "is for signals in time, and --shown compares states in their order; leave out one of them"},
    {DIFF, NEED, "--chip --layout --panel --settle", "--shown",
     "matters only to what is shown; add --shown"},
    {PANEL, NEED, "--rename", "-o",
     "changes the panel; it needs -o PANEL.svg"},
    {CHIPS, NEED, CAPTURE_OPTIONS, "--from",
     "says how to read a capture; it needs --from CAPTURE"},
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

/* Such as --svg a.png, where replay has an option for the format that the name promises. */
static bool check_format(const char *path, const char *format, struct error *error)
{
    const char *promise = path ? promised_format(path) : NULL;
    if (!promise || same_name(promise, format) || !is_one_of(promise, "png gif svg html"))
        return true;
    return fail_at(error, path, 0, "this is written as .%s, not .%s; use --%s, or name it so",
                   format, promise, promise);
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
    return command->flag != REPLAY ||
           (check_format(options->png, "png", error) && check_format(options->gif, "gif", error) &&
            check_format(options->svg, "svg", error) && check_format(options->html, "html", error));
}
