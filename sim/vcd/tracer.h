/* What a dump holds: each step of time in which a wire or a pin ends up different, and no more. */
#ifndef SIM_VCD_TRACER_H
#define SIM_VCD_TRACER_H

#include "sim/base/error.h"
#include "sim/chip/chip.h"

struct trace_options {
    picoseconds unit;
    picoseconds from; /* earlier changes count as made then */
    bool ladder;      /* steps instead of volts */
    unsigned wires;   /* a WIRE() mask */
    bool pins[MAX_PINS];
    bool is_optional[MAX_PINS]; /* an older dump of the same patterns lacks it: see selection.h */
};

/* A step of time in which something changed. */
struct step {
    int64_t number;
    uint32_t wires; /* as in a sample */
    uint32_t moved; /* within the SAMPLE_MASK of each wire that changed */
};

/* The pins that changed in a step. */
struct pin_changes {
    int count;
    uint8_t pins[MAX_PINS + 1];
    bool volts_moved; /* the levels stand for other voltages than before */
};

/* `pins` belong to the last of the steps, and may be NULL. */
struct tracer;
typedef void trace_sink(void *context, const struct tracer *tracer, const struct step *steps,
                        int count, const struct pin_changes *pins);

enum { MAX_STEPS = 256 };

struct tracer {
    struct trace_options options;
    int64_t zero; /* step 0 is this many units after time zero: VCD has no negative times */
    uint32_t wires;
    int pin_count;
    struct outputs outputs;

    trace_sink *sink;
    void *context;
    struct chip *chip; /* that it follows, if any */
    struct listener listener;
    int64_t step;
    picoseconds step_end;
    bool is_first, outputs_touched;
    uint32_t wire_mask, wires_told;
    struct outputs told;
    bool differs[LEVEL_COUNT][LEVEL_COUNT]; /* a level as told, and a level now */
    bool differs_is_stale;
    struct step steps[MAX_STEPS];
    int step_count;
};

/* The inputs that a part has; OSC only if it is wired. */
unsigned traced_wires(const struct part *part, bool has_osc);

/* Marks the pins that match any of the comma-separated patterns; all of them for NULL. */
bool choose_pins(struct trace_options *options, const struct model *model, const char *patterns,
                 struct error *error);

void tracer_start(struct tracer *tracer, const struct trace_options *options, trace_sink *sink,
                  void *context);
void tracer_inputs(void *context, const struct sample *samples, size_t count);
void tracer_follow(struct tracer *tracer, struct chip *chip);

/* Ends with a step at `end`, even one without changes, and stops following. */
void tracer_finish(struct tracer *tracer, picoseconds end);

static inline picoseconds tracer_time(const struct tracer *tracer, int64_t step)
{
    return (step + tracer->zero) * tracer->options.unit;
}

/* A level in a ladder dump: its step, 7 for a high logic output, or -1 if undefined. */
int ladder_step(pin_level level);

#endif
