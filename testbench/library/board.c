/* libccbsim-board, as a user's program sees it. */
#include "ccbsim_board.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { ADDRESS = 0x41, BYTES = 20, HZ = 1000000 };

/* For an LC75823: D2 and D17. */
static const uint8_t FRAME[BYTES] = {0x02, 0, 0x01};

#define assert_has(text, part) assert_non_null(strstr(text, part))

static const char *message_of(ccbsim *chip, const char *code)
{
    const ccbsim_diagnostic *found = NULL;
    for (int i = 0; (found = ccbsim_diagnostic_at(chip, i)); i++)
        if (strcmp(found->code, code) == 0)
            return found->message;
    return "";
}

static void assert_shows_the_frame(ccbsim *chip)
{
    for (int d = 1; d <= 156; d++) {
        char name[16];
        snprintf(name, sizeof name, "D%d", d);
        assert_int_equal(ccbsim_visible(chip, name), d == 2 || d == 17);
    }
    assert_true(ccbsim_visible(chip, "S6.COM2"));
    assert_int_equal(ccbsim_warnings(chip), 0);
}

static int reversed(int byte)
{
    int result = 0;
    for (int i = 0; i < 8; i++)
        result |= (byte >> i & 1) << (7 - i);
    return result;
}

static ccbsim *sent_by_spi(int mode, int32_t hz)
{
    ccbsim *chip = ccbsim_open("lc75823", NULL, NULL);
    for (int i = -1; i < BYTES; i++) {
        int byte = i < 0 ? ADDRESS : FRAME[i];
        assert_int_equal(
            ccbsim_spi(chip, mode & CCBSIM_LSB_FIRST ? byte : reversed(byte), hz, mode), 0xFF);
        ccbsim_write(chip, CCBSIM_CE, i < BYTES - 1);
    }
    return chip;
}

static void spi_modes_that_sample_on_the_rise_work(void **state)
{
    (void)state;
    static const int modes[] = {0, 3, CCBSIM_LSB_FIRST, 3 | CCBSIM_LSB_FIRST};
    for (int i = 0; i < 4; i++) {
        ccbsim *chip = sent_by_spi(modes[i], HZ);
        assert_shows_the_frame(chip);
        assert_int_equal(ccbsim_now(chip), (21 * 17 + (modes[i] & 1)) * CCBSIM_US / 2);
        assert_true(ccbsim_close(chip));
    }
}

static void the_other_modes_and_too_fast_a_clock_are_named(void **state)
{
    (void)state;
    /* DI changes just after the rise: a bit too late in mode 1, and with no hold time in mode 2. */
    ccbsim *chip = sent_by_spi(1, HZ);
    assert_has(message_of(chip, "other-address"), "82H");
    ccbsim_destroy(chip);
    chip = sent_by_spi(2, HZ);
    assert_has(message_of(chip, "tdh"), "0 ");
    ccbsim_destroy(chip);
    chip = sent_by_spi(0, 20 * HZ);
    assert_has(message_of(chip, "tphiH"), "25 ns");
    ccbsim_destroy(chip);
}

static void a_key_is_read_by_spi(void **state)
{
    (void)state;
    for (int mode = 0; mode <= 3; mode += 3) {
        ccbsim *chip = ccbsim_open(NULL, NULL, EXAMPLES "/tape-deck.json");
        for (int block = 0; block < 3; block++) {
            uint8_t data[7] = {[6] = (uint8_t)reversed(block)};
            assert_true(ccbsim_send(chip, 0x42, data, 56, HZ));
        }
        assert_true(ccbsim_read(chip, "DO"));
        ccbsim_set_key(chip, ccbsim_now(chip), 20, 1);
        assert_true(ccbsim_wait(chip, 50 * CCBSIM_MS));
        assert_false(ccbsim_read(chip, "DO"));

        ccbsim_spi(chip, 0x43, HZ / 10, mode | CCBSIM_LSB_FIRST);
        ccbsim_write(chip, CCBSIM_CE, 1);
        int64_t keys = 0;
        for (int i = 0; i < 4; i++)
            keys |= (int64_t)ccbsim_spi(chip, 0, HZ / 10, mode | CCBSIM_LSB_FIRST) << 8 * i;
        /* A bit is shifted out as CL falls, which in mode 0 is after the first has been sampled. */
        assert_int_equal(keys >> (mode == 0) & 0x3FFFFFFF, 1 << 19);
        ccbsim_destroy(chip);
    }
}

