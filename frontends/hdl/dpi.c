/* ccbsim_lcd.sv under DPI-C. Only plain C types cross, so no simulator's header is needed. */
#include "frontends/hdl/instance.h"

#pragma GCC visibility push(default)
void *ccbsim_dpi_open(const char *path, const char *chip, const char *panel, const char *layout,
                      double fosc, double vdd, double vlcd, double vlcd4, const char *vcd,
                      const char *png, const char *view);
int ccbsim_dpi_close(void *instance, double nanoseconds);
int ccbsim_dpi_step(void *instance, double nanoseconds, int inputs, int keys);
long long ccbsim_dpi_deadline(void *instance);
int ccbsim_dpi_output(void *instance, int word);
int ccbsim_dpi_segment(void *instance, int d);
const char *ccbsim_dpi_text(void *instance, const char *row);
int ccbsim_dpi_warnings(void *instance);
#pragma GCC visibility pop

enum { OUTPUTS_MOVED = 1, WINDOW_CLOSED = 2 };

static void print(const char *line)
{
    puts(line);
    fflush(stdout);
}

static picoseconds time_of(double nanoseconds)
{
    return llrint(MIN(nanoseconds * NANOSECOND, (double)TIME_LIMIT));
}

void *ccbsim_dpi_open(const char *path, const char *chip, const char *panel, const char *layout,
                      double fosc, double vdd, double vlcd, double vlcd4, const char *vcd,
                      const char *png, const char *view)
{
    return instance_open(&(struct instance_setup){path, chip, panel, layout, fosc, vdd, vlcd, vlcd4,
                                                  vcd, png, view, print});
}

int ccbsim_dpi_close(void *instance, double nanoseconds)
{
    return instance_close(instance, time_of(nanoseconds));
}

int ccbsim_dpi_step(void *instance, double nanoseconds, int inputs, int keys)
{
    bool moved = instance_step(instance, time_of(nanoseconds), wires_from((unsigned)inputs, 0),
                               (uint32_t)keys);
    return (moved ? OUTPUTS_MOVED : 0) |
           (((struct instance *)instance)->window_closed ? WINDOW_CLOSED : 0);
}

/* In whole nanoseconds, rounded up so that the change is due by then. */
long long ccbsim_dpi_deadline(void *instance)
{
    picoseconds deadline = instance_deadline(instance);
    return deadline == NEVER ? INT64_MAX : (deadline + NANOSECOND - 1) / NANOSECOND;
}

/* The commons, then the segments, then the logic outputs. */
int ccbsim_dpi_output(void *instance, int word)
{
    const struct instance_outputs *outputs = &((struct instance *)instance)->outputs;
    if (word < COMMON_WORDS)
        return (int)outputs->commons[word];
    return (int)(word - COMMON_WORDS < SEGMENT_WORDS ? outputs->segments[word - COMMON_WORDS]
                                                     : outputs->high);
}

int ccbsim_dpi_segment(void *instance, int d)
{
    return instance_segment(instance, d);
}

const char *ccbsim_dpi_text(void *instance, const char *row)
{
    return instance_text(instance, row);
}

int ccbsim_dpi_warnings(void *instance)
{
    return instance_warnings(instance);
}
