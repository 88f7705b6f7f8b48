/*
 * What befalls a chip on the rig, told in one line, so that a table can hold many such cases.
 *
 *   +10us  @30ms          wait that long, or until then
 *   INH:0  CE,CL,DI:x     set wires; as the first thing to happen, this gives the starting levels
 *   DT=1  D5-9=1          set bits for the transfers that follow
 *   b0  all  start        send the sheet's first transfer; all of them; all with INH low
 *   b0-8  b0<8  b0+3      the same without its first or its last 8 bits, or after 3 more zeros
 *   b0^53  b0@30ms        with bit 53 inverted; timed so that CE falls at 30 ms
 *   send:85:0101  address:85  clock:0101  clocks:32  read:32
 *   osc:100:1us:2us       100 periods on OSC, high and then low for those times
 *   key:7  repeat:8 ... again  end
 *   half:100ns  duty:3  sheet:lc75809-simple                       change the rig
 *   vdd:3.3  vlcd:4  vlcd4:1  fosc:38000  sampled:60ns  gaps       set the chip up
 *   ignore:tds,tdh  glass:1-108                                    as --ignore and a panel do
 */
#ifndef TESTBENCH_UNIT_STORY_H
#define TESTBENCH_UNIT_STORY_H

#include "sim/chip/chip.h"
#include "testbench/unit/rig.h"

/* Opens the rig for the part that is the first word, and plays the rest. */
struct chip *story_play(const char *steps);

/* Plays more on the same chip. */
void story_go_on(const char *steps);

struct story {
    const char *steps;
    /* A shell pattern for each finding in turn: "warning x2 at 10 ms: the message". */
    const char *findings[4];
};

/* Only the findings with these codes, which have spaces between them, are looked at. */
void expect_stories(const char *codes, const struct story *stories, int count);

/* Against a shell pattern. */
#define assert_text(actual, pattern) check_text(actual, pattern, __FILE__, __LINE__)
void check_text(const char *actual, const char *pattern, const char *file, int line);

#endif
