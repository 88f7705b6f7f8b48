/* Plays the stories that story.h describes, and compares their findings. */
#include "sim/api.h"
#include "sim/base/format.h"

#undef fail /* cmocka has one of its own */
#include "testbench/unit/story.h"

#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 64 };

static struct rig *rig;
static struct chip *chip;

/* Each of these reads from *text, and steps over what it has read and a separator. */
static int take_number(char **text, int base)
{
    int number = (int)strtol(*text, text, base);
    *text += **text == ':';
    return number;
}

static picoseconds take_time(char **text)
{
    double number = strtod(*text, text);
    picoseconds unit = **text == 'm' ? MILLISECOND : **text == 'u' ? MICROSECOND : NANOSECOND;
    *text += 2 + ((*text)[2] == ':');
    return llround(number * (double)unit);
}

static void wait_until(picoseconds time)
{
    assert_int_equal(ccbsim_advance(rig->chip, time), CCBSIM_OK);
}

static void set_wires(char *names, char level)
{
    struct sample sample = {chip->now, chip->wires};
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        if (strstr(names, wire_name(wire)))
            sample.wires =
                with_wire(sample.wires, wire, level == 'x' ? BIT_UNDEFINED : level == '1');
    if (strstr(names, "OSC"))
        chip_wire_osc(chip);
    if (strstr(names, "DO"))
        chip->setup.wired |= WIRE(DO);
    chip_feed(chip, &sample, 1);
}

static void set_bits(char *name, const char *digit)
{
    if (name[0] != 'D' || !is_digit(name[1])) {
        rig_set(rig, name, digit);
        return;
    }
    name++;
    int first = take_number(&name, 10);
    int last = *name ? -take_number(&name, 10) : first;
    for (int d = first; d <= last; d++)
        rig->display[d] = *digit == '1';
}

static void send_block(char *text)
{
    char room[2 * RIG_MAX_BITS];
    memset(room, '0', sizeof room);
    char *digits = room + RIG_MAX_BITS;
    assert_true(rig_block(rig, take_number(&text, 10), digits));
    while (*text) {
        char edit = *text++;
        if (edit == '@')
            wait_until(take_time(&text) - rig_send_time(rig, digits));
        else if (edit == '^')
            digits[take_number(&text, 10) - 1] ^= 1;
        else if (edit == '<')
            digits[(int)strlen(digits) - take_number(&text, 10)] = '\0';
        else if (edit == '-')
            digits += take_number(&text, 10);
        else
            digits -= take_number(&text, 10);
    }
    rig_send(rig, rig->sheet->address, digits);
}

static const char *zeros(int count)
{
    static char digits[RIG_MAX_BITS];
    memset(digits, '0', sizeof digits);
    digits[count] = '\0';
    return digits;
}

static void run_osc(char *text)
{
    int periods = take_number(&text, 10);
    picoseconds high = take_time(&text);
    picoseconds low = take_time(&text);
    for (int i = 0; i < periods; i++) {
        rig_input(rig, 0, CCBSIM_OSC, 1);
        rig_input(rig, high, CCBSIM_OSC, 0);
        wait_until(chip->now + low);
    }
}

static bool drive_bus(const char *verb, char *rest)
{
    if (same_name(verb, "all")) {
        rig_refresh(rig);
    } else if (same_name(verb, "start")) {
        rig_start(rig);
    } else if (same_name(verb, "send")) {
        int address = take_number(&rest, 16);
        rig_send(rig, address, rest);
    } else if (same_name(verb, "read")) {
        rig_send(rig, rig->sheet->address + 1, zeros(take_number(&rest, 10)));
    } else if (same_name(verb, "address")) {
        rig_address(rig, take_number(&rest, 16));
    } else if (same_name(verb, "clock")) {
        rig_clock(rig, rest);
    } else if (same_name(verb, "clocks")) {
        rig_clock(rig, zeros(take_number(&rest, 10)));
    } else if (same_name(verb, "osc")) {
        run_osc(rest);
    } else if (same_name(verb, "key")) {
        assert_int_equal(ccbsim_set_key(rig->chip, chip->now, take_number(&rest, 10), 1),
                         CCBSIM_OK);
    } else if (same_name(verb, "end")) {
        ccbsim_finish(rig->chip);
    } else {
        return false;
    }
    return true;
}

static void change_sheet(const char *name, int duty)
{
    if (rig->sheet->selects_duty)
        rig_set(rig, rig->sheet->selects_duty, "0");
    rig->sheet = sheet_of(name, duty);
    if (rig->sheet->selects_duty)
        rig_set(rig, rig->sheet->selects_duty, "1");
}

static bool mark_glass(void *context, bit has_glass[MAX_DISPLAY_BITS])
{
    const int *range = context;
    for (int d = range[0]; d <= range[1]; d++)
        has_glass[d - 1] = 1;
    return true;
}

static void fit_glass(char *text)
{
    static int range[2];
    static struct listener panel = {.context = range, .mark_glass = mark_glass};
    range[0] = take_number(&text, 10);
    range[1] = -take_number(&text, 10);
    chip_listen(chip, &panel);
}

