/* The word-wide readers against the portable ones, on every file named on the command line. */
#include "sim/capture/capture.h"

#include <stdio.h>

static bool same_edges(struct capture *fast, struct capture *portable, long *total)
{
    size_t have[2] = {0, 0};
    size_t used[2] = {0, 0};
    for (struct capture *sides[] = {fast, portable};; ++*total) {
        for (int side = 0; side < 2; side++) {
            if (used[side] == have[side]) {
                have[side] = capture_read(sides[side]);
                used[side] = 0;
            }
        }
        if (!have[0] || !have[1])
            return have[0] == have[1] && fast->end == portable->end;
        struct edge a = fast->edges[used[0]++];
        struct edge b = portable->edges[used[1]++];
        if (a.time != b.time || a.channel != b.channel || a.level != b.level)
            return false;
    }
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        struct error errors[2] = {{""}, {""}};
        struct capture captures[2];
        long total = 0;
        bool opened = true;
        for (int side = 0; side < 2; side++)
            opened &= capture_open(&captures[side], argv[i],
                                   &(struct capture_options){.portable = side}, &errors[side]);
        bool same = opened && same_edges(&captures[0], &captures[1], &total);
        printf("%s %ld\n%s\n%s\n", same ? "same" : "different", total, errors[0].text,
               errors[1].text);
        capture_close(&captures[0]);
        capture_close(&captures[1]);
    }
    return 0;
}
