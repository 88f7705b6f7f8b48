/* The findings about what is on show: undefined data, stale data and refreshes that tear. */
#include "testbench/unit/story.h"

/* The LC75847's blocks hold D1-D108 and the control data, D109-D212, D213-D316 and D317-D420. */
static void undefined_segments(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 +100ms end"},
        {"lc75847 start +100ms end"},
        {"lc75847 INH:0 b0 b2 b3 @10ms INH:1 b0@100ms end", {"warning x1 at 10 ms: *D109-D212 *"}},
        {"lc75847 INH:0 b0-1 b1 b2 b3 @10ms INH:1", {"warning x1 at 10 ms: * D1 *"}},
        {"lc75847 INH:0 b0 b2 @10ms INH:1 INH:0 INH:1",
         {"warning x2 at 10 ms: *D109-D212 D317-D420 *"}},
        {"lc75847 INH:0 b1 @10ms INH:1", {"warning x1 at 10 ms: *control data*"}},
        {"lc75847 b1@10ms end", {"warning x1 at 10 ms: *control data*"}},
        {"lc75847 INH:0 b0 b2 +100ms end"},
        {"lc75847 SC=1 INH:0 b0 b2 @10ms INH:1 end"},
        {"lc75847 BU=1 INH:0 b0 b2 @10ms INH:1 end"},
        /* D1-D4 are not shown while S1 is a port. */
        {"lc75847 P3=1 INH:0 b0-4 b1 b2 b3 @10ms INH:1"},
        {"lc75847 P3=1 INH:0 b0-5 b1 b2 b3 @10ms INH:1", {"warning x1 at 10 ms: * D5 *"}},
        /* A first refresh without INH has 30 ms. */
        {"lc75847 b1@10ms b2 b3 b0@40ms end"},
        {"lc75847 b1@10ms b2 b3 b0@40.001ms end", {"warning x1 at 10 ms: *30.001 ms later*"}},
        {"lc75847 INH:0 @1ms INH:1 all end"},
        {"lc75847 b1@10ms b1@50ms", {"warning x1 at 10 ms: *control data*"}},
        /* It may have been sent while the analyzer recorded nothing. */
        {"lc75847 gaps +1us CE,CL,DI:x +1ms CE,CL,DI:0 b0 b2 +100ms end"},
    };
    expect_stories("undefined-shown", stories, COUNT(stories));
}

#define TWO_BLOCKS "INH:0 b0 b1 @10ms INH:1"

static void blocks_that_are_left_out(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 " TWO_BLOCKS " b0@100ms b1 end", {"note x1 at 10 ms: *D213-D420 *"}},
        {"lc75847 glass:1-212 " TWO_BLOCKS " end"},
        {"lc75847 glass:1-213 " TWO_BLOCKS, {"warning x1 at 10 ms: * D213 *"}},
        {"lc75847 glass:420-420 " TWO_BLOCKS, {"warning x1 at 10 ms: * D420 *"}},
        {"lc75847 INH:0 b3-103 " TWO_BLOCKS, {"warning x1 at 10 ms: *D213-D419 *"}},
        {"lc75897 " TWO_BLOCKS, {"note x1 at 10 ms: *D129-D512 *"}},
        {"lc75897 INH:0 b0 @10ms INH:1", {"warning x1 at 10 ms: *D1-D512 *"}},
        {"lc75878 INH:0 b0 b1 b2 b3 b5 @10ms INH:1", {"warning x1 at 10 ms: *D481-D600 *"}},
        /* The LC75823 may leave out its first bits instead. */
        {"lc75823 INH:0 b0-9 @10ms INH:1", {"note x1 at 10 ms: *D1-D9 *"}},
        {"lc75823 INH:0 b0-155 @10ms INH:1", {"note x1 at 10 ms: *D1-D155 *"}},
        {"lc75823 INH:0 b0-156 @10ms INH:1", {"warning x1 at 10 ms: *D1-D156 *"}},
        {"lc75823 INH:0 address:41 CE:1 clock:0x clocks:158 CE:0 @10ms INH:1",
         {"warning x1 * D2 *"}},
        /* Those that come in the end were late. */
        {"lc75847 b0@10ms b1 b2 b3@40ms end"},
        {"lc75847 b0@10ms b1 b2 b3@40.001ms end",
         {"warning x1 at 10 ms: *30.001 ms before D317-D420*"}},
        {"lc75847 b0@10ms b0@20ms SC=1 b0@50ms end"},
        {"lc75847 " TWO_BLOCKS " b2@20ms b3@50ms end",
         {"note x1 at 10 ms under undefined-shown: *",
          "warning x1 at 10 ms: *10 ms before D213-D420*"}},
        {"lc75847 " TWO_BLOCKS " b2@20ms b3@50.001ms", {"note x1 *", "warning x2 *"}},
        {"lc75847 " TWO_BLOCKS " b2@20ms end", {"note x2 *", "warning x1 *"}},
        /* The LC75809's b5 has only pulse widths. */
        {"lc75809 INH:0 b0 b4 @10ms INH:1 b5@100ms", {"note x1 at 10 ms: *D89-*"}},
    };
    expect_stories("undefined-shown", stories, COUNT(stories));
}

