/* An analyzer's VCD, whose changes are all as short as "1!", straight into edges. */
#include "sim/capture/vcd.h"

size_t vcd_scan_wires(struct vcd *vcd, const int32_t routes[256], struct edge *restrict edges,
                      size_t room)
{
    if (vcd->scanner == SCAN_PLAIN || vcd->comment_line)
        return 0;
    struct stamp_shape shape = vcd->stamp;
    picoseconds time = vcd->time;
    int64_t line = vcd->text.line;
    char *at = vcd->text.at;
    size_t made = 0;

    /* The zeros after the text match nothing here, so the loop needs no test for its end. */
    while (made < room) {
        if (at[0] == '#') {
            char after = at[shape.length];
            picoseconds next = 0;
            if (!read_stamp(&shape, at, &next) || !ends_word(after)) {
                if (!learn_stamp(&vcd->stamp, at, vcd->unit, vcd->zero))
                    break;
                shape = vcd->stamp;
                continue;
            }
            if (next < time)
                break;
            time = next;
            line += after == '\n';
            at += shape.length + 1;
        }
        if ((at[0] | 1) == '1' && ends_word(at[2])) {
            int32_t route = routes[(unsigned char)at[1]];
            if (route == ROUTE_UNSURE)
                break;
            edges[made] = (struct edge){time, route, at[0] & 1};
            made += route != ROUTE_DROP;
            line += at[2] == '\n';
            at += 3;
        } else if (ends_word(at[0])) {
            line += *at++ == '\n';
        } else if (at[0] != '#') {
            break;
        }
    }
    vcd->time = time;
    vcd->text.line = line;
    vcd->text.at = at;
    return made;
}
