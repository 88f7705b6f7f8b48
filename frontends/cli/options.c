/* Parsing the command line by the tables. */
#include "frontends/cli/options.h"

#include "frontends/graphics.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/run/settled.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SUPPLY = 100 };

struct options default_options(void)
{
    struct options options = {.run = RUN_DEFAULTS,
                              .waves = WAVE_DEFAULTS,
                              .film = FILM_DEFAULTS,
                              .from = LONG_AGO,
                              .timescale = NANOSECOND,
                              .settle = USUAL_SETTLE_TIME,
                              .width = USUAL_PICTURE_WIDTH};
    options.run.capture.threshold = options.run.capture.hysteresis = NAN;
    options.run.measure_areas = measure_areas;
    return options;
}

void options_free(struct options *options)
{
    for (int i = 0; i < options->joined_count; i++)
        free(options->joined[i]);
    free((void *)options->joined);
}

static bool store(struct options *options, const struct option *option, const char *text)
{
    void *field = (char *)options + option->offset;
    const char **string = field;
    int64_t pixels = 0;
    switch (option->kind) {
    case FLAG:
        return *(bool *)field = true;
    case TIME:
    case SPAN:
        return parse_time(text, field) && (option->kind == TIME || *(picoseconds *)field >= 0);
    case HERTZ:
        return parse_hertz(text, field) && *(double *)field >= 1;
    case VOLTS:
        return parse_volts(text, field);
    case PIXELS:
        if (!parse_integer(text, &pixels) || pixels < MIN_PICTURE_SIDE || pixels > MAX_PICTURE_SIDE)
            return false;
        *(int *)field = (int)pixels;
        return true;
    case CHANNELS:
        return (*(int *)field = name_number(text, "")) >= 1 && *(int *)field <= 64;
    default:
        if ((option->kind == LIST || option->kind == TEXTS) && *string)
            text = *APPEND(options->joined, options->joined_count) =
                new_text("%s%s%s", *string, option->kind == LIST ? "," : TEXT_SEPARATOR, text);
        *string = text;
        return *text != '\0';
    }
}

static const char *expectation(enum option_kind kind)
{
    switch (kind) {
    case TIME:
        return "a time such as 250ms, within the limit of 46 days";
    case SPAN:
        return "a length of time such as 100ns, within the limit of 46 days";
    case HERTZ:
        return "a frequency such as 38kHz";
    case VOLTS:
        return "a voltage such as 3.3";
    case PIXELS:
        return "a width from 64 to the limit of 8192 pixels";
    case CHANNELS:
        return "a count from 1 to 64";
    default:
        return "a value";
    }
}

static const struct option *find_option(const struct command *command, const char *name,
                                        struct error *error)
{
    struct nearest nearest = {0};
    bool is_anothers = false;
    name = strcmp(name, "-h") == 0 ? "--help" : name;
    for (const struct option *option = OPTIONS; option->name; option++) {
        bool applies = option->commands & command->flag;
        if (applies && strcmp(name, option->name) == 0)
            return option;
        is_anothers |= strcmp(name, option->name) == 0;
        if (applies)
            nearest_offer(&nearest, name, option->name);
    }
    if (is_anothers && strcmp(name, "-o") == 0 && command->flag & (REPLAY | CHECK))
        error_set(error, "-o does not apply to %s; name the kind of file, with %s", command->name,
                  command->flag == REPLAY ? "--png, --vcd or --html" : "--png or --csv");
    else if (is_anothers)
        error_set(error, "%s does not apply to %s; leave it out", name, command->name);
    else
        error_set(error, "%s has no option %.60s%s", command->name, name,
                  nearest_hint(&nearest, "--help lists them").text);
    return NULL;
}

/* Steps `*words` over the option's value if that is a word of its own. */
static bool take_option(struct options *options, const struct command *command, char *const **words,
                        struct error *error)
{
    const char *word = **words;
    size_t length = strcspn(word, "=");
    const struct option *option =
        find_option(command, words_of("%.*s", (int)length, word).text, error);
    if (!option)
        return false;
    const char *value = word[length] ? word + length + 1 : NULL;
    if (option->kind == FLAG && value)
        return fail(error, "%s takes no value; leave out '=%.60s'", option->name, value);
    if (option->kind != FLAG && !value && (*words)[1] && !after_prefix((*words)[1], "--"))
        value = *++*words;
    if (option->kind != FLAG && !value)
        return fail(error, "%s needs its %s; write it as %s %s", option->name, option->value,
                    option->name, option->value);
    if (!was_given(options, option->name))
        line_add(&options->given, "%s ", option->name);
    else if (option->kind == FILE_NAME)
        return fail(error, "%s is given twice, and takes one file; leave one out", option->name);
    return store(options, option, value) || fail(error, "%s cannot be '%.60s'; it needs %s",
                                                 option->name, value, expectation(option->kind));
}

