/* A chip on a bench, for the datasheet tests. */
#include "testbench/unit/rig.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct rig live;

int rig_close(void **state)
{
    (void)state;
    ccbsim_destroy(live.chip);
    live.chip = NULL;
    return 0;
}

struct rig *rig_open(const struct sheet *sheet)
{
    rig_close(NULL);
    live = (struct rig){ccbsim_create(sheet->name), sheet, CCBSIM_US};
    assert_non_null(live.chip);
    if (sheet->selects_duty)
        rig_set(&live, sheet->selects_duty, "1");
    return &live;
}

bool rig_is(const struct rig *rig, const char *part)
{
    return strcmp(rig->sheet->name, part) == 0;
}

static int find_one(const struct rig *rig, const char *name)
{
    for (int i = 0; i < RIG_MAX_NAMES; i++)
        if (strcmp(rig->ones[i], name) == 0)
            return i;
    return -1;
}

void rig_set(struct rig *rig, const char *names, const char *digits)
{
    char name[8];
    for (int used = 0; sscanf(names, "%7s%n", name, &used) == 1; names += used, digits++) {
        if (find_one(rig, name) >= 0)
            rig->ones[find_one(rig, name)][0] = '\0';
        if (*digits == '1')
            memcpy(rig->ones[find_one(rig, "")], name, sizeof name);
    }
    assert_string_equal(digits, "");
}

static char digit_of(const struct rig *rig, const char *prefix, long number)
{
    char name[40];
    snprintf(name, sizeof name, "%s%ld", prefix, number);
    return (strcmp(prefix, "D") == 0 ? rig->display[number] : find_one(rig, name) >= 0) ? '1' : '0';
}

static char *expand(const struct rig *rig, char *word, char *out)
{
    char *number = word + strcspn(word, "0123456789");
    if (word[1] == '*')
        return (char *)memset(out, '0', strtoul(word + 2, NULL, 10)) + strtoul(word + 2, NULL, 10);
    if (number == word)
        return out + sprintf(out, "%s", word);
    if (!strchr(word, '-')) {
        *out++ = find_one(rig, word) >= 0 ? '1' : '0';
        return out;
    }
    long first = strtol(number, NULL, 10);
    long last = strtol(strchr(word, '-') + 1, NULL, 10);
    *number = '\0';
    for (long each = first; each <= last; each++)
        *out++ = digit_of(rig, word, each);
    return out;
}

bool rig_block(const struct rig *rig, int index, char digits[RIG_MAX_BITS])
{
    const char *text = rig->sheet->transfers[index];
    char word[16];
    for (int used = 0; text && sscanf(text, "%15s%n", word, &used) == 1; text += used)
        digits = expand(rig, word, digits);
    *digits = '\0';
    return text != NULL;
}

void rig_input(const struct rig *rig, ccbsim_time after, ccbsim_input input, int level)
{
    assert_int_equal(
        ccbsim_set_input(rig->chip, ccbsim_now(rig->chip) + after, input, (ccbsim_level)level),
        CCBSIM_OK);
}

void rig_clock(const struct rig *rig, const char *digits)
{
    for (; *digits; digits++) {
        rig_input(rig, rig->half, CCBSIM_CL, 0);
        rig_input(rig, 0, CCBSIM_DI, *digits == 'x' ? CCBSIM_UNDEFINED : *digits - '0');
        rig_input(rig, rig->half, CCBSIM_CL, 1);
    }
    rig_input(rig, rig->half, CCBSIM_CL, rig->idles_high);
}

void rig_address(const struct rig *rig, int address)
{
    char digits[9] = "";
    for (int i = 0; i < 8; i++)
        digits[i] = (char)('0' + (address >> i & 1));
    rig_clock(rig, digits);
}

void rig_send(const struct rig *rig, int address, const char *digits)
{
    rig_address(rig, address);
    rig_input(rig, rig->half, CCBSIM_CE, 1);
    rig_clock(rig, digits);
    rig_input(rig, rig->half, CCBSIM_CE, 0);
}

ccbsim_time rig_send_time(const struct rig *rig, const char *digits)
{
    /* Two halves a bit, one more after each run of bits, and one before each edge of CE. */
    return rig->half * (2 * (8 + (ccbsim_time)strlen(digits)) + 4);
}

void rig_refresh(const struct rig *rig)
{
    char digits[RIG_MAX_BITS];
    for (int i = 0; rig_block(rig, i, digits); i++)
        rig_send(rig, rig->sheet->address, digits);
}

void rig_start(struct rig *rig)
{
    bool has_inh = !rig_is(rig, "lc75853") && !rig_is(rig, "lc75854");
    rig_input(rig, 0, CCBSIM_INH, 0);
    rig_refresh(rig);
    rig_input(rig, has_inh ? 10 * CCBSIM_US : 0, CCBSIM_INH, 1);
    rig->tick_zero = ccbsim_now(rig->chip);
}

void rig_go_to(const struct rig *rig, long tick)
{
    double seconds = ((double)tick + 0.5) / rig->sheet->fosc;
    assert_int_equal(ccbsim_advance(rig->chip, rig->tick_zero + llround(seconds * 1e12)),
                     CCBSIM_OK);
}

double rig_volts(const struct rig *rig, const char *pin)
{
    if (ccbsim_pin_find(rig->chip, pin) < 0)
        fail_msg("the %s has no pin %s", rig->sheet->name, pin);
    return ccbsim_pin_volts(rig->chip, ccbsim_pin_find(rig->chip, pin));
}

double rig_numbered(const struct rig *rig, const char *role, int number)
{
    char name[24];
    snprintf(name, sizeof name, "%s%d", role, number);
    return rig_volts(rig, name);
}

struct pulse rig_measure(const struct rig *rig, const char *pin, double peak)
{
    struct pulse pulse = {0, 0};
    int index = ccbsim_pin_find(rig->chip, pin);
    bool was_high = true;
    for (int tick = 0, rises = 0; tick < 13000; tick++) {
        bool is_high = fabs(ccbsim_pin_volts(rig->chip, index) - peak) < 1e-6;
        rises += is_high && !was_high;
        if (rises == 2)
            return pulse;
        pulse.period += rises;
        pulse.high += rises && is_high;
        was_high = is_high;
        ccbsim_tick(rig->chip);
    }
    return (struct pulse){0, was_high};
}

const ccbsim_diagnostic *rig_diagnostic(const struct rig *rig, const char *code)
{
    const ccbsim_diagnostic *found = NULL;
    for (int i = 0; (found = ccbsim_diagnostic_at(rig->chip, i)) && strcmp(found->code, code) != 0;)
        i++;
    return found;
}

int rig_warnings(const struct rig *rig)
{
    int count = 0;
    for (int i = 0; ccbsim_diagnostic_at(rig->chip, i); i++)
        count += ccbsim_diagnostic_at(rig->chip, i)->is_warning;
    return count;
}

void check_volts(double actual, double expected, const char *file, int line)
{
    if (fabs(actual - expected) < 1e-6 || (isnan(actual) && isnan(expected)))
        return;
    print_error("%s in 1/%d duty: %g V, expected %g V\n", live.sheet->name, live.sheet->duty,
                actual, expected);
    _fail(file, line);
}

void check_near(double actual, double expected, const char *file, int line)
{
    if (fabs(actual - expected) < 1e-5 || (isnan(actual) && isnan(expected)))
        return;
    print_error("%g, expected %g\n", actual, expected);
    _fail(file, line);
}
