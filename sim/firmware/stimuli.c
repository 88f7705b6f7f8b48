/* Parsing --input, --analog and --serial. */
#include "sim/firmware/stimuli.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/firmware/pins.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_VOLTS = 6 };

/* A pulse's end is marked so until it is known what the pin goes back to. */
enum { AS_BEFORE = MCU_RELEASED - 1 };

struct parser {
    struct stimuli *stimuli;
    const char *mcu;
    int supply; /* millivolts */
    const struct mcu_description *description;
    picoseconds until;
    struct error *error;
    const char *option; /* that is being parsed */
};

static void add(struct parser *parser, picoseconds time, picoseconds end,
                struct mcu_request request)
{
    struct stimuli *stimuli = parser->stimuli;
    int order = stimuli->count;
    *APPEND(stimuli->list, stimuli->count) =
        (struct stimulus){time, end, parser->option, order, request};
    if (time > parser->until && request.value != AS_BEFORE)
        error_set(parser->error, "%s: the run ends at %s, before %s; give a later --until",
                  parser->option, time_words(parser->until).text, time_words(time).text);
}

/* "NAME=VALUE", "NAME=VALUE@FROM" or "NAME=VALUE@FROM..TO" */
struct setting {
    struct words text;
    const char *name, *value;
    picoseconds from, to;
};

static char *cut_at(char *text, const char *mark)
{
    char *found = text ? strstr(text, mark) : NULL;
    if (found)
        *found = '\0';
    return found ? found + strlen(mark) : NULL;
}

static bool parse_setting(struct setting *setting, const char *item)
{
    *setting = (struct setting){words_of("%.90s", item), .to = NEVER};
    char *from = cut_at(setting->text.text, "@");
    char *to = cut_at(from, "..");
    char *value = cut_at(setting->text.text, "=");
    setting->name = trim(setting->text.text);
    setting->value = value ? trim(value) : "";
    return (!from || (parse_time(trim(from), &setting->from) && setting->from >= 0)) &&
           (!to || (parse_time(trim(to), &setting->to) && setting->to > setting->from));
}

static void add_setting(struct parser *parser, const struct setting *setting, int pin,
                        int64_t millivolts)
{
    add(parser, setting->from, setting->to, (struct mcu_request){MCU_DRIVE, pin, millivolts});
    if (setting->to != NEVER)
        add(parser, setting->to, setting->to, (struct mcu_request){MCU_DRIVE, pin, AS_BEFORE});
}

/* By the name of the pin, or of its input to the ADC. */
static int find_pin(const struct parser *parser, const char *name)
{
    int pin = pin_named(parser->mcu, name);
    int input = analog_input_named(parser->mcu, name);
    if (pin != MCU_NO_PIN && has_pin(&parser->description->pins, pin))
        return pin;
    return input < 0 ? MCU_NO_PIN : parser->description->analog_pins[input];
}

static bool parse_input(struct parser *parser, const char *item)
{
    struct setting setting;
    if (!parse_setting(&setting, item) || !is_one_of(setting.value, "0 1 low high"))
        return fail(
            parser->error,
            "--input: '%.60s' is not a pin, a level and its times; write it as in D2=1, D2=0@1s or "
            "PD2=0@1s..1.2s",
            item);
    int pin = find_pin(parser, setting.name);
    if (pin == MCU_NO_PIN)
        return fail(parser->error, "--input: the %s has no pin '%s'; `ccbsim info` lists them",
                    parser->mcu, setting.name);
    add_setting(parser, &setting, pin, is_one_of(setting.value, "1 high") ? parser->supply : 0);
    return true;
}

static bool parse_analog(struct parser *parser, const char *item)
{
    struct setting setting;
    double volts = 0;
    if (parser->description->analog_pins[0] == MCU_NO_PIN)
        return fail(parser->error, "--analog: the %s has no ADC; leave that out", parser->mcu);
    bool good = parse_setting(&setting, item) && parse_volts(setting.value, &volts);
    if (!good || volts < 0 || volts > MOST_VOLTS)
        return fail(
            parser->error,
            "--analog: '%.60s' is not an input, 0 to %d V and its times; write it as in A0=2.5V or "
            "A0=2.5V@1s..2s",
            item, MOST_VOLTS);
    int pin = find_pin(parser, setting.name);
    if (pin == MCU_NO_PIN)
        return fail(parser->error,
                    "--analog: the %s has no input '%s'; name one such as A0 or ADC0", parser->mcu,
                    setting.name);
    add_setting(parser, &setting, pin, llround(1000 * volts));
    return true;
}

