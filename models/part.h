/* A part as its datasheet describes it. Each file in models/parts fills in one of these. */
#ifndef MODELS_PART_H
#define MODELS_PART_H

#include "models/settings.h"

enum { ANY_DUTY = 0 };

struct transfer_spec {
    int duty;
    const char *bits; /* wire order, after the address; the bits after '|' are DD */
    enum mode mode;
};

#define TRANSFERS(...) ((const struct transfer_spec[]){__VA_ARGS__, {0, NULL}})
#define TABLES(...) ((const struct table[]){__VA_ARGS__, {0, NULL}})

struct range {
    double min, typical, max;
};

/* In ticks: how long each key scan line is high, and when the two passes end in a request. */
struct scan_timing {
    int line, request;
};

struct supplies {
    struct range vdd;
    struct range vlcd;            /* all zero: the glass runs from VDD */
    double vlcd_min_for_contrast; /* the contrast circuit needs headroom */
    double drive_min;             /* from the foot of the ladder to its top */
    double vlcd4_max;             /* zero: the ladder stands on ground */
    bool ports_on_vdd;
    bool vdd_goes_first; /* it must rise before VLCD, and fall after it */
};

/* Of CE, CL, DI and INH. A threshold is its volts plus its share of VDD. */
struct input_levels {
    double high_share, high_volts, low_share, low_volts;
    double max, absolute_max;
    double clock_high_share, clock_low_share; /* of an external clock; zero if unknown */
};

/* What stands between the supply and the glass. Zero or NULL: we do not have that figure. */
struct output_stage {
    double level_error; /* the most volts, at 20 uA on a segment pin and 100 uA on a common */
    double ladder_step; /* ohms, which we infer from the supply currents */
    const char *top;    /* the pin at the top of the ladder */
    const char *taps;   /* from the top down, in the notation */
    double tap_farads;  /* the least on each */
    bool takes_resistors;
    struct range resistors; /* across each step, for a large panel */
};

/* With the outputs open, in microamperes. */
struct supply_current {
    const char *condition;
    int typical, max;
};

#define CURRENTS(...) ((const struct supply_current[]){__VA_ARGS__, {NULL, 0, 0}})

struct package {
    const char *name;
    const char *pins; /* from pin 1 on, in the notation */
};

struct rc_oscillator {
    double ohms, farads;         /* recommended; zero if they are on the chip */
    double tolerance;            /* of fosc with those; zero if the datasheet gives none */
    struct range allowed_farads; /* likewise */
};

/* How far each side of a model can be trusted: a grade from docs/chips.md, then the source. */
struct evidence {
    const char *transfers, *control, *waveforms;
    const char *guesses; /* on a part known only from drivers: what every run must own up to */
};

struct part {
    const char *name;
    const char *aliases; /* in the notation */
    const char *summary;
    struct evidence evidence;
    bool is_draft; /* see draft.h */

    const char *pins;       /* the outputs, in the notation */
    int first_optional_pin; /* segment pins from this one up obey SET_OPTIONAL_PINS */
    bool commons_descend;   /* a pin's first D bit belongs to the last common */
    bool resets_itself;     /* held in reset until every block has arrived, in place of INH */
    bool has_inh_too;

    uint8_t address;
    uint8_t key_address; /* zero: no key scan */
    struct scan_timing key_scan;
    bool takes_short_transfers;
    bool needs_every_block; /* else the last ones may be left out, if no glass uses them */
    bool layout_is_provisional;
    const struct transfer_spec *transfers;

    const struct table *tables;
    void (*adjust)(struct settings *settings); /* what no table can say */

    picoseconds bus_limit; /* a datasheet gives one figure for tds, tdh, tcp, tcs, tch and tphi */
    struct input_levels inputs;
    struct range fosc;
    struct rc_oscillator rc; /* all zero: unknown */
    struct range external_clock;
    double slow_clock_typical;
    struct supplies supplies;
    const struct supply_current *currents; /* NULL if they have not been entered */
    struct output_stage output_stage;
    struct package package; /* all NULL if it has not been entered */
};

static inline bool part_has_inh(const struct part *part)
{
    return !part->resets_itself || part->has_inh_too;
}

/* NULL past the last. */
const struct part *part_at(int index);

/* By name or alias, in any case and with any package suffix. NULL if there is none. */
const struct part *part_find(const char *name);

#endif
