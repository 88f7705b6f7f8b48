/* The VCD format's reader, open to the script format, which encodes itself as VCD. */
#ifndef SIM_CAPTURE_VCD_H
#define SIM_CAPTURE_VCD_H

#include "sim/capture/format.h"
#include "sim/vcd/parser.h"

struct vcd_reader {
    struct vcd vcd;
    struct tap {
        int first_channel; /* of the signal's first bit; negative if it has no channels */
        bool wanted;
        bit level; /* of a real signal */
    } * taps;      /* for each signal */
    int32_t routes[256];
};

bool vcd_reader_open(struct capture *capture);
bool vcd_reader_restart(struct capture *capture);
size_t vcd_reader_read(struct capture *capture, struct edge *edges);
void vcd_reader_close(struct capture *capture);

#endif
