/* The rules of the datasheets, watched as a chip runs. They report and never interfere. */
#ifndef SIM_CHIP_CHECKS_H
#define SIM_CHIP_CHECKS_H

#include "models/layout.h"
#include "models/pinout.h"
#include "models/receiver.h"

#define INH_LIMIT (10 * MICROSECOND)

/* tdc and tdr, with 4.7 kohm and 10 pF on DO. */
#define DATA_OUT_DELAY (1500 * NANOSECOND)

struct chip;
struct transfer_event;

/* The datasheets' limit for sending all the display data. */
#define REFRESH_LIMIT (30 * MILLISECOND)

/* The share of its period for which an external clock may be high. */
#define LEAST_CLOCK_DUTY 0.3
#define MOST_CLOCK_DUTY 0.7

/* A fault that a refresh cannot help having for as long as it takes. */
struct lapse {
    bool is_open, is_reported;
    picoseconds since;
};

struct checks {
    /* A block that suits only another duty may be ahead of the control data that selects it. */
    struct doubt {
        bool open;
        bool precedes_control; /* it came before any duty was known */
        picoseconds time;
        int64_t length;
        bit bits[MAX_TRANSFER_BITS];
    } doubts[MAX_BLOCKS];

    /* Each mask has a bit for a block of display data. */
    struct refresh {
        unsigned in_use;
        bool has_repeated;  /* so `in_use` is all that this firmware uses */
        bool is_selective;  /* it has been seen to send only some of them */
        unsigned in_round;  /* the blocks of what may be one refresh */
        unsigned unclaimed; /* those sent since the last quick refresh */
        picoseconds sent[MAX_BLOCKS];
        picoseconds start, end, longest_pause; /* of the round */
        struct slow_rounds {
            int count;
            picoseconds first, span, end;
        } slow; /* not yet reported, as what follows may explain them */
    } refresh;

    struct lapse undefined, unsent, undefined_ports, stale;
    bit noisy_bits[MAX_DISPLAY_BITS], noisy_ports[MAX_PORTS]; /* undefined at the last check */
    int first_unsent, last_unsent;                            /* D numbers */
    int blocks_written;
    unsigned stale_blocks;   /* laid out for an earlier duty */
    picoseconds burst_start; /* the first transfer since the bus was quiet */

    picoseconds osc_rise, osc_fall;
    bool used_external_clock;
    picoseconds last_shift, shortest_shift; /* of a key read */

    bit other_addresses[UINT8_MAX + 1];
    struct settings judged;
    picoseconds last_own_end;
    picoseconds gap_end; /* of the last gap in the capture; NEVER while in one */
    bool missed_traffic; /* there has been a gap, so what was never seen may yet have been sent */
    bool was_addressed;
    bool began_with_ce_high;
    bool layout_in_doubt;
    bool finished;
};

void checks_start(struct checks *checks);

/* The moments at which a chip calls its checks. */
void check_start(struct chip *chip);
void check_transfer(struct chip *chip, const struct transfer_event *event);
void check_wires(struct chip *chip, uint32_t before);
void check_enable(struct chip *chip);
void check_key_shift(struct chip *chip);
void check_clock_edge(struct chip *chip, bool rising);
void check_clock_rate(struct chip *chip, bool is_new);
void check_stalled_clock(struct chip *chip); /* as ticks from OSC go on, or cease to be needed */
void check_shown(struct chip *chip, bool at_once); /* after the listeners have the new drive */

/* The two levels of a wire in an analog capture. */
struct measured_levels {
    bool is_known;
    double low, high;
};

/* Unless the user gave VDD, what depends on it is only a note. */
void check_input_levels(struct chip *chip, const struct measured_levels wires[WIRE_COUNT],
                        bool vdd_was_given);

/* Shared between the files of checks. */
void check_timing(struct chip *chip, const struct frame *frame);
void check_key_read(struct chip *chip, const struct transfer_event *event);
void check_block(struct chip *chip, const struct transfer_event *event);
void settle_doubts(struct chip *chip);
void check_refresh(struct chip *chip, const struct transfer_event *event);
void settle_refresh(struct chip *chip);
void note_duty_change(struct chip *chip);
void check_conditions(struct chip *chip);
void check_settings(struct chip *chip);
void check_fosc(struct chip *chip);
void check_clock_source(struct chip *chip);
void own_up_to_guesses(struct chip *chip);
bool blames_provisional_layout(struct chip *chip, const struct transfer_event *event);

#endif
