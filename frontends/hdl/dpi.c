/* The functions that dpi.svh imports. They use DPI's standard layouts, and none of its calls. */
#include "frontends/hdl/registry.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#pragma GCC visibility push(default)
long long ccbsim_lcd_open(long long restored, const char *path, const char *chip, const char *panel,
                          const char *layout, double fosc, double vdd, double vlcd, double vlcd4,
                          double poll_ns, uint8_t sleeps, uint8_t has_plusargs, const char *vcd,
                          const char *png, const char *view);
int ccbsim_lcd_step(long long ticket, double now, const struct logic_word *inputs, uint8_t polled,
                    int unread, long long *nap, double *due);
void ccbsim_lcd_pins(long long ticket, double now, struct logic_word *logic, uint32_t *commons,
                     uint32_t *segments);
uint8_t ccbsim_lcd_close(long long ticket, double now);
int ccbsim_lcd_segment(long long ticket, double now, int d);
const char *ccbsim_lcd_text(long long ticket, double now, const char *row);
int ccbsim_lcd_warnings(long long ticket, double now);
#pragma GCC visibility pop

/* In nanoseconds. A nap is a power of 16, so that the module can do with constant delays. */
enum { NO_NAP = 0, LONGEST_NAP = 1 << 20, NAP_RATIO = 16 };

enum step_result { UNCHANGED, MOVED, WINDOW_CLOSED, FAILED, RESTORED };

/* How the module comes to be stepped between its inputs' changes. */
struct timer {
    bool sleeps, was_polled;
    picoseconds lead;  /* POLL rises at least this often; zero if there is no such promise */
    picoseconds alarm; /* when the latest sleeper wakes */
};

static void print(const char *line)
{
    puts(line);
    fflush(stdout);
}

static picoseconds time_of(double nanoseconds)
{
    return llrint(MIN(nanoseconds * NANOSECOND, (double)TIME_LIMIT));
}

/* DPI has no way to list the plusargs. Gives each word of the command line, and then NULL. */
static const char *next_word(const char *word)
{
    static char *words;
    static size_t size;
    if (!words) {
        FILE *file = fopen("/proc/self/cmdline", "rb");
        for (int next = 0; file && (next = getc(file)) != EOF;)
            *APPEND(words, size) = (char)next;
        if (file)
            fclose(file);
        *APPEND(words, size) = '\0';
    }
    const char *next = word ? strchr(word, '\0') + 1 : words;
    return next < words + size ? next : NULL;
}

static bool command_has(const char *prefix)
{
    const char *word = next_word(NULL);
    while (word && !after_prefix(word, prefix))
        word = next_word(word);
    return word != NULL;
}

static void report_start(const struct entry *entry, bool has_plusargs, bool is_restored)
{
    struct diagnostics *diagnostics = &entry->instance->board.chip.diagnostics;
    for (const char *word = NULL; (word = next_word(word));)
        plusargs_check(&entry->plusargs, word, diagnostics);
    if (!has_plusargs && command_has("+") && !command_has("+ccbsim"))
        report(diagnostics, note_of("no-arguments", 0, 0),
               "the command line's plusargs never reached the simulation, so they do nothing; "
               "have the C++ harness call commandArgs(argc, argv) on its context");
    if (is_restored)
        report(diagnostics, warning_of("restored", 0, 0),
               "a snapshot was restored, or time went back. The chip is not part of a snapshot, so "
               "it starts again from power-on; have the firmware send everything again");
}

long long ccbsim_lcd_open(long long restored, const char *path, const char *chip, const char *panel,
                          const char *layout, double fosc, double vdd, double vlcd, double vlcd4,
                          double poll_ns, uint8_t sleeps, uint8_t has_plusargs, const char *vcd,
                          const char *png, const char *view)
{
    struct instance_setup setup = {path, chip, panel, layout,  fosc,
                                   vdd,  vlcd, vlcd4, poll_ns, print};
    struct plusargs plusargs = plusargs_from(vcd, png, view);
    registry_lock();
    struct entry *entry = registry_add(&setup, &plusargs);
    if (entry) {
        struct timer *timer = entry->binding = NEW(struct timer);
        *timer = (struct timer){.sleeps = sleeps, .lead = sleeps ? time_of(poll_ns) : 0};
        entry->ticket = restored ? restored : entry->ticket;
        report_start(entry, has_plusargs, restored);
    }
    long long ticket = entry ? entry->ticket : 0;
    registry_unlock();
    return ticket;
}

/* Were its delays kept, the sleeper would never be late at all. */
static void check_sleeper(const struct entry *entry)
{
    const struct timer *timer = entry->binding;
    struct instance *instance = entry->instance;
    picoseconds deadline = instance_deadline(instance);
    picoseconds late = instance->now - deadline;
    if (timer->sleeps && timer->lead == 0 && late > MILLISECOND && deadline > 0)
        report(&instance->board.chip.diagnostics, warning_of("timer-late", 0, deadline),
               "the outputs are %s late, because the module's delays are not kept; with "
               "Verilator's --flatten make the top module's time unit 1 ns, and in a C++ harness "
               "stop at each nextTimeSlot()",
               time_words(late).text);
}

