/* The module's ports as the HDL packs them: words of 32 bits, the lowest-numbered pin lowest. */
#ifndef FRONTENDS_HDL_PINS_H
#define FRONTENDS_HDL_PINS_H

#include "sim/chip/chip.h"

/* The widths of COM, S and P in ccbsim_lcd.sv. */
enum { COMMON_PORTS = 10, SEGMENT_PORTS = 129, LOGIC_PORTS = 12 };
enum { COMMON_WORDS = COMMON_PORTS / 2, SEGMENT_WORDS = (SEGMENT_PORTS + 1) / 2 };

/* The most that their 16 bits of millivolts can carry. */
enum { MAX_PORT_VOLTS = 65 };

/* A mask of these says which outputs the design reads. */
enum { COMMON_GROUP = 1, SEGMENT_GROUP = 2, PORT_GROUP = 4, KEY_GROUP = 8 /* KS and DO */ };

/* Four-state bits, as both DPI and VPI hold them: where `unknown` is set, 0 is Z and 1 is X. */
struct logic_word {
    uint32_t value, unknown;
};

struct input_pins {
    uint32_t wires; /* as in a sample */
    uint32_t keys;
};

struct output_pins {
    uint32_t commons[COMMON_WORDS], segments[SEGMENT_WORDS]; /* 16 bits of millivolts each */
    struct logic_word logic;                                 /* P1 to P12, DO, then KS1 to KS6 */
};

/* From CE, CL, DI, INH, OSC, then KD1 to KD30. An unknown key is up. */
struct input_pins unpack_inputs(const struct logic_word words[2]);

void pack_outputs(struct output_pins *pins, struct chip *chip);

unsigned groups_of(const struct pin *pin);

#endif