static void any_value_but_zero_is_high(void **state)
{
    (void)state;
    ccbsim *chip = ccbsim_create("lc75823");
    for (int i = -8; i < 8 * BYTES; i++) {
        ccbsim_write(chip, CCBSIM_CE, i >= 0);
        ccbsim_write(chip, CCBSIM_DI, i < 0 ? ADDRESS & 1 << (i + 8) : FRAME[i / 8] & 1 << i % 8);
        for (int level = 4; level >= 0; level -= 4) {
            ccbsim_wait(chip, CCBSIM_US);
            ccbsim_write(chip, CCBSIM_CL, level);
        }
        ccbsim_wait(chip, CCBSIM_US);
    }
    ccbsim_write(chip, CCBSIM_CE, 0);
    assert_shows_the_frame(chip);
    ccbsim_destroy(chip);
}

static void a_mask_given_as_a_level_is_named(void **state)
{
    (void)state;
    ccbsim *chips[] = {ccbsim_create("lc75823"), ccbsim_open("lc75823", NULL, NULL)};
    for (int i = 0; i < 2; i++) {
        ccbsim_set_input(chips[i], CCBSIM_US, CCBSIM_CL, (ccbsim_level)(FRAME[0] & 2));
        assert_has(message_of(chips[i], "unknown-input"), "pass `(byte & 2) != 0`");
        ccbsim_destroy(chips[i]);
    }
}

static void the_glass_follows_the_supply(void **state)
{
    (void)state;
    for (int volts = 1; volts <= 5; volts += 4) {
        ccbsim *chip = ccbsim_open("lc75823", NULL, EXAMPLES "/tape-deck.json");
        assert_int_equal(ccbsim_configure(chip, CCBSIM_VDD, volts), CCBSIM_OK);
        ccbsim_send(chip, ADDRESS, FRAME, 8 * BYTES, HZ);
        assert_int_equal(ccbsim_visible(chip, "D17"), volts == 5);
        ccbsim_destroy(chip);
    }
}

/* In the LC75853's datasheet, K0 and K1 of 0 make S41 and S42 scan keys, and P1 makes S1 a port. */
static void a_pin_with_another_job_has_no_glass(void **state)
{
    (void)state;
    for (int data = 0; data <= 0xFF; data += 0xFF) {
        ccbsim *chip = ccbsim_open("lc75853", NULL, NULL);
        for (int block = 0; block < 3; block++) {
            uint8_t bytes[7] = {[6] = (uint8_t)reversed(block)};
            memset(bytes, data, 5);
            bytes[5] = data & 3;
            bytes[6] |= block == 0 ? 0x08 : 0;
            ccbsim_send(chip, 0x42, bytes, 56, HZ);
        }
        assert_int_equal(ccbsim_latch(chip, "P1"), CCBSIM_HIGH);
        assert_false(ccbsim_visible(chip, "D1") || ccbsim_visible(chip, "S1.COM2"));
        assert_false(ccbsim_visible(chip, "D121") || ccbsim_visible(chip, "S42.COM3"));
        assert_int_equal(ccbsim_visible(chip, "D120"), data != 0);
        assert_int_equal(ccbsim_warnings(chip), 0);
        ccbsim_destroy(chip);
    }
}

static void more_than_a_byte_is_a_warning(void **state)
{
    (void)state;
    ccbsim *chip = ccbsim_open("lc75823", NULL, NULL);
    ccbsim_spi(chip, 0xFF, HZ, 0);
    ccbsim_spi(chip, ~0xFF, HZ, 0);
    assert_int_equal(ccbsim_warnings(chip), 0);
    ccbsim_spi(chip, 0x100, HZ, 0);
    assert_has(message_of(chip, "cut-value"), "0x100");
    assert_int_equal(ccbsim_warnings(chip), 1);
    ccbsim_destroy(chip);
}

