/*
 * LC75834: 1/4 duty, 136 segments, 8 ports. Made without its datasheet, from the driver
 * emsyscode/LC75834; what that leaves open is the LC75874's.
 * Not modelled: the JE package, which lacks S9, S18, S27 and S34.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75834 = {
    .name = "lc75834",
    .summary = "1/4 duty, 136 segments, 8 ports",
    .evidence = {.transfers = "driver (one); that block 11 starts at D109 is provisional",
                 .control = "driver (one) for the positions; sibling (LC75874) for the tables",
                 .waveforms = "sibling (LC75874), and so are the frame rate and fosc",
                 .guesses = "the duty, where the last block starts, the number of ports, the frame "
                            "rate, fosc and the electrical limits"},
    .pins = "COM1-COM4 S1/P1-S8/P8 S9-S34",

    .address = 0x46,
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D36 0*3 P0-P3 DR SC BU | 00"},
        {ANY_DUTY, "D37-D72 0*10 | 01"},
        {ANY_DUTY, "D73-D108 0*10 | 10"},
        {ANY_DUTY, "D109-D136 0*18 | 11"}),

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
    .supplies = {.vdd = {2.7, 5, 6}, .vlcd = {2.7, 5, 6}},
};
