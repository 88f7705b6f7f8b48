/* LC75847: 1/3 or 1/4 duty, 420 segments, 8 ports. */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75847 = {
    .name = "lc75847",
    .summary = "1/3 or 1/4 duty, 420 segments, 8 ports, contrast",
    .evidence = {.transfers = "own; third-party firmware replays correctly",
                 .control = "own",
                 .waveforms = "own"},
    .pins = "COM1-COM3 COM4/S106 S1/P1-S8/P8 S9-S105",

    .address = 0x85,
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D108 0*6 P0-P3 CT0-CT2 DR DT FC SC BU | 00"},
        {3, "D109-D213 0*21 | 01"},
        {3, "D214-D318 0*21 | 10"},
        {4, "D109-D212 0*22 | 01"},
        {4, "D213-D316 0*22 | 10"},
        {4, "D317-D420 0*22 | 11"}),

    .tables = TABLES(
        {SET_DUTY,       "DT",      QUARTER_OR_THIRD_DUTY},
        {SET_BIAS,       "DR",      THIRD_OR_HALF_BIAS},
        {SET_CONTRAST,   "CT0-CT2", CODES(SEVEN_CONTRAST_STEPS)},
        {SET_FRAME,      "FC",      CODES({"0", 384}, {"1", 192})},
        {SET_BLANK,      "SC",      FLAG},
        {SET_POWER_SAVE, "BU",      FLAG},
        {SET_PORT_COUNT, "P0-P3",   CODES(UP_TO_EIGHT_PORTS)}),

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {19e3, 38e3, 76e3},
    .rc = {39e3, 1000e-12, 0.2, {.min = 220e-12, .max = 2200e-12}},
    .supplies = {.vdd = {2.7, 5, 6}, .vlcd = {2.7, 5, 6}, .vlcd_min_for_contrast = 4,
                 .drive_min = 2.7, .vdd_goes_first = true},
    .currents = CURRENTS({"IDD at 6 V",                             250, 500},
                         {"ILCD at 6 V, 1/3 bias, full contrast",   250, 500},
                         {"ILCD at 6 V, 1/3 bias, lower contrast",  300, 600},
                         {"ILCD at 6 V, 1/2 bias, full contrast",   350, 700},
                         {"ILCD at 6 V, 1/2 bias, lower contrast",  400, 800},
                         {"IDD in power saving",                    0, 5},
                         {"ILCD in power saving",                   0, 5}),
    .output_stage = {.level_error = 0.9, .ladder_step = 10e3, .top = "VLCD0", .taps = "VLCD1 VLCD2",
                     LARGE_PANEL_PARTS(2.2e3)},
    .package = {"TQFP120", "S1/P1-S8/P8 S9-S105 COM4/S106 COM3-COM1 VDD VLCD VLCD0-VLCD2 VSS OSC "
                           "INH CE CL DI"},
};
