/*
 * LC75808: 1/8 to 1/10 duty at 1/4 bias, 600 segments, 4 ports of their own, 30 keys. Made from
 * its datasheet's first page and its pages on the key scan, and from the drivers
 * kbiva/stm32f103_projects and emsyscode/LC75808.
 * Not modelled: as on the LC75854.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75808 = {
    .name = "lc75808",
    .summary = "1/8 to 1/10 duty, 600 segments, 4 ports, 30 keys, contrast",
    .evidence = {.transfers = "driver (two agree) in 1/8 duty; sibling (LC75878) in the others; "
                              "key reads are own",
                 .control = "driver (one or two); sibling (LC75878) for the tables; KC1-KC6 are own",
                 .waveforms = "sibling (LC75878); the key scan's passes of 384 ticks are own",
                 .guesses = "the 1/9 and 1/10 duty blocks, the contrast steps, the frame rate, how "
                            "soon a request follows the key scan, and the electrical limits"},
    .pins = "COM1-COM10 S1-S60 P1-P4 KS1-KS6 DO",
    .resets_itself = true,
    .has_inh_too = true,

    .address = 0x42,
    .key_address = 0x43,
    .key_scan = {64, 800},
    .transfers = TRANSFERS(
        {ANY_DUTY, "KC1-KC6 PC1-PC4 CT0-CT3 CTC SC SP DT1 DT2 0*2 | 100"},
        {8,  "D1-D120 0*5 | 000"},
        {8,  "D121-D240 0*5 | 001"},
        {8,  "D241-D360 0*5 | 010"},
        {8,  "D361-D480 0*5 | 011"},
        {9,  "D1-D135 0*6 | 000"},
        {9,  "D136-D270 0*6 | 001"},
        {9,  "D271-D405 0*6 | 010"},
        {9,  "D406-D540 0*6 | 011"},
        {10, "D1-D150 0*7 | 000"},
        {10, "D151-D300 0*7 | 001"},
        {10, "D301-D450 0*7 | 010"},
        {10, "D451-D600 0*7 | 011"}),

    .tables = TABLES(
        DOT_MATRIX_TABLES,
        {SET_POWER_SAVE, "SP", FLAG},
        {KEY_LINE(1), "KC1", FLAG}, {KEY_LINE(2), "KC2", FLAG}, {KEY_LINE(3), "KC3", FLAG},
        {KEY_LINE(4), "KC4", FLAG}, {KEY_LINE(5), "KC5", FLAG}, {KEY_LINE(6), "KC6", FLAG}),
    .adjust = fit_frame_to_duty,

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {25e3, 50e3, 100e3},
    .supplies = {.vdd = {2.7, 5, 6}, .vlcd = {4.5, 8, 11}, .vlcd_min_for_contrast = 7,
                 .drive_min = 4.5, .vlcd4_max = 1.5, .ports_on_vdd = true},
};
