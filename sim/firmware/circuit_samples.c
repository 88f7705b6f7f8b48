/* From the MCU's edges to samples of the bus. */
#include "sim/firmware/circuit.h"

size_t circuit_samples(const struct circuit *circuit, uint32_t *wires, size_t edge_count,
                       struct sample samples[EDGE_BATCH])
{
    const struct edge *edges = circuit->firmware->capture->edges;
    size_t count = 0;
    for (size_t i = 0; i < edge_count; i++) {
        int wire = circuit->wire_of[edges[i].channel];
        if (wire == WIRE_COUNT)
            continue;
        *wires = with_wire(*wires, wire, edges[i].level ^ circuit->inverts[wire]);
        count -= count > 0 && samples[count - 1].time == edges[i].time;
        samples[count++] = (struct sample){edges[i].time, *wires};
    }
    return count;
}
