/* A count of what some transfers are, and of how each part would take them. It judges none. */
#ifndef SIM_BUS_CENSUS_H
#define SIM_BUS_CENSUS_H

#include "models/model.h"
#include "models/receiver.h"
#include "sim/bus/blocks.h"

enum { MAX_MODELS = 32 };

/* The parts that traffic could be for. A model is built when its address is first seen. */
struct catalogue {
    int count;
    struct known_part {
        const struct part *part;
        int address;
        struct model *model;
    } parts[MAX_MODELS];
    bool has_address[UINT8_MAX + 1];
};

/* `own`, if not NULL, has a user's layout, and takes the place of the parts at its address. */
void catalogue_open(struct catalogue *catalogue, const struct model *own);
void catalogue_close(struct catalogue *catalogue);

/* What comes before an address. */
enum approach {
    CLEAN,   /* a pause and no other clock, or one, as real hardware may send */
    SET_OFF, /* other clocks too, as on a shared bus, but a pause on either side of it */
    RUN_ON,  /* clocks with no pause to mark the address */
    APPROACH_COUNT
};

struct sighting {
    int address, length;
    enum approach approach;
    int restless; /* moves of DI that a data wire would not make */
    picoseconds start, last_clock, end;
    picoseconds period;          /* of CL over the address; if zero, nothing was measured */
    picoseconds clock_width;     /* its shorter phase */
    picoseconds shortest_bit;    /* pulse of DI that a clock took */
    int glitches[WIRE_DI + 1];   /* that were dropped from it, and could have done harm */
    bool has_lost_a_byte;        /* as many pulses were dropped in a row, so those were clocks */
    bit bits[MAX_TRANSFER_BITS]; /* the last of the data ends here */
};

/* How a part would take a transfer to its address. */
enum fit {
    FITS,
    FITS_BUT_FOR_ZEROS,  /* there are ones where it fixes zeros */
    FITS_BUT_FOR_A_BYTE, /* it is right with a byte more or less at its start, or less at its end */
    IS_A_BYTE_OUT,       /* and nothing else can be checked */
    NEARLY_FITS,         /* the length is out by less than that, or a DD that we guessed is */
    IS_A_TAIL,           /* short, as this part allows */
    READS_KEYS,
    HAS_FOREIGN_DD, /* the length is right, and yet it is no block of this part's */
    FITS_NOT,
    FIT_COUNT
};

/* A pause of so many clocks sets what is beyond it apart from a transfer. */
enum { CLOCKS_OF_SURROUNDINGS = 32 };

enum { MAX_KINDS = 48, MAX_TRAILERS = 1024 };

struct census {
    struct catalogue *catalogue;
    int transfers;
    int unaddressed; /* pulses of CE that are no transfer at all */
    int scraps;      /* and those with a few odd bits, after other clocks */
    int set_apart;   /* of both, those that a long pause divides from every transfer */
    struct noise_run {
        int count;
        picoseconds end;
        picoseconds reach; /* of the transfer before it */
    } noise;               /* since the last transfer, and so far apart from it */
    int64_t restless;
    picoseconds first_start, first_end;
    int sizable, whole; /* transfers of two bytes or more, and those of them in whole bytes */
    int exact, fitting; /* those that suit some part; and with those that do but for a byte */
    enum fit best_fit;  /* of any transfer to any part */
    picoseconds fit_start, fit_end; /* the clocks of the first that fits exactly, or else best */
    uint64_t digest;                /* of the first transfers' bits */

    picoseconds shortest_period, widest_clock, shortest_bit;
    int64_t glitches[WIRE_DI + 1]; /* in transfers that are whole without them */
    bool has_lost_a_byte;
    picoseconds first_glitch; /* the start of its transfer */

    int kind_count, unlisted;
    struct kind {
        int address, length;
        int count, clean;
        picoseconds first_start;
    } kinds[MAX_KINDS];

    int trailer_count;
    struct trailer trailers[MAX_TRAILERS];

    /* For each part in the catalogue. */
    struct tally_of_fits {
        int of[FIT_COUNT];
        int by_approach[FIT_COUNT][APPROACH_COUNT];
        int fitting[MAX_BLOCKS][APPROACH_COUNT];
        unsigned blocks_sent;    /* with the right length, whatever their zeros */
        unsigned blocks_slipped; /* those that fit but for a byte */
        int excess;              /* in bits, of the last transfer that was a byte out */
    } fits[MAX_MODELS];
};

void census_start(struct census *census, struct catalogue *catalogue);
void census_add(struct census *census, const struct sighting *sighting);
void census_add_frame(struct census *census, const struct frame *frame);

int census_count_at(const struct census *census, int address);
bool census_has_kind(const struct census *census, int address, int64_t length);

static inline struct blocks census_blocks(const struct census *census, int address)
{
    return find_blocks(census->trailers, census->trailer_count, address, 0);
}

#endif
