/* LC75878: 1/8 to 1/10 duty at 1/4 bias, 730 segments, 4 ports of their own. */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75878 = {
    .name = "lc75878",
    .aliases = "lp6578",
    .summary = "1/8 to 1/10 duty, 730 segments, 4 ports, contrast",
    .evidence = {.transfers = "own; that the LP6578 has the same rests on one driver",
                 .control = "own",
                 .waveforms = "own"},
    .pins = "COM1-COM8 S75/COM9 S74/COM10 S1-S73 P1-P4",

    .address = 0x4B,
    .needs_every_block = true,
    .transfers = TRANSFERS(
        {ANY_DUTY, "PC1-PC4 CT0-CT3 CTC SC BU DT1 DT2 | 101"},
        {8,  "D1-D120 0*5 | 000"},
        {8,  "D121-D240 0*5 | 001"},
        {8,  "D241-D360 0*5 | 010"},
        {8,  "D361-D480 0*5 | 011"},
        {8,  "D481-D600 0*5 | 100"},
        {9,  "D1-D135 0*6 | 000"},
        {9,  "D136-D270 0*6 | 001"},
        {9,  "D271-D405 0*6 | 010"},
        {9,  "D406-D540 0*6 | 011"},
        {9,  "D541-D666 0*15 | 100"},
        {10, "D1-D150 0*7 | 000"},
        {10, "D151-D300 0*7 | 001"},
        {10, "D301-D450 0*7 | 010"},
        {10, "D451-D600 0*7 | 011"},
        {10, "D601-D730 0*27 | 100"}),

    .tables = TABLES(DOT_MATRIX_TABLES, {SET_POWER_SAVE, "BU", FLAG}),
    .adjust = fit_frame_to_duty,

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {25e3, 50e3, 100e3},
    .rc = {43e3, 680e-12, 0.2},
    .supplies = {.vdd = {2.7, 5, 6}, .vlcd = {4.5, 8, 11}, .vlcd_min_for_contrast = 7,
                 .drive_min = 4.5, .vlcd4_max = 1.5, .ports_on_vdd = true, .vdd_goes_first = true},
    .currents = CURRENTS({"IDD at 6 V",                    200, 400},
                         {"ILCD at 11 V, full contrast",   250, 500},
                         {"ILCD at 11 V, lower contrast",  500, 1000},
                         {"IDD in power saving",           0, 5},
                         {"ILCD in power saving",          0, 5}),
    /* All of ILCD through four steps would make them 11k, so they are at least that. */
    .output_stage = {.level_error = 0.6, .ladder_step = 11e3, .top = "VLCD0", .taps = "VLCD1-VLCD3",
                     LARGE_PANEL_PARTS(2.2e3)},
    .package = {"QFP100E or SQFP100", "S1-S73 S74/COM10 S75/COM9 COM8-COM1 P1-P4 VDD VLCD VLCD0-VLCD4 VSS OSC "
                            "INH CE CL DI"},
};
