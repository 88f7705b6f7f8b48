/* The findings about what a transfer carries: its length, its DD and its fixed bits. */
#include "testbench/unit/story.h"

#define CONTENTS "length unknown-dd fixed-bits short-transfer provisional-dd"

static void lengths(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 b0 b1-1@1ms",
         {"warning x1 at 1 ms: the transfer with DD 01 has 127 bits, not 128; *left over from "
          "before"}},
        {"lc75847 b0 b1+1 b2+1 b3+2",
         {"warning x2 *has 129 bits*are lost", "warning x1 *has 130 bits*"}},
        {"lc75823 b0 end"},
        {"lc75823 b0+1", {"warning x1 *: the transfer has 161 bits, not 160*"}},
        {"lc75823 b0-1@1ms b0-1",
         {"note x2 at 1 ms: *159 bits, 1 bit short of 160*allowed if they are unused"}},
        {"lc75823 b0-8",
         {"note x1 *152 bits, one byte short of 160*if the last byte was left off*"}},
    };
    expect_stories(CONTENTS, stories, COUNT(stories));
}

static void codes_and_fixed_bits(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 b0^110^114@1ms",
         {"warning x1 at 1 ms: *DD 00 has 2 ones where the datasheet fixes zeros, the first at bit "
          "110 of 128*out of place"}},
        {"lc75847 b0^109", {"*has 1 one where*at bit 109 of 128*"}},
        {"lc75847 b0^108^118"},
        {"lc75883 b0^58", {"*where the model fixes zeros*"}},
        {"lc75809 b0^89", {"*, or for a mistake in our guess at the layout"}},
        {"lc75847 DT=1 b0 b3@1ms end", {"warning x1 at 1 ms: DD 11 selects no block in 1/3 duty*"}},
        {"lc75897 b0^54^56@1ms b0^54^56 b0^54^55",
         {"warning x2 at 1 ms: *ends in DD 101, *the codes are 000, 001, 010, 011, 100",
          "warning x1 *ends in DD 110,*"}},
        {"lc75897 send:86:1",
         {"*ends in DD xx1,*", "warning x1 *has 1 bits, which no block of the lc75897 has*"}},
        /* Two faults are two findings. */
        {"lc75897 DT=1 b0 b4 b0 b0^54^56",
         {"warning x1 *DD 100 selects no block*", "warning x1 *ends in DD 101*"}},
        {"lc75897 b0^54^56 b0^54^55^56", {"warning x1 *DD 101*", "warning x1 *DD 111*"}},
    };
    expect_stories(CONTENTS, stories, COUNT(stories));
}

/* The LC75878's blocks have 128, 144 or 160 bits, by the duty that b5 selects. */
static void a_block_may_be_ahead_of_its_duty(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75878 duty:9 b0 b1 end"},
        {"lc75878 duty:9 b0 b5 end"},
        {"lc75878 duty:9 b0@1ms duty:8 b5", {"warning x1 at 1 ms: *144 bits, not 128*"}},
        {"lc75878 start duty:9 b0 b1"},
        {"lc75878 start duty:9 b0 duty:8 b1"},
        {"lc75878 start duty:9 b0@10ms b0", {"warning x1 at 10 ms: *144 bits, not 128*"}},
        {"lc75878 start duty:9 b4@10ms end", {"warning x1 at 10 ms: *144 bits, not 128*"}},
        {"lc75878 start duty:9 b0 duty:8 b5 b5 b0 end", {"warning x1 *"}},
        /* What fits no duty is judged at once, by the duty that it is most like. */
        {"lc75878 duty:9 b0^136", {"warning x1 *at bit 136 of 144*"}},
        {"lc75878 b0-1", {"warning x1 *127 bits, not 128*"}},
        /* D213 is in the LC75847's second block only in 1/3 duty. */
        {"lc75847 duty:3 D213=1 b1 end"},
        {"lc75847 duty:3 D213=1 b1 duty:4 b0", {"warning x1 *at bit 105 of 128*"}},
    };
    expect_stories(CONTENTS, stories, COUNT(stories));
}

/* The LC75809's lengths are the datasheet's, but its DD codes are guesses. */
static void a_guessed_code_takes_the_blame(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75809 start end"},
        {"lc75809 b0^93^95@1ms", {"note x1 at 1 ms: a transfer of 96 bits has a length from*"}},
        {"lc75809 b0+8", {"note x1 *: a transfer of 104 bits*"}},
        {"lc75809 b0+1", {"warning x1 *97 bits, not 96*"}},
        {"lc75809 b0^89 b0^89 b0+8",
         {"note x2 * under provisional-dd: *fixes zeros*", "note x1 *104 bits*"}},
        {"lc75809 b0+8 b0^89",
         {"note x1 *104 bits*", "note x1 * under provisional-dd: *fixes zeros*"}},
    };
    expect_stories(CONTENTS, stories, COUNT(stories));
}

static void guesses_are_owned_up_to(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 start"},
        {"lc75809 start", {"note x1 at 0 s: the bit positions of the lc75809 are provisional*"}},
        {"lc75883 start", {"note x1 at 0 s: *these are guesses: the frame rate*"}},
    };
    expect_stories("provisional-layout provisional-model draft-model", stories, COUNT(stories));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lengths),
        cmocka_unit_test(codes_and_fixed_bits),
        cmocka_unit_test(a_block_may_be_ahead_of_its_duty),
        cmocka_unit_test(a_guessed_code_takes_the_blame),
        cmocka_unit_test(guesses_are_owned_up_to),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