static bool is_power_of_ten(picoseconds time)
{
    while (time > 1 && time % 10 == 0)
        time /= 10;
    return time == 1;
}

static bool check_codes(const char *codes, struct error *error)
{
    char *list = copy_text(codes ? codes : "");
    char *rest = list;
    for (const char *code = NULL; (code = next_item(&rest, ","));) {
        struct nearest nearest = {0};
        nearest_offer_all(&nearest, code, DIAGNOSTIC_CODES);
        if (!is_one_of(code, DIAGNOSTIC_CODES))
            error_set(error, "--ignore: '%.60s' is no diagnostic's code%s", code,
                      nearest_hint(&nearest, "a report gives each code in brackets").text);
    }
    free(list);
    return !failed(error);
}

static bool check_values(struct options *options, struct error *error)
{
    struct run_options *run = &options->run;
    run->capture.has_threshold = !isnan(run->capture.threshold);
    run->capture.has_hysteresis = !isnan(run->capture.hysteresis);
    options->waves.from = options->from;
    options->waves.until = run->until;
    const struct {
        const char *option;
        double volts;
    } voltages[] = {{"--vdd", run->vdd},
                    {"--vlcd", run->vlcd},
                    {"--vlcd4", run->vlcd4},
                    {"--hysteresis", run->capture.hysteresis},
                    {"--volt-tolerance", options->waves.volts}};
    for (int i = 0; i < COUNT_OF(voltages); i++)
        if (voltages[i].volts < 0 || voltages[i].volts > MAX_SUPPLY)
            return fail(error, "%s cannot be %g V; it must be from 0 to %d V, as in 3.3",
                        voltages[i].option, voltages[i].volts, MAX_SUPPLY);
    for (enum parameter which = 0; which < PARAM_COUNT; which++)
        if (options->parameters[which] &&
            !parse_parameter(&run->parameters, which, options->parameters[which], error))
            return false;
    if (run->fosc > MAX_FOSC)
        return fail(
            error,
            "--fosc is past the limit of %s; give the LCD driver's own oscillator, such as 38kHz",
            hertz_words(MAX_FOSC).text);
    if (!is_power_of_ten(options->timescale) || options->timescale > SECOND)
        return fail(error,
                    "--timescale must be a power of ten from 1ps to 1s; give one such as 10ns");
    if (options->from > run->until)
        return fail(error, "--from is later than --until; swap them");
    if (MAX(options->waves.offset, -options->waves.offset) > 86400 * SECOND)
        return fail(error, "--offset is past the limit of a day; give it a unit, as in 10us");
    return check_codes(run->ignore, error);
}

static const char *remedy_for_extra(const char *word, const struct command *command)
{
    if (strchr(word, '='))
        return "join the items of a list with commas and no spaces, as in CE=D0,CL=D1,DI=D2";
    if (command->flag & (REPLAY | VIEW | ENCODE) &&
        (has_suffix(word, ".json") || has_suffix(word, ".svg")))
        return "if it is a panel, put --panel before it";
    return "leave it out, or put quotes round a name that has spaces";
}

bool parse_options(struct options *options, const struct command *command, char *const *words,
                   struct error *error)
{
    for (bool only_files = false; *words; words++) {
        if (!only_files && strcmp(*words, "--") == 0)
            only_files = true;
        else if (!only_files && (*words)[0] == '-' && (*words)[1])
            take_option(options, command, &words, error);
        else if (options->file_count < command->most)
            options->files[options->file_count++] = *words;
        else
            error_set(error, "'%.200s' is one word too many for %s %s; %s", *words, command->name,
                      command->operands, remedy_for_extra(*words, command));
    }
    if (options->file_count < command->least && !options->help)
        return fail(error, "%s needs %s; for example: %s", command->name, command->operands,
                    command->example);
    if (options->file_count > 0)
        line_add(&options->given, OPERAND_GIVEN " ");
    return !failed(error) && check_values(options, error) &&
           (options->help || check_usage(options, command, error));
}