/* The LC75809's b4 has the control data, and P0-P3 count its ports. */
static void undefined_ports(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75809 P3=1 P1A=1 start end"},
        {"lc75809 P3=1 P1A=1 INH:0 b0 b4 @10ms INH:1 end",
         {"warning x1 at 10 ms: P1 is undefined*"}},
        {"lc75809 P0=1 P1=1 INH:0 b4 @10ms INH:1", {"warning x1 at 10 ms: P1-P12 is undefined*"}},
        {"lc75809 P3=1 BU=1 INH:0 b4 @10ms INH:1", {"warning x1 at 10 ms: P1 is undefined*"}},
        {"lc75809 P3=1 INH:0 b4 +100ms end"},
        {"lc75809 INH:0 b4 @10ms INH:1 end"},
        {"lc75809 INH:0 b0 @10ms INH:1 end"},
        {"lc75809 P3=1 b4@10ms b0@40ms end"},
        {"lc75809 P3=1 b4@10ms b0@40.001ms end", {"warning x1 at 10 ms: a port is undefined*"}},
        {"lc75876 P3=1 INH:0 b0-1 @10ms INH:1 end"},
        {"lc75878 INH:0 b5-1 @10ms INH:1", {"warning x1 at 10 ms: P1 is undefined*"}},
    };
    expect_stories("undefined-port", stories, COUNT(stories));
}

#define NEW_DUTY "lc75847 start duty:3 "

static void a_new_duty_needs_new_data(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {NEW_DUTY "b0@100ms end", {"note x1 at 100 ms: the duty changed to 1/3 *"}},
        {NEW_DUTY "b0@100ms b1 end", {"note x1 at 100 ms: *"}},
        {NEW_DUTY "b0@100ms b1 b2@130ms end"},
        {NEW_DUTY "b0@100ms b1 b2@130.001ms", {"note x1 at 100 ms: *"}},
        {NEW_DUTY "SC=1 b0@100ms end"},
        {"lc75847 duty:3 b1 b2 b0@100ms end"},
        {"lc75847 start DR=1 b0@100ms end"},
        /* Data may come first, up to a pause of 5 ms; the rig's first clock is 2 us into a
           transfer. */
        {NEW_DUTY "@100ms b1 b2 +4.997ms b0 end"},
        {NEW_DUTY "@100ms b1 b2 +4.998ms b0 end", {"note x1 *"}},
        {"lc75878 start duty:9 b5 end", {"note x1 *to 1/9 *"}},
        {"lc75809 start duty:3 @100ms b0 b1 b2 b3 end"},
        {"lc75809 start sheet:lc75809-simple duty:3 @100ms all end"},
    };
    expect_stories("duty-stale", stories, COUNT(stories));
}

#define RUNNING "lc75847 start "
#define SPLIT "b0@100ms b1 b2 b3@150ms "
#define DRAWN_OUT "b0@100ms b1@115ms b2@130ms b3@145ms "

