/*
 * LC75878: 1/8 to 1/10 duty at 1/4 bias, 730 segments, 4 ports of their own.
 * Not modelled: the RC network on OSC (give fosc instead) and the VLCD0 to VLCD3 pins.
 */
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
                 .drive_min = 4.5, .vlcd4_max = 1.5, .ports_on_vdd = true},
};
