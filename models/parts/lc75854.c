/*
 * LC75854: 1/4 duty, 164 segments, 4 ports, 30 keys.
 * Not modelled: a reset by a supply dip, and the phantom keys of a matrix without diodes.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75854 = {
    .name = "lc75854",
    .summary = "1/4 duty, 164 segments, 4 ports, 30 keys",
    .evidence = {.transfers = "own", .control = "own", .waveforms = "own"},
    .pins = "COM1-COM4 S1/P1-S4/P4 S5-S39 KS1/S40 KS2/S41 KS3-KS6 DO",
    .resets_itself = true,

    .address = 0x42,
    .key_address = 0x43,
    .key_scan = {64, 800},
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D44 0*2 S0 S1 K0 K1 P0 P1 SC DR | 00"},
        {ANY_DUTY, "D45-D84 0*14 | 01"},
        {ANY_DUTY, "D85-D124 0*14 | 10"},
        {ANY_DUTY, "D125-D164 0*14 | 11"}),

    .tables = TABLES({SET_DUTY, ALWAYS(4)}, {SET_FRAME, ALWAYS(512)}, KEY_SCAN_TABLES),

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {25e3, 50e3, 100e3},
    .rc = {62e3, 680e-12, 0.2},
    .supplies = {.vdd = {4.5, 5, 6}},
    .output_stage = {.level_error = 1, .taps = "VDD1 VDD2", LARGE_PANEL_PARTS(1e3)},
};
