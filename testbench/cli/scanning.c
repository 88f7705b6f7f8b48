/* The fast readers against the plain ones, on every file named on the command line. */
#include "sim/capture/vcd.h"

#include <stdio.h>
#include <string.h>

enum { FAST, PLAIN, SIDES };

static bool same_edges(struct capture captures[SIDES], long *total)
{
    size_t have[SIDES] = {0, 0};
    size_t used[SIDES] = {0, 0};
    for (;; ++*total) {
        for (int side = 0; side < SIDES; side++) {
            if (used[side] == have[side]) {
                have[side] = capture_read(&captures[side]);
                used[side] = 0;
            }
        }
        if (!have[FAST] || !have[PLAIN])
            return have[FAST] == have[PLAIN] && captures[FAST].end == captures[PLAIN].end &&
                   strcmp(captures[FAST].cut_short, captures[PLAIN].cut_short) == 0;
        struct edge a = captures[FAST].edges[used[FAST]++];
        struct edge b = captures[PLAIN].edges[used[PLAIN]++];
        if (a.time != b.time || a.channel != b.channel || a.level != b.level)
            return false;
    }
}

/* Every `stride`th channel of a VCD is wanted. */
static bool agree(const char *path, enum vcd_scanner scanner, int stride, long *total,
                  struct error errors[SIDES])
{
    struct capture captures[SIDES];
    bool opened = true;
    for (int side = 0; side < SIDES; side++) {
        struct capture *capture = &captures[side];
        errors[side] = (struct error){""};
        opened &= capture_open(capture, input_open(path, &errors[side]),
                               &(struct capture_options){.portable = side == PLAIN});
        if (!opened || capture->format != &vcd_format)
            continue;
        if (side == FAST)
            ((struct vcd_reader *)capture->reader)->vcd.scanner = scanner;
        for (int i = 0; i < capture->channel_count; i++)
            capture->channels[i].wanted = i % stride == stride / 2;
        /* A second pass goes another way than the first. */
        while (stride > 1 && capture_read(capture))
            continue;
        capture_restart(capture, true);
    }
    *total = 0;
    bool same = opened && same_edges(captures, total);
    capture_close(&captures[FAST]);
    capture_close(&captures[PLAIN]);
    return same && strcmp(errors[FAST].text, errors[PLAIN].text) == 0;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        struct error errors[SIDES];
        long total = 0;
        bool same = agree(argv[i], SCAN_FASTEST, 7, &total, errors) &&
                    agree(argv[i], SCAN_FASTEST, 401, &total, errors) &&
                    agree(argv[i], SCAN_WORD_WIDE, 1, &total, errors) &&
                    agree(argv[i], SCAN_FASTEST, 1, &total, errors);
        printf("%s %ld\n%s\n%s\n", same ? "same" : "different", total, errors[FAST].text,
               errors[PLAIN].text);
    }
    return 0;
}