/* Steps over one character or escape. -1 if the escape is unknown. */
static int take_byte(const char **text)
{
    static const char letters[] = "nrt0\\@";
    static const char meanings[] = "\n\r\t\0\\@";
    const char *at = (*text)++;
    if (*at != '\\')
        return (uint8_t)*at;
    if (at[1] == 'x' && strspn(at + 2, "0123456789abcdefABCDEF") >= 2) {
        *text = at + 4;
        return (int)strtol(words_of("%.2s", at + 2).text, NULL, 16);
    }
    const char *letter = at[1] ? strchr(letters, at[1]) : NULL;
    *text += letter != NULL;
    return letter ? meanings[letter - letters] : -1;
}

static bool parse_serial(struct parser *parser, const char *item)
{
    if (!parser->description->has_serial)
        return fail(parser->error, "--serial: the %s has no serial port; leave that out",
                    parser->mcu);
    picoseconds time = 0;
    const char *end = strrchr(item, '@');
    if (!end || (end > item && end[-1] == '\\') || !parse_time(end + 1, &time))
        end = item + strlen(item);
    for (const char *at = item; at < end;) {
        int byte = take_byte(&at);
        if (byte < 0)
            return fail(parser->error,
                        "--serial: '%.60s' has an escape other than \\n, \\r, \\t, \\0, \\xHH, \\@ "
                        "and \\\\; write a backslash as \\\\",
                        item);
        add(parser, MAX(time, 0), NEVER, (struct mcu_request){MCU_SEND, 0, byte});
    }
    return true;
}

static void parse_list(struct parser *parser, const char *option, const char *list,
                       const char *separator,
                       bool (*parse)(struct parser *parser, const char *item))
{
    parser->option = option;
    char *copy = copy_text(list ? list : "");
    for (char *item = copy, *rest = NULL; item && !failed(parser->error); item = rest) {
        rest = cut_at(item, separator);
        if (*item)
            parse(parser, item);
    }
    free(copy);
}

/* At one time, a pulse ends before the next begins. */
static int by_time(const void *a, const void *b)
{
    const struct stimulus *first = a;
    const struct stimulus *second = b;
    int order = (first->time > second->time) - (first->time < second->time);
    order =
        order ? order : (second->request.value == AS_BEFORE) - (first->request.value == AS_BEFORE);
    return order ? order : first->order - second->order;
}

/* After a pulse, an input goes back to the latest setting that still holds, or else is let go. */
static void resolve_pulses(struct stimuli *stimuli)
{
    for (struct stimulus *end = stimuli->list; end < stimuli->list + stimuli->count; end++) {
        struct mcu_request *request = &end->request;
        if (request->value != AS_BEFORE)
            continue;
        request->value = MCU_RELEASED;
        for (const struct stimulus *other = stimuli->list; other < end; other++)
            if (other->request.verb == request->verb && other->request.index == request->index &&
                other->end > end->time)
                request->value = other->request.value;
    }
}

bool stimuli_parse(struct stimuli *stimuli, const struct firmware_options *options,
                   const struct mcu_setup *setup, const struct mcu_description *description,
                   picoseconds until, struct error *error)
{
    struct parser parser = {stimuli,     setup->name, (int)setup->millivolts,
                            description, until,       error};
    parse_list(&parser, "--input", options->inputs, ",", parse_input);
    parse_list(&parser, "--analog", options->analog, ",", parse_analog);
    parse_list(&parser, "--serial", options->serial, TEXT_SEPARATOR, parse_serial);
    if (stimuli->count > 0) {
        qsort(stimuli->list, (size_t)stimuli->count, sizeof *stimuli->list, by_time);
        resolve_pulses(stimuli);
    }
    return !failed(error);
}
