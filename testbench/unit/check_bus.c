/* The findings about the bus: who is addressed, unknown levels, timing and key reads. */
#include "testbench/unit/story.h"

static void unknown_levels(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 start end"},
        {"lc75847 send:85:x00", {"warning x1 at 26 us: DI is X or Z at a rising CL edge*"}},
        {"lc75847 clock:1010000x @1ms CE:1 +1us CE:0", {"warning x1 at 2 us: *during an address*"}},
        {"lc75847 send:85:00x send:85:00", {"warning x1 *"}},
        {"lc75847 +1us DI:x end"},
        {"lc75847 +1us CL:x +1us DI:1 +1us INH:0",
         {"warning x1 at 1 us: CL is X or Z, so it is taken to keep its last level*"}},
        {"lc75847 +1us CE:x +1us INH:x end",
         {"warning x2 at 1 us: CE is*",
          "warning x2 at 2 us: INH is X or Z, so every output is undefined*"}},
        {"lc75854 +1us INH:x end"},
        {"lc75897 start OSC:x end"},
        {"lc75897 OC=1 start OSC:x", {"warning x1 *: OSC is X or Z*"}},
        /* Before a simulation's reset they are normal, unless they last. */
        {"lc75847 CE,CL,DI:x +1us CE,CL,DI:0 start end"},
        {"lc75847 CL:x +1us end", {"warning x1 at 1 us: CL is*"}},
        /* An analyzer marks a gap with them. */
        {"lc75847 gaps +1us CE,CL,DI:x +1us end"},
        {"lc75847 gaps +1us CE,CL:x", {"warning x1 *: CE is*", "warning x1 *: CL is*"}},
        {"lc75847 +1us CE,CL,DI:x", {"warning x1 *: CE is*", "warning x1 *: CL is*"}},
    };
    expect_stories("unknown-input", stories, COUNT(stories));
}

static void pulses_that_carry_nothing(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 +1us CE:1 clocks:7 CE:0 end"},
        {"lc75847 +1us CE:1 clocks:8 CE:0", {"note x1 at 1 us: *fewer than 8 address clocks*"}},
        {"lc75847 b0 clocks:7 @1ms CE:1 +1us CE:0", {"note x1 at 1 ms: *fewer than 8*"}},
        {"lc75847 send:85:", {"note x1 at 2 us: *no data clock*"}},
        {"lc75847 CE:1 clocks:8 CE:0", {"note x1 at 0 s: CE is already high at the start*"}},
        {"lc75847 CE:1 +1us CE:0 +1us CE:1 clocks:8 CE:0", {"note x1 at 2 us: *fewer than 8*"}},
        {"lc75847 address:85 CE:1 end"},
        {"lc75847 address:85 CE:1 clocks:1 end", {"note x1 at 2 us: the run ends 1 bit into*"}},
        {"lc75847 address:85 CE:1 clocks:9 end end", {"note x1 *: the run ends 9 bits into*"}},
    };
    expect_stories("no-address no-data partial-transfer", stories, COUNT(stories));
}

static void other_addresses(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 b0 send:41:0 send:41:0 end",
         {"note x2 *: traffic for address 41H is ignored; the lc75847 is at 85H"}},
        {"lc75847 b0 send:41:0 send:42:0 end",
         {"note x1 at * us: *address 41H*", "note x1 at * us: *address 42H*"}},
        {"lc75847 b0 send:FF:0 send:00:0 send:42:0 end",
         {"note x1 at * us: traffic for 3 other addresses is ignored (00H, 42H, FFH)*",
          "note x1 * under other-address: *address 00H*",
          "note x1 * under other-address: *address 42H*"}},
        /* They are a fault only if nothing was for this chip. A1H is 85H backwards. */
        {"lc75847 send:41:0 send:41:0 end", {"warning x2 at 2 us: *address 41H*"}},
        {"lc75847 send:A1:0 end",
         {"warning x1 *address A1H*",
          "warning x1 *A1H is this chip's 85H with its bits reversed*"}},
        {"lc75847 send:A1:0 b0 end", {"note x1 *address A1H*"}},
    };
    expect_stories("other-address reversed-address", stories, COUNT(stories));
}

static void at_most_eight_other_addresses_are_listed(void **state)
{
    (void)state;
    const char *eight = "send:1:0 send:2:0 send:3:0 send:4:0 send:5:0 send:6:0 send:7:0 send:8:0";
    for (int is_nine = 0; is_nine <= 1; is_nine++) {
        const struct chip *chip = story_play("lc75847");
        story_go_on(eight);
        story_go_on(is_nine ? "send:9:0 end" : "end");
        assert_text(chip->diagnostics.list[0].message,
                    is_nine ? "* 9 other *(01H, *, 08H and 1 more)*" : "* 8 other *(01H, *, 08H)*");
    }
}

/* tc is 10 us. */
static void inh_waits_for_ce(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 INH:0 b0@1ms +10us INH:1"},
        {"lc75847 INH:0 b0@1ms +9us INH:1",
         {"warning x1 at 1.009 ms: INH rises 9 us after CE falls*"}},
        {"lc75847 sampled:1us INH:0 b0@1ms +9us INH:1"},
        {"lc75847 sampled:1us INH:0 b0@1ms +8.999us INH:1", {"warning x1 *"}},
        {"lc75847 b0 INH:0"},
        {"lc75847 INH:0 address:85 CE:1 @1ms INH:1", {"warning x1 *at 1 ms, before CE falls*"}},
        {"lc75847 INH:0 address:41 CE:1 @1ms INH:1"},
    };
    expect_stories("tc", stories, COUNT(stories));
}

