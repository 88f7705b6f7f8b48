/* The rules of the datasheets, watched as a chip runs. They report and never interfere. */
#ifndef SIM_CHIP_CHECKS_H
#define SIM_CHIP_CHECKS_H

#include "models/layout.h"

struct chip;
struct transfer_event;

struct checks {
    /* A block that suits only another duty may be ahead of the control data that selects it. */
    struct doubt {
        bool open;
        picoseconds time;
        int64_t length;
        bit bits[MAX_TRANSFER_BITS];
    } doubts[MAX_BLOCKS];

    struct refresh {
        int lead; /* the display block that starts each round */
        unsigned in_use, in_round;
        picoseconds start;
        bool reported;
    } refresh;

    struct clock_watch {
        picoseconds first_rise, rise, fall;
        int64_t periods;
    } clock;

    struct settings judged;
    picoseconds last_own_end;
    picoseconds undefined_since; /* NEVER while nothing undefined is on show */
    bool undefined_reported;
    bool missed_traffic; /* there has been a gap, so what was never seen may yet have been sent */
    bool finished;
};

void checks_start(struct checks *checks);

void check_start(struct chip *chip);
void check_transfer(struct chip *chip, const struct transfer_event *event);
void check_wires(struct chip *chip, uint32_t before);
void check_enable(struct chip *chip);
void check_clock_edge(struct chip *chip, bool rising);

/* Shared between the files of checks. */
void check_block(struct chip *chip, const struct transfer_event *event);
void settle_doubts(struct chip *chip);
void check_conditions(struct chip *chip);
void check_settings(struct chip *chip);
void check_stalled_clock(struct chip *chip);
void check_undefined(struct chip *chip, bool at_once);

#endif
