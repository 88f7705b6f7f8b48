/* The VCD format's reader, open to the script format, which encodes itself as VCD. */
#ifndef SIM_CAPTURE_VCD_H
#define SIM_CAPTURE_VCD_H

#include "sim/capture/format.h"
#include "sim/vcd/parser.h"

enum { CHANGE_BATCH = 1024 };

/* In these masks, bit 0 is a signal's first channel. */
struct levels {
    uint64_t high, undefined;
};

/* Where a signal's changes go. */
struct tap {
    int first_channel; /* negative if it has no channels */
    bit level;         /* of a real or a lone bit */
    bool has_levels;
    struct levels levels; /* of a vector */
    uint64_t wanted;
};

struct wire_route {
    int16_t channel;
    uint8_t levels;  /* how many it can have here: two, or none if it is not declared */
    uint8_t advance; /* the size of an edge, or zero if the wire is not wanted */
};

struct vcd_reader {
    struct vcd vcd;
    struct tap *taps;
    struct vcd_change changes[CHANGE_BATCH];
    size_t next_change, change_count;
    bool has_only_wires; /* as from an analyzer: lone bits, with identifiers of one character */
    struct wire_route routes[256]; /* if so, for each identifier */
};

/* The fast way through such a file. It leaves all that it is unsure of to vcd_next(). */
size_t vcd_scan_wires(struct vcd_reader *reader, struct edge *edges, size_t room);

bool vcd_reader_open(struct capture *capture);
bool vcd_reader_restart(struct capture *capture);
size_t vcd_reader_read(struct capture *capture, struct edge *edges);
void vcd_reader_close(struct capture *capture);

#endif