#define OPEN "address:85 @1ms CE:1 +1us "
#define CLOSE " again +1us CE:0"

/* Every limit is 160 ns, so the fastest even clock is 3.125 MHz. */
static void a_fast_clock_is_told_once(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 " OPEN "repeat:4 CL:1 +160ns CL:0 +160ns" CLOSE},
        {"lc75847 " OPEN "repeat:4 CL:1 +100ns CL:0 +300ns" CLOSE,
         {"warning x4 at 1.001 ms: CL high time is 100 ns at 1.001 ms, under the limit of 160 ns; "
          "lengthen that pulse, or use an even clock of 3.125 MHz or less"}},
        {"lc75847 " OPEN "repeat:4 CL:1 +300ns CL:0 +100ns" CLOSE,
         {"warning x3 *: CL low time is 100 ns*; lengthen that pulse*or less"}},
        {"lc75847 " OPEN "repeat:4 CL:1 CL:0 +100ns" CLOSE,
         {"warning x4 *is 0 ns*; lengthen that pulse*(that mends tphiL too)", "* under tphiH: *"}},
        {"lc75847 " OPEN "repeat:4 CL:1 +100ns CL:0 +100ns" CLOSE,
         {"warning x4 *; at 5 MHz the clock is too fast, and 3.125 MHz is the highest speed that "
          "would pass (that mends tphiL too)",
          "warning x3 * under tphiH: CL low time*; slow the clock"}},
        /* An uneven clock keeps its shape as it slows: 5 MHz * 80 / 160. */
        {"lc75847 " OPEN "repeat:4 CL:1 +120ns CL:0 +80ns" CLOSE,
         {"*at 5 MHz*, and 2.5 MHz is the highest*", "* under tphiH: *"}},
        /* Halves that differ by no more than a sample and a rounding are even. */
        {"lc75847 sampled:19ns " OPEN "repeat:4 CL:1 +90ns CL:0 +110ns" CLOSE,
         {"*, and 3.125 MHz is the highest*", "* under tphiH: *"}},
        {"lc75847 sampled:18ns " OPEN "repeat:4 CL:1 +90ns CL:0 +110ns" CLOSE,
         {"*, and 2.813 MHz is the highest*", "* under tphiH: *"}},
        {"lc75847 ignore:tphiH " OPEN "repeat:4 CL:1 +100ns CL:0 +100ns" CLOSE,
         {"warning x3 at 1.001 ms: CL low time*too fast*"}},
        /* A setup time as long as the pulses is mended with them, and a shorter one is not. */
        {"lc75847 sampled:9ns " OPEN "DI:0 +90ns repeat:2 CL:1 +100ns CL:0 +100ns" CLOSE,
         {"*(that mends tds, tphiL too)", "* under tphiH: CL low*",
          "* under tphiH: DI setup*; slow the clock"}},
        {"lc75847 sampled:9ns " OPEN "DI:0 +89ns repeat:2 CL:1 +100ns CL:0 +100ns" CLOSE,
         {"*(that mends tphiL too)", "* under tphiH: CL low*",
          "warning x1 at 1.001 ms: DI setup time is 89 ns*; set DI earlier*"}},
        {"lc75847 " OPEN "DI:0 +100ns CL:1 +1us CE:0",
         {"warning x1 *100 ns*; set DI earlier before CL rises"}},
    };
    expect_stories("tds tdh tphiH tphiL", stories, COUNT(stories));
}

#define REQUEST "lc75854 start key:1 @100ms "

static void key_reads(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {REQUEST "read:32"},
        {"lc75854 start @100ms read:32", {"note x1 at 100.002 ms: *no request from the model*"}},
        {"lc75854 start DO:0 read:32"},
        {REQUEST "DO:1 read:32", {"warning x1 at 100.002 ms: keys are read while DO is high*"}},
        /* With CL idling low, KD1 takes two clocks. */
        {REQUEST "read:31"},
        {REQUEST "read:30", {"note x1 *of 30 clocks reaches only as far as KD29,*"}},
        {REQUEST "read:1", {"note x1 *of 1 clock reaches no key,*"}},
        /* DO may take 1.5 us. */
        {REQUEST "half:750ns read:32"},
        {REQUEST "half:749ns read:32", {"note x1 *: keys are read at 1.498 us a bit*"}},
        {"lc75854 sampled:100ns start key:1 @100ms half:700ns read:32"},
        {"lc75854 start key:1 @100ms address:43 CE:1 half:500ns clocks:2 half:1us clocks:30 CE:0",
         {"note x1 *: keys are read at 1 us a bit*"}},
        {REQUEST "half:500ns read:32 +100ms half:1us read:32 +100ms half:500ns read:0",
         {"note x1 *1 us a bit*", "note x1 *reaches no key*"}},
    };
    expect_stories("key-read short-read fast-read", stories, COUNT(stories));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unknown_levels),
        cmocka_unit_test(pulses_that_carry_nothing),
        cmocka_unit_test(other_addresses),
        cmocka_unit_test(at_most_eight_other_addresses_are_listed),
        cmocka_unit_test(inh_waits_for_ce),
        cmocka_unit_test(a_fast_clock_is_told_once),
        cmocka_unit_test(key_reads),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