static void wrong_names_are_warnings(void **state)
{
    (void)state;
    ccbsim *chip = ccbsim_open(NULL, NULL, EXAMPLES "/clock.json");
    assert_string_equal(ccbsim_text(chip, "tim"), "");
    assert_has(message_of(chip, "panel-row"), "rows are: 'time'");
    assert_false(ccbsim_visible(chip, "D421"));
    assert_has(message_of(chip, "no-such-segment"), "D1 to D420");
    assert_false(ccbsim_visible(chip, "S107.COM1") || ccbsim_visible(chip, NULL));
    assert_false(ccbsim_read(chip, "DO"));
    assert_has(message_of(chip, "no-such-pin"), "'DO'");
    assert_int_equal(ccbsim_warnings(chip), 5);
    ccbsim_destroy(chip);
}

#define assert_refused(call, phrase)                                                               \
    do {                                                                                           \
        assert_false(call);                                                                        \
        assert_has(ccbsim_error(), phrase);                                                        \
    } while (0)

static void drive_from_callback(void *chip, ccbsim_time time, int pin, double volts)
{
    (void)time, (void)pin, (void)volts;
    assert_refused(ccbsim_write(chip, CCBSIM_CE, 1) || ccbsim_close(chip), "callback");
    assert_true(ccbsim_visible(chip, "D17"));
}

static void a_refused_call_says_why_and_harms_nothing(void **state)
{
    (void)state;
    assert_refused(ccbsim_open("lc75832x", NULL, NULL), "lc75832x");
    assert_refused(ccbsim_open("lc75823", "absent.json", EXAMPLES "/clock.json"), "absent.json");
    assert_refused(ccbsim_open(NULL, NULL, NULL), "no part");
    assert_refused(ccbsim_warnings(NULL) != -1, "NULL");
    assert_refused(ccbsim_wait(NULL, 1), "NULL");

    ccbsim *chip = ccbsim_open("lc75823", NULL, NULL);
    unlink("board.vcd");
    assert_true(ccbsim_dump(chip, "board.vcd"));
    assert_refused(ccbsim_dump(chip, "./board.vcd"), "another dump has this name");
    assert_refused(ccbsim_dump(chip, "absent/board.vcd"), "absent/board.vcd");
    assert_refused(ccbsim_picture(chip, "absent/board.png"), "absent/board.png");
    assert_refused(ccbsim_wait(chip, -1) || ccbsim_wait(chip, CCBSIM_NEVER), "46 days");
    assert_refused(ccbsim_send(chip, ADDRESS, FRAME, 8, 0), "0 Hz");
    assert_refused(ccbsim_send(chip, ADDRESS, NULL, 8, HZ), "data");
    assert_refused(ccbsim_spi(chip, 0, HZ, 4) != -1, "mode is 4");
    assert_int_equal(ccbsim_now(chip), 0);

    ccbsim_on_pin_change(chip, drive_from_callback, chip);
    ccbsim_send(chip, ADDRESS, FRAME, 8 * BYTES, HZ);
    assert_has(ccbsim_error(), "callback");
    assert_shows_the_frame(chip);
    assert_true(ccbsim_close(chip));
    assert_int_equal(unlink("board.vcd"), 0);

    chip = ccbsim_open("lc75823", NULL, NULL);
    assert_refused(ccbsim_dump(chip, "/dev/full") && ccbsim_close(chip), "make room");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spi_modes_that_sample_on_the_rise_work),
        cmocka_unit_test(the_other_modes_and_too_fast_a_clock_are_named),
        cmocka_unit_test(a_key_is_read_by_spi),
        cmocka_unit_test(any_value_but_zero_is_high),
        cmocka_unit_test(a_mask_given_as_a_level_is_named),
        cmocka_unit_test(the_glass_follows_the_supply),
        cmocka_unit_test(a_pin_with_another_job_has_no_glass),
        cmocka_unit_test(more_than_a_byte_is_a_warning),
        cmocka_unit_test(wrong_names_are_warnings),
        cmocka_unit_test(a_refused_call_says_why_and_harms_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
