/* One running chip: the models joined together and moved through time. */
#ifndef SIM_CHIP_CHIP_H
#define SIM_CHIP_CHIP_H

#include "models/keyscan.h"
#include "models/latches.h"
#include "models/oscillator.h"
#include "models/waveform.h"
#include "sim/chip/checks.h"
#include "sim/chip/clock_meter.h"
#include "sim/chip/diagnostics.h"

/* Slower than any clock that a datasheet allows, by a wide margin. */
#define STALL_TIME (10 * MILLISECOND)

enum outcome { LATCHED, KEYS_READ, FOR_ANOTHER_DEVICE, UNADDRESSED, EMPTY, UNKNOWN_DD };

struct transfer_event {
    const struct frame *frame;
    enum outcome outcome;
    int block; /* if LATCHED */
    bool changes_only_control;
    uint32_t keys; /* if KEYS_READ: the captured DO's answer if there is one, else the model's */
    bool keys_are_known;
};

/* Leave out what is of no interest: the chip does no work for which nobody listens. */
struct listener {
    struct listener *next;
    void *context;
    /* A transfer has ended. If it latched, the state is already the new one. */
    void (*on_transfer)(void *context, const struct transfer_event *event);
    /* The drive may have changed; comes after on_transfer. */
    void (*on_drive)(void *context, picoseconds time);
    /* The external clock has been measured for the first time, or at a new rate. */
    void (*on_clock)(void *context);
    void (*on_inputs)(void *context, const struct sample *samples, size_t count);
    /* Some watched pin may have changed. */
    void (*on_outputs)(void *context, picoseconds time, const struct outputs *outputs);
    const bool *watched; /* for each pin; NULL: all */
    /* Sets the display bits that have glass, in the present duty. False if that is not known. */
    bool (*mark_glass)(void *context, bit has_glass[MAX_DISPLAY_BITS]);
};

struct chip_setup {
    struct conditions conditions;
    picoseconds start;
    picoseconds sample_period; /* by how much a measured time may be short; zero if exact */
    unsigned wired;            /* WIRE(OSC) and WIRE(DO), if the samples carry them */
    bool x_is_gap;             /* all wires unknown means that an analyzer recorded nothing */
    bool may_start_late;       /* the real chip may have been running before the samples begin */
};

struct chip {
    struct model model;
    struct chip_setup setup;
    picoseconds now;
    uint32_t wires;
    bool started;

    struct receiver receiver;
    struct latches latches;
    struct drive drive;
    struct keyscan keys;

    /* The counters are brought up to date only when somebody looks. */
    struct oscillator oscillator;
    int64_t ticks_counted;
    struct dividers dividers;
    bool running;
    picoseconds last_external_tick;
    struct clock_meter meter;

    struct listener *listeners;
    bool inputs_heard, outputs_heard;
    bool watched[MAX_PINS];
    struct outputs outputs;
    bool outputs_stale;
    picoseconds next_event; /* of a watched pin, or NEVER */

    struct tally {
        int64_t latched, ignored, key_reads;
        int64_t reversed; /* ignored, but for this chip if the address is read backwards */
    } tally;
    struct checks checks;
    struct diagnostics diagnostics;
};

void chip_power_on(struct chip *chip, const struct model *model, const struct chip_setup *setup);

/* Before the first input only. */
void chip_change_setup(struct chip *chip, const struct chip_setup *setup);

/* From now on an external clock's ticks are the edges on OSC. */
void chip_wire_osc(struct chip *chip);

void chip_listen(struct chip *chip, struct listener *listener);
void chip_unlisten(struct chip *chip, const struct listener *listener);

/* Time must not run backwards. The first sample gives levels, not edges. */
void chip_feed(struct chip *chip, const struct sample *samples, size_t count);
void chip_press(struct chip *chip, picoseconds time, uint32_t keys);
void chip_advance(struct chip *chip, picoseconds time);

/* Reports the faults that only the end of a run can show; an unfinished transfer as `partial`. */
void chip_finish(struct chip *chip, enum severity partial);

const struct outputs *chip_outputs(struct chip *chip);

static inline int chip_display_bits(const struct chip *chip)
{
    return model_display_bits(&chip->model, chip->drive.settings.of[SET_DUTY]);
}

static inline bool chip_is_in_reset(const struct chip *chip)
{
    return chip->model.part->resets_itself &&
           chip->latches.written < chip->model.layout.block_count;
}

/* When a pin may next change by itself, or NEVER. NULL watches them all. */
picoseconds chip_next_change(struct chip *chip, const bool *watched);
picoseconds chip_next_tick(struct chip *chip);

/* Whether ticks are edges on the OSC wire, and how fast they come from there or from fosc. */
bool chip_counts_edges(const struct chip *chip);
double chip_clock_hz(const struct chip *chip);

/* False while ticks come from OSC and it has yet to be measured, so that fosc stands in. */
static inline bool chip_clock_is_known(const struct chip *chip)
{
    return !chip_counts_edges(chip) || chip->meter.hz > 0;
}

/* Where the pins stand now that the external clock has stopped, or NOT_STALLED: see waveform.h. */
int chip_stalled_at(const struct chip *chip);

/* Whose limits and tables a chip is held to. A limit that we guessed is no ground for a warning. */
static inline bool limits_are_guessed(const struct chip *chip)
{
    return chip->model.part->evidence.guesses || chip->model.part->is_draft;
}

static inline const char *limit_source(const struct chip *chip)
{
    return limits_are_guessed(chip) ? "model" : "datasheet";
}

static inline struct finding limit_finding(const struct chip *chip, const char *code,
                                           int64_t subject)
{
    return (limits_are_guessed(chip) ? note_of : warning_of)(code, subject, chip->now);
}

/* For chip_inputs.c: bracket any change to the drive, the keys or the clock. */
void chip_catch_up(struct chip *chip);
void chip_count_edge(struct chip *chip);
void chip_resume(struct chip *chip, bool was_external);

#endif
