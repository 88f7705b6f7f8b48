/* LC75874: 1/4 duty, 264 segments, 8 ports. All its traffic is valid for the LC75876 too. */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75874 = {
    .name = "lc75874",
    .summary = "1/4 duty, 264 segments, 8 ports",
    .evidence = {.transfers = "own", .control = "own", .waveforms = "own"},
    .pins = "COM1-COM4 S1/P1-S8/P8 S9-S66",

    .address = 0x45,
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D68 0*3 P0-P3 DR SC BU | 00"},
        {ANY_DUTY, "D69-D136 0*10 | 01"},
        {ANY_DUTY, "D137-D200 0*14 | 10"},
        {ANY_DUTY, "D201-D264 0*14 | 11"}),

    .tables = TABLES(
        {SET_DUTY,       ALWAYS(4)},
        {SET_BIAS,       "DR",    THIRD_OR_HALF_BIAS},
        {SET_FRAME,      ALWAYS(512)},
        {SET_BLANK,      "SC",    FLAG},
        {SET_POWER_SAVE, "BU",    FLAG},
        {SET_PORT_COUNT, "P0-P3", CODES(UP_TO_EIGHT_PORTS)}),

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {25e3, 50e3, 100e3},
    .rc = {43e3, 680e-12, 0.2, {.min = 220e-12, .max = 2200e-12}},
    .supplies = {.vdd = {2.7, 5, 6}, .vlcd = {2.7, 5, 6}, .vdd_goes_first = true},
    .output_stage = {.level_error = 0.9, .taps = "VLCD1 VLCD2", LARGE_PANEL_PARTS(1e3)},
};
