/* A chip's state in words: the names that scripts use, the history, and why the glass is dark. */
#include "sim/chip/describe.h"
#include "testbench/unit/story.h"

#include <math.h>
#include <string.h>

static void each_kind_of_setting(void **state)
{
    (void)state;
    static const struct {
        int setting, value;
        const char *key, *spelled, *words;
    } cases[] = {
        {SET_DUTY, 4, "duty", "1/4", "1/4 duty"},
        {SET_DUTY, RESERVED, "duty", "reserved", "duty reserved"},
        {SET_BIAS, 3, "bias", "1/3", "1/3 bias"},
        {SET_CONTRAST, 85, "contrast", "85%", "contrast 85%"},
        {SET_FRAME, 3000, "frame", "fosc/3000", "frame 100.0 Hz"},
        {SET_FRAME, UNWRITTEN, "frame", "undefined", "frame undefined"},
        {SET_BLANK, 0, "segments", "on", "segments on"},
        {SET_POWER_SAVE, 0, "power", "normal", "normal mode"},
        {SET_POWER_SAVE, 1, "power", "save", "sleep (power saving)"},
        {SET_POWER_SAVE, UNWRITTEN, "power", "undefined", "power undefined"},
        {SET_PORT_COUNT, 2, "ports", "2", "ports 2"},
        {SET_PWM_PERIOD, 1500, "pwm-rate", "fosc/1500", "PWM 200.0 Hz"},
        {KEY_LINE(1), 0, "scan1", "off", "KS1 off"},
        {KEY_LINE(6), 1, "scan6", "on", "KS6 on"},
        {PORT(1), AS_SEGMENT, "port1", "segment", "P1 as segment"},
        {PORT(4), AS_CLOCK_BY_8, "port4", "fosc/8", "P4 as fosc/8"},
        {PORT(12), AS_PWM(6), "port12", "pwm6", "P12 as pwm6"},
        {LEVEL(1), 0, "level1", "low", "P1 low"},
        {LEVEL(12), 1, "level12", "high", "P12 high"},
        {PWM_WIDTH(1), 1, "pwm1", "1/64", "pwm1 1/64"},
        {PWM_WIDTH(6), 64, "pwm6", "64/64", "pwm6 64/64"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        assert_text(setting_key(cases[i].setting).text, cases[i].key);
        assert_text(setting_value(cases[i].setting, cases[i].value).text, cases[i].spelled);
        assert_text(setting_words(cases[i].setting, cases[i].value, 300e3).text, cases[i].words);
    }
}

/* A change is told if it has a bearing on the pins, or comes to have one. */
static void what_the_history_mentions(void **state)
{
    (void)state;
    static const struct {
        const char *before, *change, *words;
    } cases[] = {
        {"lc75847", "b1", ""},
        {"lc75847", "b0",
         "1/4 duty, 1/3 bias, contrast 100%, frame 781.3 Hz, segments on, normal mode"},
        {"lc75847", "P2=1 b0", "*, normal mode, ports 2"},
        {"lc75847 b0", "b0", ""},
        {"lc75847 b0", "DR=1 SC=1 b0", "1/2 bias, segments off"},
        {"lc75847 P2=1 b0", "P2=0 b0", "ports 0"},
        {"lc75878", "b5",
         "1/8 duty, 1/4 bias, contrast 100%, frame 585.9 Hz, segments on, normal mode, P1 low, P2 "
         "low, P3 low, P4 low"},
        {"lc75824", "b0", "*, normal mode"},
        {"lc75824", "CU=1 b0", "*, normal mode, low current"},
        {"lc75808", "KC2=1 b4", "*, normal mode, KS2 on, P1 low, *"},
        {"lc75854", "b0", "*, normal mode"},
        {"lc75854", "K1=1 b0", "*, normal mode, key-segments 1"},
        {"lc75854 b0", "S0=1 S1=1 b0", "sleep (power saving), wake-lines 6"},
        {"lc75876 b1", "b0", "1/4 duty, 1/3 bias, contrast 100%, frame 97.7 Hz, segments on, *"},
        {"lc75876 b0", "b1", "contrast 100%, frame 97.7 Hz"},
        {"lc75897", "b0", "*, normal mode, internal clock"},
        {"lc75897 b0", "PC1=1 W10=1 PF0=1 b0", ""},
        {"lc75897 b0", "PS10=1 b0", "P1 as level, P1 low"},
        {"lc75897 PS8=1 b0", "PC8=1 b0", "P8 high"},
        {"lc75897 b0", "PS21=1 b0", "PWM 195.3 Hz, P2 as pwm2, pwm2 1/64"},
        {"lc75897 PS11=1 b0", "W10=1 W20=1 b0", "pwm1 2/64"},
        {"lc75809 b4", "EXF=1 b4", ""},
        {"lc75809 b4", "OC=1 b4", "external clock, 300 kHz dividers"},
        {"lc75809 P0=1 P1=1 all", "P12A=1 b4", "PWM 195.3 Hz, P12 as pwm1, pwm1 1/64"},
        {"lc75809", "b4", "1/4 duty, *"},
        {"lc75809-simple", "b0", "simple transfer mode, 1/4 duty, *"},
        {"lc75809-simple b0", "b0", ""},
        {"lc75809-simple b0", "sheet:lc75809 FC1=1 b4", "normal transfer mode"},
        {"lc75809 P3=1 P1A=1 FC1=1 all", "sheet:lc75809-simple b0",
         "simple transfer mode, P1 as level"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const struct chip *chip = story_play(cases[i].before);
        struct settings before = chip->drive.settings;
        struct line line = {0};
        story_go_on(cases[i].change);
        describe_settings(&line, &chip->model, &before, &chip->drive.settings, 300e3);
        assert_text(line.text, cases[i].words);
    }
}

static struct line display_change(const char *before, const char *after, int from)
{
    bit bits[2][MAX_DISPLAY_BITS];
    memset(bits, BIT_UNDEFINED, sizeof bits);
    for (int i = 0; before[i]; i++) {
        bits[0][from - 1 + i] = before[i] == 'x' ? BIT_UNDEFINED : before[i] == '1';
        bits[1][from - 1 + i] = after[i] == 'x' ? BIT_UNDEFINED : after[i] == '1';
    }
    struct line line = {0};
    describe_display_change(&line, bits[0], bits[1]);
    return line;
}

static void changes_of_the_display(void **state)
{
    (void)state;
    assert_text(display_change("", "", 1).text, "");
    assert_text(display_change("000111xxx", "01x01x01x", 1).text,
                "on D2 D8, off D4, undefined D3 D6");
    assert_text(display_change("x1", "1x", 1).text, "on D1, undefined D2");
    assert_text(display_change("00", "11", MAX_DISPLAY_BITS - 1).text, "on D1023-D1024");
    assert_text(display_change("x", "1", MAX_DISPLAY_BITS).text, "on D1024");
    assert_text(display_change("1", "x", MAX_DISPLAY_BITS).text, "undefined D1024");
    assert_text(display_change("x", "1", MAX_DISPLAY_BITS - 2).text, "on D1022");
}

static void keys(void **state)
{
    (void)state;
    static const struct {
        uint32_t keys;
        const char *words;
    } cases[] = {
        {0, "no key"},
        {1, "KD1"},
        {1U << 1 | 1U << 29, "KD2 KD30"},
        {1U << 30, "no key, pressed in sleep"},
        {1U << 24 | 1U << 30, "KD25, pressed in sleep"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct line line = {0};
        describe_keys(&line, cases[i].keys);
        assert_text(line.text, cases[i].words);
    }
}

static void ports_and_inh(void **state)
{
    (void)state;
    assert_text(duty_words(0).text, "low");
    assert_text(duty_words(1).text, "high");
    assert_text(duty_words(0.25).text, "high for 16/64");
    assert_text(duty_words(NAN).text, "undefined");

    const struct chip *chip =
        story_play("lc75897 OSC:0 OC=1 PS11=1 W14=1 INH:0 all @10ms INH:1 @20ms");
    int port = pinout_find(&chip->model.pinout, "P1");
    assert_text(port_words(chip, port).text, "high for 17/64");
    story_go_on("+1ns");
    assert_text(port_words(chip, port).text, "frozen high");

    static const char *const words[][4] = {
        {"lc75847", "INH low", "INH high", "INH undefined"},
        {"lc75808", "in reset or INH low", "out of reset with INH high", "INH undefined"},
        {"lc75854", "in reset", "out of reset"},
    };
    for (int i = 0; i < COUNT(words); i++)
        for (bit level = 0; level <= BIT_UNDEFINED && words[i][1 + level]; level++)
            assert_text(enable_words(part_find(words[i][0]), level).text, words[i][1 + level]);
}

static void segments_and_transfers(void **state)
{
    (void)state;
    const struct model *model = &story_play("lc75847")->model;
    assert_text(segment_words(model, 4, 37).text, "D37 (S10, COM1)");
    assert_text(segment_words(model, 4, 421).text, "D421");
    assert_text(transfer_words(&model->layout.transfers[0]).text, "D1-D108 and control");
    assert_text(transfer_words(&model->layout.transfers[1]).text, "D109-D213");
    assert_text(transfer_words(&story_play("lc75897")->model.layout.transfers[0]).text, "control");
}

static void why_the_glass_is_dark(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"lc75847 D1=1 start", ""},
        {"lc75847 start", "no display bit is 1"},
        {"lc75847 send:41:0",
         "no transfer to address 85H was latched, so there is no control data"},
        {"lc75847 send:A1:0",
         "the traffic is for A1H, this chip's address 85H with its bits reversed"},
        {"lc75847 D1=1 send:A1:0 start", ""},
        {"lc75854 read:32", "there are only key reads, and nothing was written to 42H*"},
        {"lc75854 D1=1 start read:32 INH:0", ""},
        {"lc75847 b1", "no control data has arrived, or only part of it"},
        {"lc75876 b0", "no control data has arrived, or only part of it"},
        {"lc75876 b1", "no control data has arrived, or only part of it"},
        {"lc75847 gaps b1 CE,CL,DI:x", "no control data*(unless it came in a gap of the capture)"},
        {"lc75809 b0+8", "the DD codes that ccbsim guesses for this part do not fit the traffic"},
        {"lc75854 b0 b2",
         "the chip stays in reset until all 4 blocks have arrived, and it lacks DD 01 and 11"},
        {"lc75847 start INH:0", "INH is low"},
        {"lc75847 start INH:x", "INH is undefined"},
        {"lc75847 BU=1 start", "BU selects power saving"},
        {"lc75847 SC=1 start INH:0", "INH is low, SC turns every segment off"},
        {"lc75878 DT1=1 DT2=1 b5", "a reserved control code leaves the drive undefined"},
        {"lc75897 FC0=1 FC2=1 start", "a reserved control code*"},
        {"lc75847 CT0=1 CT1=1 CT2=1 start", "a reserved control code*"},
        /* The LC75823's last byte is D153-D156 DR SC BU x. */
        {"lc75823 D151=1 b0<8", "BU selects power saving; the transfer is one byte short*"},
        {"lc75823 D150=1 b0<8", "SC turns every segment off; the transfer is one byte short*"},
        {"lc75823 D1=1 b0<8", ""},
        {"lc75823 D1-156=1 DR=1 SC=1 BU=1 b0^160", "*segment off; the transfer is all ones*"},
        {"lc75823 D1-156=1 DR=1 SC=1 BU=1 b0", "*segment off"},
        {"lc75874 D1-68=1 P0=1 P1=1 P2=1 P3=1 DR=1 SC=1 BU=1 b0^69^70^71", "*is all ones*"},
        {"lc75847 SC=1 b0 b1-8", "SC turns every segment off"},
        {"lc75897 SC=1 b0 b0-8", "SC turns every segment off"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct line line = {0};
        bool is_dark = describe_darkness(&line, story_play(cases[i][0]));
        assert_text(line.text, cases[i][1]);
        assert_int_equal(is_dark, *cases[i][1] != '\0');
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_setting),   cmocka_unit_test(what_the_history_mentions),
        cmocka_unit_test(changes_of_the_display), cmocka_unit_test(keys),
        cmocka_unit_test(ports_and_inh),          cmocka_unit_test(segments_and_transfers),
        cmocka_unit_test(why_the_glass_is_dark),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
