/* LC75897: 1/3 or 1/4 duty, 512 segments, 8 ports, three of them with PWM and one with a clock. */
#include "models/parts/common_tables.h"

// clang-format off
#define LEVEL_OR_PWM(n) CODES({"00", AS_SEGMENT}, {"10", AS_LEVEL}, {"01", AS_PWM(n)})
#define LEVEL_ONLY CODES({"0", AS_SEGMENT}, {"1", AS_LEVEL})

const struct part lc75897 = {
    .name = "lc75897",
    .summary = "1/3 or 1/4 duty, 512 segments, 8 ports, 3 PWM channels, contrast",
    .evidence = {.transfers = "own", .control = "own", .waveforms = "sibling (LC75847)"},
    .pins = "COM1-COM3 COM4/S129 S1/P1-S8/P8 S9-S128",

    .address = 0x86,
    .transfers = TRANSFERS(
        {ANY_DUTY, "W10-W15 W20-W25 W30-W35 PC1-PC8 PS10 PS11 PS20 PS21 PS30 PS31 PS40 PS41 "
                   "PS5-PS8 CT0-CT2 DR DT OC FC0-FC2 PF0-PF2 SC BU 0 | 000"},
        {3, "D1-D129 0*4 | 001"},
        {3, "D130-D258 0*4 | 010"},
        {3, "D259-D387 0*4 | 011"},
        {4, "D1-D128 0*5 | 001"},
        {4, "D129-D256 0*5 | 010"},
        {4, "D257-D384 0*5 | 011"},
        {4, "D385-D512 0*5 | 100"}),

    .tables = TABLES(
        {SET_DUTY,           "DT",        QUARTER_OR_THIRD_DUTY},
        {SET_BIAS,           "DR",        THIRD_OR_HALF_BIAS},
        {SET_CONTRAST,       "CT0-CT2",   CODES(SEVEN_CONTRAST_STEPS)},
        {SET_FRAME,          "FC0-FC2",   CODES({"000", 6144}, {"100", 4608}, {"010", 3072},
                                                {"110", 2304}, {"001", 1536})},
        {SET_BLANK,          "SC",        FLAG},
        {SET_POWER_SAVE,     "BU",        FLAG},
        {SET_EXTERNAL_CLOCK, "OC",        FLAG},
        {SET_PWM_PERIOD,     "PF0-PF2",   CODES({"000", 1536}, {"100", 1408}, {"010", 1280},
                                                {"110", 1152}, {"001", 1024}, {"101", 896},
                                                {"011", 768}, {"111", 640})},
        {PORT(1),            "PS10 PS11", LEVEL_OR_PWM(1)},
        {PORT(2),            "PS20 PS21", LEVEL_OR_PWM(2)},
        {PORT(3),            "PS30 PS31", LEVEL_OR_PWM(3)},
        {PORT(4),            "PS40 PS41", CODES({"00", AS_SEGMENT}, {"10", AS_LEVEL},
                                                {"01", AS_CLOCK_BY_2}, {"11", AS_CLOCK_BY_8})},
        {PORT(5), "PS5", LEVEL_ONLY}, {PORT(6), "PS6", LEVEL_ONLY},
        {PORT(7), "PS7", LEVEL_ONLY}, {PORT(8), "PS8", LEVEL_ONLY},
        {LEVEL(1), "PC1", FLAG}, {LEVEL(2), "PC2", FLAG}, {LEVEL(3), "PC3", FLAG},
        {LEVEL(4), "PC4", FLAG}, {LEVEL(5), "PC5", FLAG}, {LEVEL(6), "PC6", FLAG},
        {LEVEL(7), "PC7", FLAG}, {LEVEL(8), "PC8", FLAG},
        {PWM_WIDTH(1),       "W10-W15",   PULSE_WIDTHS},
        {PWM_WIDTH(2),       "W20-W25",   PULSE_WIDTHS},
        {PWM_WIDTH(3),       "W30-W35",   PULSE_WIDTHS}),

    .bus_limit = 160 * NANOSECOND,
    .inputs = {.high_share = 0.8, .low_share = 0.2, .max = 6, .absolute_max = 7,
               .clock_high_share = 0.7, .clock_low_share = 0.3},
    .fosc = {150e3, 300e3, 600e3},
    .rc = {10e3, 470e-12, 0.3},
    .external_clock = {150e3, 300e3, 600e3},
    .supplies = {.vdd = {2.7, 5, 6}, .vlcd = {2.7, 5, 6}, .vlcd_min_for_contrast = 4,
                 .drive_min = 2.7, .vdd_goes_first = true},
    .currents = CURRENTS({"IDD at 6 V",                             700, 1400},
                         {"ILCD at 6 V, 1/3 bias, full contrast",   350, 700},
                         {"ILCD at 6 V, 1/3 bias, lower contrast",  450, 900},
                         {"ILCD at 6 V, 1/2 bias, full contrast",   500, 1000},
                         {"ILCD at 6 V, 1/2 bias, lower contrast",  600, 1200},
                         {"IDD in power saving",                    0, 10},
                         {"ILCD in power saving",                   0, 15}),
    .output_stage = {.level_error = 0.9, .ladder_step = 6.7e3, .top = "VLCD0",
                     .taps = "VLCD1 VLCD2", .takes_resistors = true},
    .package = {"SQFP144", "S1/P1-S8/P8 S9-S128 COM4/S129 COM3-COM1 VDD VLCD VLCD0-VLCD2 VSS*2 OSC "
                           "INH CE CL DI"},
};
