/*
 * LC75836: 1/4 duty, 140 segments, and ports. Made without its datasheet, from the driver
 * emsyscode/LC75836; its clock is the LC75876's. The driver asks for two ports, and how many more
 * there are is unknown, so every code counts.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75836 = {
    .name = "lc75836",
    .summary = "1/4 duty, 140 segments, ports",
    .evidence = {.transfers = "driver (one)",
                 .control = "driver (one) for the positions; sibling (LC75876) for OC and FC0-FC2",
                 .waveforms = "sibling (LC75876); the fixed 1/3 bias is provisional",
                 .guesses = "the 1/3 bias, that OC is not DR, any ports past P2, the frame rates, "
                            "the clock ranges and the electrical limits"},
    .pins = "COM1-COM4 S1/P1-S7/P7 S8-S35",

    .address = 0x46,
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D36 0 FC0-FC2 P0-P2 OC SC BU | 00"},
        {ANY_DUTY, "D37-D72 0*10 | 01"},
        {ANY_DUTY, "D73-D108 0*10 | 10"},
        {ANY_DUTY, "D109-D140 0*14 | 11"}),

    .tables = TABLES(
        {SET_DUTY,           ALWAYS(4)},
        {SET_BIAS,           ALWAYS(3)},
        {SET_FRAME,          "FC0-FC2", FIVE_FRAME_RATES},
        {SET_BLANK,          "SC",      FLAG},
        {SET_POWER_SAVE,     "BU",      FLAG},
        {SET_EXTERNAL_CLOCK, "OC",      FLAG},
        {SET_PORT_COUNT,     "P0-P2",   CODES({"000", 0}, {"001", 1}, {"010", 2}, {"011", 3},
                                              {"100", 4}, {"101", 5}, {"110", 6}, {"111", 7})}),

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {240e3, 300e3, 360e3},
    .external_clock = {150e3, 300e3, 600e3},
    .supplies = {.vdd = {4.5, 5, 6}},
};