static void configure(const char *name, const char *value)
{
    static const char *const names[] = {[CCBSIM_FOSC] = "fosc",
                                        [CCBSIM_VDD] = "vdd",
                                        [CCBSIM_VLCD] = "vlcd",
                                        [CCBSIM_VLCD4] = "vlcd4"};
    int parameter = 0;
    while (parameter < COUNT(names) && !same_name(name, names[parameter]))
        parameter++;
    if (parameter == COUNT(names))
        fail_msg("a story has no word '%s'", name);
    assert_int_equal(ccbsim_configure(rig->chip, (ccbsim_parameter)parameter, strtod(value, NULL)),
                     CCBSIM_OK);
}

static void set_up(const char *noun, char *rest)
{
    static struct words muted;
    if (same_name(noun, "half")) {
        rig->half = take_time(&rest);
    } else if (same_name(noun, "duty")) {
        change_sheet(rig->sheet->name, take_number(&rest, 10));
    } else if (same_name(noun, "sheet")) {
        change_sheet(rest, rig->sheet->duty);
    } else if (same_name(noun, "sampled")) {
        chip->setup.sample_period = take_time(&rest);
    } else if (same_name(noun, "gaps")) {
        chip->setup.x_is_gap = true;
    } else if (same_name(noun, "glass")) {
        fit_glass(rest);
    } else if (same_name(noun, "ignore")) {
        muted = words_of("%s", rest);
        chip->diagnostics.muted = muted.text;
    } else {
        configure(noun, rest);
    }
}

static void play_word(char *word)
{
    char *rest = word + strcspn(word, ":=");
    char separator = *rest;
    if (separator)
        *rest++ = '\0';
    char *tail = word + 1;
    if (*word == '+' || *word == '@')
        wait_until((*word == '+' ? chip->now : 0) + take_time(&tail));
    else if (*word == 'b')
        send_block(tail);
    else if (separator == '=')
        set_bits(word, rest);
    else if (*word != lower_case(*word))
        set_wires(word, *rest);
    else if (!drive_bus(word, rest))
        set_up(word, rest);
}

static bool take_word(const char **text, char word[WORD_SIZE])
{
    int used = 0;
    bool found = sscanf(*text, "%63s%n", word, &used) == 1;
    *text += used;
    return found;
}

void story_go_on(const char *steps)
{
    const char *loop = steps;
    long turns = 0;
    for (char word[WORD_SIZE]; take_word(&steps, word);) {
        const char *count = after_prefix(word, "repeat:");
        if (count) {
            turns = strtol(count, NULL, 10);
            loop = steps;
        } else if (!same_name(word, "again")) {
            play_word(word);
        } else if (--turns > 0) {
            steps = loop;
        }
    }
}

struct chip *story_play(const char *steps)
{
    char part[WORD_SIZE];
    assert_true(take_word(&steps, part));
    rig = rig_open(sheet_of(part, 0));
    chip = &rig->chip->board.chip;
    story_go_on(steps);
    return chip;
}

static bool has_word(const char *text, const char *wanted)
{
    for (char word[WORD_SIZE]; take_word(&text, word);)
        if (strcmp(word, wanted) == 0)
            return true;
    return false;
}

static struct line summary(const struct diagnostic *diagnostic)
{
    const struct finding *finding = &diagnostic->finding;
    struct line line = {0};
    line_add(&line, "%s x%d at %s", severity_name(finding->severity), (int)finding->count,
             time_words(finding->time).text);
    if (finding->told_under)
        line_add(&line, " under %s", finding->told_under);
    line_add(&line, ": %s", diagnostic->message);
    return line;
}

static bool comes_true(const char *codes, const struct story *story)
{
    const struct diagnostics *diagnostics = &story_play(story->steps)->diagnostics;
    struct line found[COUNT(story->findings)] = {{0}};
    int count = 0;
    int64_t warnings = 0;
    for (int i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *each = &diagnostics->list[i];
        warnings += each->finding.severity == WARNING ? each->finding.count : 0;
        if (has_word(codes, each->finding.code)) {
            assert_true(count < COUNT(found));
            found[count++] = summary(each);
        }
    }
    assert_int_equal(diagnostics->warnings, warnings);

    for (int i = 0; i < COUNT(found); i++) {
        const char *expected = story->findings[i] ? story->findings[i] : "";
        if (fnmatch(expected, found[i].text, 0) != 0) {
            print_error("%s\n  expected: %s\n  found:    %s\n", story->steps, expected,
                        found[i].text);
            return false;
        }
    }
    return true;
}

void expect_stories(const char *codes, const struct story *stories, int count)
{
    int failures = 0;
    for (int i = 0; i < count; i++)
        failures += !comes_true(codes, &stories[i]);
    assert_int_equal(failures, 0);
}

void check_text(const char *actual, const char *pattern, const char *file, int line)
{
    if (fnmatch(pattern, actual, 0) == 0)
        return;
    print_error("\"%s\", expected \"%s\"\n", actual, pattern);
    _fail(file, line);
}
