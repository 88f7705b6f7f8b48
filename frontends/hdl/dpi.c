/* ccbsim_lcd.sv under DPI-C. Only plain C types cross, so no simulator's header is needed. */
#include "frontends/hdl/instance.h"
#include "sim/base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The module's chandle. Times cross in nanoseconds. */
struct lcd {
    struct instance *instance;
    picoseconds alarm; /* when the latest sleeper wakes */
    struct lcd *next_closed;
};

#pragma GCC visibility push(default)
struct lcd *ccbsim_dpi_open(const char *path, const char *chip, const char *panel,
                            const char *layout, double fosc, double vdd, double vlcd, double vlcd4,
                            const char *vcd, const char *png, const char *view);
int ccbsim_dpi_close(struct lcd *lcd, double now);
void ccbsim_dpi_watch_nothing(struct lcd *lcd);
int ccbsim_dpi_watch(struct lcd *lcd, int group);
int ccbsim_dpi_step(struct lcd *lcd, double now, int inputs, int keys);
long long ccbsim_dpi_deadline(struct lcd *lcd);
long long ccbsim_dpi_nap(struct lcd *lcd, double now, double longest);
void ccbsim_dpi_check_poll(struct lcd *lcd, double now);
int ccbsim_dpi_output(struct lcd *lcd, int word);
struct lcd *ccbsim_dpi_at(struct lcd *lcd, double now);
int ccbsim_dpi_segment(struct lcd *lcd, int d);
const char *ccbsim_dpi_text(struct lcd *lcd, const char *row);
int ccbsim_dpi_warnings(struct lcd *lcd);
#pragma GCC visibility pop

enum { OUTPUTS_MOVED = 1, WINDOW_CLOSED = 2 };

/* A final block may ask its questions after ours has run, so these last until the next model. */
static _Thread_local struct lcd *closed;

static void free_closed(void)
{
    while (closed) {
        struct lcd *lcd = closed;
        closed = lcd->next_closed;
        instance_free(lcd->instance);
        free(lcd);
    }
}

static void print(const char *line)
{
    puts(line);
    fflush(stdout);
}

static picoseconds time_of(double nanoseconds)
{
    return llrint(MIN(nanoseconds * NANOSECOND, (double)TIME_LIMIT));
}

struct lcd *ccbsim_dpi_open(const char *path, const char *chip, const char *panel,
                            const char *layout, double fosc, double vdd, double vlcd, double vlcd4,
                            const char *vcd, const char *png, const char *view)
{
    free_closed();
    struct instance *instance = instance_open(&(struct instance_setup){
        path, chip, panel, layout, fosc, vdd, vlcd, vlcd4, vcd, png, view, print});
    if (!instance)
        return NULL;
    struct lcd *lcd = NEW(struct lcd);
    lcd->instance = instance;
    return lcd;
}

int ccbsim_dpi_close(struct lcd *lcd, double now)
{
    lcd->next_closed = closed;
    closed = lcd;
    return instance_finish(lcd->instance, time_of(now));
}

void ccbsim_dpi_watch_nothing(struct lcd *lcd)
{
    instance_watch(lcd->instance, 0);
}

int ccbsim_dpi_watch(struct lcd *lcd, int group)
{
    instance_watch(lcd->instance, lcd->instance->groups_read | (unsigned)group);
    return 0;
}

int ccbsim_dpi_step(struct lcd *lcd, double now, int inputs, int keys)
{
    bool moved =
        instance_step(lcd->instance, time_of(now), wires_from((unsigned)inputs, 0), (uint32_t)keys);
    return (moved ? OUTPUTS_MOVED : 0) | (lcd->instance->board.over ? WINDOW_CLOSED : 0);
}

long long ccbsim_dpi_deadline(struct lcd *lcd)
{
    picoseconds deadline = instance_deadline(lcd->instance);
    return deadline == NEVER ? INT64_MAX : deadline / NANOSECOND;
}

/* How long the caller is to sleep. -1 if another sleeper wakes in time, or if the deadline is more
 * than `longest` away. A sleeper cannot be woken early, so an earlier deadline takes another. */
long long ccbsim_dpi_nap(struct lcd *lcd, double now, double longest)
{
    picoseconds deadline = instance_deadline(lcd->instance);
    double left = (double)ccbsim_dpi_deadline(lcd) - now;
    bool is_covered = time_of(now) < lcd->alarm && lcd->alarm <= deadline;
    if (deadline == NEVER || is_covered || (longest > 0 && left > longest))
        return -1;
    lcd->alarm = deadline;
    return llrint(ceil(left));
}

void ccbsim_dpi_check_poll(struct lcd *lcd, double now)
{
    picoseconds deadline = instance_deadline(lcd->instance);
    if (time_of(now) - deadline > NANOSECOND)
        report(&lcd->instance->board.chip.diagnostics, warning_of("poll-late", 0, deadline),
               "the outputs are %s late, because POLL did not rise within POLL_NS; connect a clock "
               "that never stops, or leave POLL_NS out",
               time_words(time_of(now) - deadline).text);
}

/* The commons, then the segments, then the logic outputs. */
int ccbsim_dpi_output(struct lcd *lcd, int word)
{
    const struct instance_outputs *outputs = &lcd->instance->outputs;
    if (word < COMMON_WORDS)
        return (int)outputs->commons[word];
    return (int)(word - COMMON_WORDS < SEGMENT_WORDS ? outputs->segments[word - COMMON_WORDS]
                                                     : outputs->high);
}

struct lcd *ccbsim_dpi_at(struct lcd *lcd, double now)
{
    instance_catch_up(lcd->instance, time_of(now));
    return lcd;
}

int ccbsim_dpi_segment(struct lcd *lcd, int d)
{
    return instance_segment(lcd->instance, d);
}

const char *ccbsim_dpi_text(struct lcd *lcd, const char *row)
{
    return instance_text(lcd->instance, row);
}

int ccbsim_dpi_warnings(struct lcd *lcd)
{
    return instance_warnings(lcd->instance);
}
