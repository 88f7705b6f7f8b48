/*
 * LC75809: 1/3 or 1/4 duty, 352 segments, 12 ports, 6 PWM channels that any port can carry.
 * Every bit position below is provisional: the datasheet's figures were not to be had.
 */
#include "models/parts/common_tables.h"

/* A 38 kHz external clock skips a divide-by-8 stage, and is too slow for PWM. */
static void adjust(struct settings *settings)
{
    int16_t *of = settings->of;
    if (of[SET_EXTERNAL_CLOCK] != 1)
        of[SET_SLOW_CLOCK] = 0;
    if (of[SET_SLOW_CLOCK] != 1)
        return;
    if (of[SET_FRAME] > 0)
        of[SET_FRAME] /= 8;
    for (int port = 1; port <= MAX_PORTS; port++)
        if (pwm_channel(of[PORT(port)]))
            of[PORT(port)] = RESERVED;
}

// clang-format off
#define ROUTE(n) {PORT(n), "P" #n "A P" #n "B P" #n "C", \
    CODES({"000", AS_LEVEL}, {"100", AS_PWM(1)}, {"010", AS_PWM(2)}, {"110", AS_PWM(3)}, \
          {"001", AS_PWM(4)}, {"101", AS_PWM(5)}, {"011", AS_PWM(6)}, {"111", AS_LEVEL}), \
    MODE_NORMAL}
#define WIDTH(n) {PWM_WIDTH(n), "W" #n "0-W" #n "5", PULSE_WIDTHS, MODE_NORMAL}

const struct part lc75809 = {
    .name = "lc75809",
    .summary = "1/3 or 1/4 duty, 352 segments, 12 ports, 6 PWM channels, contrast",
    .evidence = {.transfers = "provisional: totals and field names are own, positions are guesses",
                 .control = "own",
                 .waveforms = "sibling (LC75847)"},
    .pins = "COM1-COM3 COM4/S87 S1/P1-S12/P12 S13-S86 S88 S89/OSCI",
    .first_optional_pin = 88,

    .address = 0x40,
    .layout_is_provisional = true,
    .transfers = TRANSFERS(
        {ANY_DUTY, "P1A P1B P1C P1D P2A P2B P2C P3A P3B P3C P4A P4B P4C P5A P5B P5C P6A P6B P6C "
                   "P7A P7B P7C P8A P8B P8C P9A P9B P9C P10A P10B P10C P11A P11B P11C P12A P12B "
                   "P12C PF0-PF3 FC0-FC2 OC CT0-CT2 P0-P3 DT DN EXF SC BU 0*3 | 1010", MODE_NORMAL},
        {ANY_DUTY, "W10-W15 W20-W25 W30-W35 W40-W45 W50-W55 W60-W65 0*8 | 1011", MODE_NORMAL},
        {4, "D1-D88 0*4 | 0101", MODE_NORMAL},
        {4, "D89-D176 0*4 | 0110", MODE_NORMAL},
        {4, "D177-D260 0*8 | 0111", MODE_NORMAL},
        {4, "D261-D352 | 1001", MODE_NORMAL},
        {3, "D1-D87 0*5 | 0101", MODE_NORMAL},
        {3, "D88-D177 0*2 | 0110", MODE_NORMAL},
        {3, "D178-D267 0*2 | 0111", MODE_NORMAL},
        {4, "D1-D88 0 OC CT0-CT2 P0-P3 DT DN FC SC BU | 00", MODE_SIMPLE},
        {4, "D89-D176 0*12 | 0001", MODE_SIMPLE},
        {4, "D177-D260 0*16 | 0010", MODE_SIMPLE},
        {4, "D261-D352 0*8 | 0011", MODE_SIMPLE},
        {3, "D1-D87 0*2 OC CT0-CT2 P0-P3 DT DN FC SC BU | 00", MODE_SIMPLE},
        {3, "D88-D177 0*10 | 0001", MODE_SIMPLE},
        {3, "D178-D267 0*10 | 0010", MODE_SIMPLE}),

    .tables = TABLES(
        {SET_DUTY,           "DT",      QUARTER_OR_THIRD_DUTY},
        {SET_BIAS,           ALWAYS(3)},
        {SET_CONTRAST,       "CT0-CT2", CODES(SEVEN_CONTRAST_STEPS, {"111", 100})},
        {SET_FRAME,          "FC0-FC2", CODES({"000", 6144}, {"001", 4608}, {"010", 3072},
                                              {"011", 2304}, {"100", 1536}, {"101", 1152},
                                              {"110", 768}, {"111", 3072}), MODE_NORMAL},
        {SET_FRAME,          "FC",      CODES({"0", 3072}, {"1", 1536}), MODE_SIMPLE},
        {SET_BLANK,          "SC",      FLAG},
        {SET_POWER_SAVE,     "BU",      FLAG},
        {SET_EXTERNAL_CLOCK, "OC",      FLAG},
        {SET_SLOW_CLOCK,     "EXF",     FLAG, MODE_NORMAL},
        {SET_OPTIONAL_PINS,  "DN",      FLAG},
        {SET_PORT_COUNT,     "P0-P3",   CODES(UP_TO_TWELVE_PORTS, {"11xx", 0})},
        {SET_PWM_PERIOD,     "PF0-PF3", CODES({"0000", 1536}, {"1000", 1408}, {"0100", 1280},
                                              {"1100", 1152}, {"0010", 1024}, {"1010", 896},
                                              {"0110", 768}, {"1110", 640}, {"0001", 512},
                                              {"1001", 384}, {"0101", 256}, {"1101", 896},
                                              {"xx11", 896}), MODE_NORMAL},
        {PORT(1), "P1A P1B P1C P1D",    CODES({"0000", AS_LEVEL}, {"1000", AS_PWM(1)},
                                              {"0100", AS_PWM(2)}, {"1100", AS_PWM(3)},
                                              {"0010", AS_PWM(4)}, {"1010", AS_PWM(5)},
                                              {"0110", AS_PWM(6)}, {"1110", AS_CLOCK_BY_2},
                                              {"0001", AS_CLOCK_BY_8}, {"1xx1", AS_LEVEL},
                                              {"x1x1", AS_LEVEL}, {"xx11", AS_LEVEL}), MODE_NORMAL},
        ROUTE(2), ROUTE(3), ROUTE(4), ROUTE(5), ROUTE(6), ROUTE(7), ROUTE(8), ROUTE(9), ROUTE(10),
        ROUTE(11), ROUTE(12),
        WIDTH(1), WIDTH(2), WIDTH(3), WIDTH(4), WIDTH(5), WIDTH(6)),
    .adjust = adjust,

    .bus_limit = 160 * NANOSECOND,
    .inputs = {.high_share = 0.4, .low_share = 0.2, .max = 6.3, .absolute_max = 6.8,
               .clock_high_share = 0.4, .clock_low_share = 0.2},
    .fosc = {240e3, 300e3, 360e3},
    .rc = {.tolerance = 0.2},
    .external_clock = {10e3, 300e3, 600e3},
    .slow_clock_typical = 38e3,
    .supplies = {.vdd = {4.5, 5, 6.3}},
    .currents = CURRENTS({"IDD at 6.3 V, with either clock",  1000, 2000},
                         {"IDD in power saving",              0, 100}),
    .output_stage = {.level_error = 0.9, .taps = "VDD1 VDD2"},
    .package = {"TQFP100", "S1/P1-S12/P12 S13-S86 COM4/S87 COM3-COM1 S88 VDD VDD1 VDD2 VSS S89/OSCI "
                           "INH CE CL DI"},
};