/* The datasheets ask for all the display data within 30 ms. */
static void slow_refreshes(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {RUNNING "b0@100ms b1@110ms b2@120ms b3@130ms end"},
        {RUNNING "b0@100ms b1@110ms b2@120ms b3@130.001ms",
         {"warning x1 at 100 ms: a refresh is spread over 30.001 ms, more than 30 ms*"}},
        {"lc75847 " DRAWN_OUT, {"warning x1 at 100 ms: *45 ms*"}},
        {"lc75847 duty:3 b0@100ms b1@120ms b2@140ms", {"warning x1 at 100 ms: *40 ms*"}},
        {"lc75897 b0 b1@100ms b2@115ms b3@130ms b4@145ms", {"warning x1 at 100 ms: *45 ms*"}},
        /* Firmware need not use every block. */
        {"lc75847 b0@100ms b1@130ms end"},
        {"lc75847 b0@100ms b1@150ms end", {"warning x1 at 100 ms: *50 ms*"}},
        {"lc75847 b0@100ms b1@150ms b0@300ms end", {"warning x1 at 100 ms: *50 ms*"}},
        {"lc75847 b0@100ms b1@120ms b2@140ms"},
        {"lc75847 b0 b1 b2 b0@100ms b1@120ms b2@140ms", {"warning x1 at 100 ms: *40 ms*"}},
        /* Nothing tears while the display is off, and nothing is known across a gap. */
        {"lc75847 SC=1 start " DRAWN_OUT "end"},
        {"lc75847 INH:0 " DRAWN_OUT "end"},
        {RUNNING "b0@100ms b1@115ms INH:0 +10us INH:1 b2@130ms b3@145ms end"},
        {"lc75847 gaps start b0@100ms b1@115ms CE,CL,DI:x +1ms CE,CL,DI:0 b2@130ms b3@145ms end"},
    };
    expect_stories("update-span", stories, COUNT(stories));
}

/* One long pause may lie between two refreshes, so it is held back until more is known. */
static void rounds_that_may_be_no_refresh(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {RUNNING SPLIT},
        {RUNNING SPLIT "end", {"warning x1 at 100 ms: *50 ms*"}},
        {RUNNING "b0@100ms b1@108ms b2@116ms b3@146ms", {"warning x1 *"}},
        {RUNNING "b0@100ms b1@108ms b2@116ms b3@146.001ms"},
        {RUNNING "b0@100ms b1@108ms b2@115ms b3@145ms"},
        {RUNNING "repeat:7 +100ms b0 b1 b2 +50ms b3 again"},
        {RUNNING "repeat:8 +100ms b0 b1 b2 +50ms b3 again", {"warning x8 *"}},
        {RUNNING SPLIT "b0@300ms b1 b2 b3@400ms end", {"warning x2 at 100 ms: *50 ms*"}},
        {RUNNING SPLIT "@300ms all end", {"warning x1 at 100 ms: *"}},
        {RUNNING "@100ms all b0@101.5ms b1@200ms b2 b3 end", {"warning x1 at 101.5 ms: *"}},
        {RUNNING DRAWN_OUT "b0@146ms b1 b0@300ms b1 b2 b3@350ms end", {"warning x2 *"}},
        {RUNNING SPLIT "duty:3 b0@300ms", {"warning x1 at 100 ms: *"}},
        {RUNNING SPLIT "DR=1 b0@300ms"},
        {"lc75809 start " SPLIT "sheet:lc75809-simple b0@300ms", {"warning x1 at 100 ms: *"}},
        {"lc75809 start " SPLIT "CT0=1 b4@300ms"},
        /* A quick refresh shows that the round had begun in the middle of one. */
        {RUNNING "@100ms b1 b2 b3 @200ms all end"},
        {RUNNING "@100ms b2 b3 b0@200ms b1 b2 b3@230ms end"},
        {"lc75847 b0 b1 b1@100ms b0@200ms b1 end"},
        /* Firmware that sends only what has changed is believed until eight rounds are slow. */
        {RUNNING "b0@50ms " DRAWN_OUT "end"},
        {RUNNING SPLIT "b0@200ms b0@300ms end"},
        {RUNNING "b0@50ms repeat:8 +100ms b0 b1 b2 +50ms b3 again", {"warning x8 *"}},
        /* New control bits alone begin no refresh. */
        {RUNNING "DR=1 " SPLIT "end"},
        {RUNNING "DR=1 D1=1 " SPLIT "end", {"warning x1 *"}},
        {RUNNING "DR=1 b1@100ms b0 b2 b3@150ms end", {"warning x1 *"}},
    };
    expect_stories("update-span", stories, COUNT(stories));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(undefined_segments), cmocka_unit_test(blocks_that_are_left_out),
        cmocka_unit_test(undefined_ports),    cmocka_unit_test(a_new_duty_needs_new_data),
        cmocka_unit_test(slow_refreshes),     cmocka_unit_test(rounds_that_may_be_no_refresh),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
