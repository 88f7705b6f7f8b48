/*
 * LC75824: 1/4 duty, 204 segments, 12 ports. Princeton's PT6524 is the same part.
 * Not modelled: the weaker drive that CU=1 gives, which leaves the ideal levels as they are.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75824 = {
    .name = "lc75824",
    .aliases = "pt6524",
    .summary = "1/4 duty, 204 segments, 12 ports",
    .evidence = {.transfers = "own; third-party firmware replays correctly",
                 .control = "own",
                 .waveforms = "own"},
    .pins = "COM1-COM4 S1/P1-S12/P12 S13-S51",

    .address = 0x41,
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D52 0*2 CU P0-P3 DR SC BU | 00"},
        {ANY_DUTY, "D53-D104 0*10 | 01"},
        {ANY_DUTY, "D105-D156 0*10 | 10"},
        {ANY_DUTY, "D157-D204 0*14 | 11"}),

    .tables = TABLES(
        {SET_DUTY,        ALWAYS(4)},
        {SET_BIAS,        "DR",    THIRD_OR_HALF_BIAS},
        {SET_FRAME,       ALWAYS(512)},
        {SET_BLANK,       "SC",    FLAG},
        {SET_POWER_SAVE,  "BU",    FLAG},
        {SET_LOW_CURRENT, "CU",    FLAG},
        {SET_PORT_COUNT,  "P0-P3", CODES(UP_TO_TWELVE_PORTS)}),

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {25e3, 50e3, 100e3},
    .rc = {270e3, 100e-12, 0.2},
    .supplies = {.vdd = {3, 5, 6}},
    .output_stage = {.level_error = 1, .taps = "VDD1 VDD2", LARGE_PANEL_PARTS(1e3)},
};
