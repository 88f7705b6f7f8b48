/* An analyzer's VCD, whose changes are all as short as "1!", straight into edges. */
#include "sim/capture/vcd.h"

/* Stops at a timestamp of another shape. The zeros after the text match nothing here. */
INLINE struct edge *scan_alike(stamp_reader *read, struct vcd_reader *reader,
                               struct edge *restrict out, const struct edge *full)
{
    const struct stamp_shape shape = reader->vcd.stamp;
    picoseconds time = reader->vcd.time;
    const char *at = reader->vcd.text.at;
    while (out < full) {
        if (at[0] == '#') {
            picoseconds next = 0;
            if (RARELY(!read(&shape, at, &next) || !ends_word(at[shape.length]) || next < time))
                break;
            time = next;
            at += shape.length + 1;
        }
        const struct wire_route *route = &reader->routes[(unsigned char)at[1]];
        bit level = (bit)(at[0] - '0');
        if (RARELY(level >= route->levels || !ends_word(at[2]))) {
            if (!ends_word(at[0]) && at[0] != '#')
                break;
            at += at[0] != '#';
            continue;
        }
        *out = (struct edge){time, route->channel, level};
        out = (struct edge *)((char *)out + route->advance);
        at += 3;
    }
    reader->vcd.time = time;
    text_pass(&reader->vcd.text, (size_t)(at - reader->vcd.text.at));
    return out;
}

INLINE size_t scan_with(stamp_reader *read, struct vcd_reader *reader, struct edge *edges,
                        size_t room)
{
    struct vcd *vcd = &reader->vcd;
    struct edge *out = scan_alike(read, reader, edges, edges + room);
    for (const char *stuck = NULL; out < edges + room && vcd->text.at != stuck;) {
        stuck = vcd->text.at;
        if (*stuck == '#' && learn_stamp(&vcd->stamp, stuck, vcd->unit, vcd->zero))
            out = scan_alike(read, reader, out, edges + room);
    }
    return (size_t)(out - edges);
}

#ifdef AVX2
AVX2 static size_t scan_avx2(struct vcd_reader *reader, struct edge *edges, size_t room)
{
    return scan_with(read_stamp_avx2, reader, edges, room);
}
#endif

size_t vcd_scan_wires(struct vcd_reader *reader, struct edge *edges, size_t room)
{
    const struct vcd *vcd = &reader->vcd;
    if (!vcd_may_scan(vcd))
        return 0;
#ifdef AVX2
    if (vcd->scanner == SCAN_FASTEST && has_avx2())
        return scan_avx2(reader, edges, room);
#endif
    return scan_with(read_stamp, reader, edges, room);
}
