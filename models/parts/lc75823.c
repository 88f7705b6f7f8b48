/*
 * LC75823: 1/3 duty, 156 segments in one transfer. DR and the order of the commons are the
 * opposite of the rest of the family's.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75823 = {
    .name = "lc75823",
    .aliases = "pt6523 sc6523 sc75823",
    .summary = "1/3 duty, 156 segments",
    .evidence = {.transfers = "own (Silan's SC75823); third-party firmware replays correctly",
                 .control = "own (Silan's SC75823)",
                 .waveforms = "own (Silan's SC75823)"},
    .pins = "COM1-COM3 S1-S52",
    .commons_descend = true,

    .address = 0x41,
    .takes_short_transfers = true,
    .transfers = TRANSFERS({ANY_DUTY, "D1-D156 DR SC BU x"}),

    .tables = TABLES(
        {SET_DUTY,       ALWAYS(3)},
        {SET_BIAS,       "DR", CODES({"0", 2}, {"1", 3})},
        {SET_FRAME,      ALWAYS(384)},
        {SET_BLANK,      "SC", FLAG},
        {SET_POWER_SAVE, "BU", FLAG}),

    .bus_limit = 100 * NANOSECOND,
    .inputs = {.high_volts = 4, .low_volts = 0.7, .max = 6, .absolute_max = 6.5},
    .fosc = {19e3, 38e3, 76e3},
    .rc = {47e3, 1000e-12},
    .supplies = {.vdd = {4.5, 5, 6}},
    .output_stage = {.level_error = 1, .taps = "VDD1 VDD2", LARGE_PANEL_PARTS(1e3)},
};
