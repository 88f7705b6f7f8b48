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
};

/* What has changed in one step. */
struct changes {
    int64_t step;
    unsigned wires; /* a WIRE() mask */
    int pin_count;
    uint8_t pins[MAX_PINS + 1];
    bool volts_moved; /* the levels stand for other voltages than before */
};

struct tracer;
typedef void trace_sink(void *context, const struct tracer *tracer, const struct changes *changes);

struct tracer {
    struct trace_options options;
    int64_t zero; /* step 0 is this many units after time zero: VCD has no negative times */
    uint32_t wires;
    struct outputs outputs;

    trace_sink *sink;
    void *context;
    struct listener listener;
    int64_t step;
    picoseconds step_end;
    bool is_first, outputs_touched;
    uint32_t wires_told;
    struct outputs told;
};

/* The inputs that a part has; OSC only if it is wired. */
unsigned traced_wires(const struct part *part, bool has_osc);

/* Marks the pins that match any of the comma-separated patterns; all of them for NULL. */
bool choose_pins(bool pins[MAX_PINS], const struct model *model, const char *patterns,
                 struct error *error);

void tracer_start(struct tracer *tracer, const struct trace_options *options, trace_sink *sink,
                  void *context);
void tracer_inputs(void *tracer, struct sample sample);
void tracer_follow(struct tracer *tracer, struct chip *chip);

/* Ends with a step at `end`, even one without changes. */
void tracer_finish(struct tracer *tracer, picoseconds end);

static inline picoseconds tracer_time(const struct tracer *tracer, int64_t step)
{
    return (step + tracer->zero) * tracer->options.unit;
}

/* A level in a ladder dump: its step, 7 for a high logic output, or -1 if undefined. */
int ladder_step(pin_level level);

#endif
