/*
 * Firmware that runs on a simulated AVR. The search reads its pins as channels, with nothing on the
 * bus to answer. The run proper goes through circuit.h, which joins the MCU to the chip.
 */
#ifndef SIM_FIRMWARE_FIRMWARE_H
#define SIM_FIRMWARE_FIRMWARE_H

#include "sim/firmware/core.h"
#include "sim/firmware/serial_log.h"
#include "sim/firmware/stimuli.h"
#include "sim/source/source.h"

#define USUAL_FIRMWARE_TIME (10 * SECOND)

/* What the core has done. It is kept while it is short, so that each pass need not run it again. */
struct tape {
    struct edge *edges; /* the serial output too, on channel -1 */
    size_t count, room, next;
    bool is_whole; /* it goes back to power-on */
};

enum { MOST_REMARKS = 1024 };

struct remark {
    enum mcu_remark kind;
    int detail;
    picoseconds time;
};

/* One run from power-on. */
struct firmware_run {
    struct core *core;
    struct mcu_description description;
    struct mcu_status status;
    picoseconds now;     /* the core's time */
    picoseconds reached; /* every edge up to here has been handed over */
    struct tape tape;
    int next_stimulus;
    int remark_count;
    int millivolts[MCU_ANALOG_INPUTS];
    int64_t edge_counts[MCU_PINS];

    struct pin_set listened; /* every input that it has tested, or had an interrupt on */
    picoseconds tested_at[MCU_PINS], converted_at[MCU_ANALOG_INPUTS]; /* last; zero if never */
    bool is_branch;
    bool is_meddled_with; /* beyond what the options ask for */
    bool is_prodded;      /* because it was silent */
};

struct firmware {
    struct capture *capture;
    struct image image;
    struct line left_out; /* the settings of a project that its build did not follow */
    struct mcu_setup setup;
    picoseconds period; /* of the clock, if that is a whole number; else zero */
    struct stimuli stimuli;
    int channel_of[MCU_PINS], pin_of[MCU_PINS];
    picoseconds until; /* NEVER: for as long as it is read */

    bool runs_usual_time;
    struct firmware_run run;
    struct serial_log serial;
    struct remark remarks[MOST_REMARKS]; /* the run has their count, so a branch leaves none */
    struct mcu_event events[MCU_MOST_EVENTS];

    picoseconds pass_end; /* as a capture */
    bool is_last_pass, pass_has_begun;
    bit first_channel_level;
    struct line silence; /* what it seemed to wait for, if a search saw it send nothing */
};

/* Loads it, and opens its pins as a capture, which takes over the input. Close both in any case. */
bool firmware_open(struct firmware *firmware, struct capture *capture, struct input input,
                   const struct source_options *options);
void firmware_close(struct firmware *firmware);

/* Makes the pins that capture's channels. */
bool firmware_offer_pins(struct firmware *firmware, enum image_kind kind);

/* How much of the run a search for the wires or the part may see. */
picoseconds firmware_search_time(const struct firmware *firmware);

/* Back to time zero. `afresh`: not from the tape, because the run will now go differently. */
bool firmware_restart(struct firmware *firmware, bool afresh);

/* The same for the run proper, which uses the tape only if the searches left it as it should be. */
bool firmware_begin(struct firmware *firmware, bool afresh);

/* How far it is run at a time: short enough to notice soon what it listens to, unless it sleeps. */
static inline picoseconds firmware_stride(const struct firmware *firmware)
{
    return firmware->run.status.activity == MCU_RUNNING ? 20 * MILLISECOND : SECOND / 2;
}

/* Runs a little, and puts up to EDGE_BATCH edges, none after `limit`, in the capture's `edges`. */
size_t firmware_step(struct firmware *firmware, picoseconds limit);

/* Whether it has crashed, and all that it did before has been handed over. */
bool firmware_has_crashed(const struct firmware *firmware);

/* What follows a branch is undone by its return. The tape must have been played to its end. */
void firmware_branch(struct firmware *firmware, struct firmware_run *saved);
void firmware_return(struct firmware *firmware, const struct firmware_run *saved);

/* Drives every input that the firmware listens to, to see what it does then. */
void firmware_prod(struct firmware *firmware, bit level);

/* These take effect at the core's present time. */
void firmware_drive(struct firmware *firmware, int pin, bit level);
void firmware_set_analog(struct firmware *firmware, int input, int millivolts);
void firmware_send(struct firmware *firmware, const char *text);

picoseconds cycle_time(const struct firmware *firmware, int64_t cycle);

/* In words.c. */

void describe_crash(struct line *line, const struct firmware *firmware);
/* The latest remark that could be why nothing is sent, or NULL. */
const struct remark *find_hindrance(const struct firmware *firmware);
void describe_waiting(struct line *line, const struct firmware *firmware);

/* In remarks.c. */

/* The first of a kind, with that detail unless it is ANY_DETAIL. NULL if there is none. */
const struct remark *find_remark(const struct firmware *firmware, enum mcu_remark kind, int detail);
enum { ANY_DETAIL = -1 };

void describe_remark(struct line *line, const struct firmware *firmware,
                     const struct remark *remark);

/* Tells of all that is not about the wires. */
void report_remarks(const struct firmware *firmware, struct diagnostics *diagnostics);

/* In unused.c: tells of the inputs that the user gave, and the firmware did not take. */
void report_unused(const struct firmware *firmware, struct diagnostics *diagnostics);

/* In rtc_option.c. */
bool parse_rtc(const char *text, struct rtc_setup *rtc, struct error *error);

#endif