static void check_lateness(const struct entry *entry)
{
    const struct timer *timer = entry->binding;
    struct instance *instance = entry->instance;
    struct diagnostics *diagnostics = &instance->board.chip.diagnostics;
    picoseconds deadline = instance_deadline(instance);
    picoseconds late = instance->now - deadline;
    if (timer->lead > 0 && late > NANOSECOND && deadline > 0)
        report(diagnostics, warning_of("poll-late", 0, deadline),
               "the outputs are %s late, because POLL did not rise within POLL_NS; connect a clock "
               "that never stops, or leave POLL_NS out",
               time_words(late).text);
    if (!timer->sleeps && !timer->was_polled && late > MILLISECOND && instance->board.chip.running)
        report(diagnostics, note_of("no-poll", 0, deadline),
               "POLL has never risen, so without timing the outputs move only when an input "
               "does; connect a clock to POLL");
    check_sleeper(entry);
}

/* A sleeper cannot be woken early, so an earlier deadline takes another. */
static long long next_nap(struct timer *timer, picoseconds now, picoseconds deadline)
{
    bool is_covered = now < timer->alarm && timer->alarm - NANOSECOND < deadline;
    bool is_far = deadline == NEVER || (timer->lead > 0 && deadline - now > timer->lead);
    if (!timer->sleeps || is_covered || is_far)
        return NO_NAP;
    long long nap = LONGEST_NAP;
    while (nap > 1 && nap * NANOSECOND > deadline - now)
        nap /= NAP_RATIO;
    timer->alarm = now + nap * NANOSECOND;
    return nap;
}

static enum step_result step(struct entry *entry, struct input_pins inputs, long long *nap,
                             double *due)
{
    struct instance *instance = entry->instance;
    struct timer *timer = entry->binding;
    check_lateness(entry);
    instance_set_inputs(instance, inputs);
    bool moved = instance_step(instance);
    picoseconds deadline = instance_deadline(instance);
    *nap = next_nap(timer, instance->now, deadline);
    /* The first edge of POLL always asks for a step, which shows that it is connected. */
    *due = timer->was_polled ? (double)(deadline - timer->lead) / NANOSECOND : 0;
    if (instance_has_failed(instance))
        return FAILED;
    if (instance->board.over)
        return WINDOW_CLOSED;
    return moved ? MOVED : UNCHANGED;
}

int ccbsim_lcd_step(long long ticket, double now, const struct logic_word *inputs, uint8_t polled,
                    int unread, long long *nap, double *due)
{
    *nap = NO_NAP;
    *due = 0;
    registry_lock();
    struct entry *entry = registry_find(ticket, time_of(now));
    enum step_result result = entry ? UNCHANGED : RESTORED;
    if (entry && !entry->is_finished) {
        ((struct timer *)entry->binding)->was_polled |= polled;
        instance_set_unread(entry->instance, (unsigned)unread);
        result = step(entry, unpack_inputs(inputs), nap, due);
    }
    registry_unlock();
    return (int)result;
}

void ccbsim_lcd_pins(long long ticket, double now, struct logic_word *logic, uint32_t *commons,
                     uint32_t *segments)
{
    registry_lock();
    const struct output_pins *pins = &registry_find(ticket, time_of(now))->instance->outputs;
    *logic = pins->logic;
    memcpy(commons, pins->commons, sizeof pins->commons);
    memcpy(segments, pins->segments, sizeof pins->segments);
    registry_unlock();
}

uint8_t ccbsim_lcd_close(long long ticket, double now)
{
    registry_lock();
    struct entry *entry = registry_find(ticket, time_of(now));
    if (entry)
        check_lateness(entry);
    else
        print("ccbsim: a snapshot was restored, and the chip, which is not part of one, has had no "
              "input since; no file is written");
    bool good = entry ? registry_finish(entry)
                      : !command_has("+ccbsim_vcd=") && !command_has("+ccbsim_png=");
    registry_unlock();
    return good;
}

int ccbsim_lcd_segment(long long ticket, double now, int d)
{
    registry_lock();
    const struct entry *entry = registry_find(ticket, time_of(now));
    bit state = entry ? instance_segment(entry->instance, d) : BIT_UNDEFINED;
    registry_unlock();
    return state;
}

const char *ccbsim_lcd_text(long long ticket, double now, const char *row)
{
    registry_lock();
    const struct entry *entry = registry_find(ticket, time_of(now));
    const char *text = entry ? instance_text(entry->instance, row) : "";
    registry_unlock();
    return text;
}

int ccbsim_lcd_warnings(long long ticket, double now)
{
    registry_lock();
    const struct entry *entry = registry_find(ticket, time_of(now));
    if (entry && !entry->is_finished)
        check_sleeper(entry);
    int count = entry ? instance_warnings(entry->instance) : 0;
    registry_unlock();
    return count;
}
