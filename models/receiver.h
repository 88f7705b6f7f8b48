/* The CCB receiver: edges on CE, CL and DI in, frames out. It knows no part and no address. */
#ifndef MODELS_RECEIVER_H
#define MODELS_RECEIVER_H

#include "models/logic.h"

enum wire { WIRE_CE, WIRE_CL, WIRE_DI, WIRE_INH, WIRE_OSC, WIRE_DO, WIRE_COUNT };
#define WIRE(name) (1U << WIRE_##name)

/* Every wire at one moment: two bits for each, which hold a `bit`. */
struct sample {
    picoseconds time;
    uint32_t wires;
};

#define SAMPLE_MASK(wire) (3U << 2 * (wire))

static inline bit wire_level(uint32_t wires, int wire)
{
    return wires >> 2 * wire & 3;
}

static inline uint32_t with_wire(uint32_t wires, int wire, bit level)
{
    return (wires & ~SAMPLE_MASK(wire)) | (uint32_t)level << 2 * wire;
}

/* An absent INH or DO is high; the rest are low. */
#define IDLE_WIRES (1U << 2 * WIRE_INH | 1U << 2 * WIRE_DO)

const char *wire_name(int wire);

enum limit { TDS, TDH, TCP, TCS, TCH, TPHI_HIGH, TPHI_LOW, LIMIT_COUNT };

struct violation {
    int64_t count;
    picoseconds first, measured;
};

enum { ADDRESS_BITS = 8, NO_ADDRESS = -1, FRAME_CAPACITY = 1024 };

/* One pulse of CE, and the address before it. */
struct frame {
    picoseconds start; /* the first clock of the address, or CE rising if there was none */
    picoseconds end;
    int address;
    bool undefined_address;
    bool cl_high_at_start, do_low_at_start;
    int64_t length;
    bit in[FRAME_CAPACITY], out[FRAME_CAPACITY]; /* rings of DI and DO at each rising CL edge */
    struct violation violations[LIMIT_COUNT];
    picoseconds shortest_hold; /* of DI while CL is high, whatever the limit; else NEVER */
};

struct receiver {
    picoseconds limit; /* shorter than this is a violation */
    picoseconds shortest_pulse, shortest_hold;
    bool ce, cl, do_low;
    bit di;
    bool blind; /* CE, CL and DI have all become unknown, as in a gap of a capture */
    bool lost;  /* since then no frame has ended, so the next may lack its start */
    picoseconds di_change, cl_edge, cl_rise, ce_rise;
    int64_t address_clocks;
    int64_t stray_clocks; /* all those that came before the eight of an address */
    struct address_clock {
        picoseconds time;
        bit level;
    } address[ADDRESS_BITS];
    /* Stray clocks may come first, so these count only if they prove to be in the last eight. */
    struct suspect {
        int64_t clock;
        picoseconds time, measured;
    } suspects[ADDRESS_BITS][LIMIT_COUNT];
    struct frame frame;
};

/* The first levels are no edges. */
void receiver_start(struct receiver *receiver, picoseconds limit, struct sample first);

/* Applies DI, CL and CE, in that order. True if CE fell: `frame` is then complete. */
bool receiver_step(struct receiver *receiver, struct sample sample);

/* The fast way through samples in which only DI and CL move. Returns how many it took. */
size_t receiver_run(struct receiver *receiver, const struct sample *samples, size_t count,
                    uint32_t wires);

/* Copies the last bits of a frame, at most `most`, to end at `end`. Returns how many. */
int frame_tail(const struct frame *frame, bit *end, int most);

uint8_t reverse_bits(uint8_t byte);

#endif
