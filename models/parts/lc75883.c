/*
 * LC75883: 1/3 duty, 171 segments, 4 ports, 30 keys. Made without its datasheet, from the drivers
 * Roger-random/Sanyo_LC75883, kbiva/stm32f103_projects and emsyscode/LC75883. INH stands for its
 * active-low reset input. Whether it also resets itself is unknown, so it starts undefined.
 * Not modelled: as on the LC75854.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75883 = {
    .name = "lc75883",
    .summary = "1/3 duty, 171 segments, 4 ports, 30 keys",
    .evidence = {.transfers = "driver (three agree); key reads are sibling (LC75854)",
                 .control = "driver (two) for the positions; sibling (LC75854) for the tables",
                 .waveforms = "sibling (LC75854; LC75886 for the key scan's 615 ticks); frame rate, "
                              "fosc and each key line's 48 ticks are provisional",
                 .guesses = "the frame rate, fosc, the key scan's timing, the electrical limits, "
                            "and that its reset input acts as INH does"},
    .pins = "COM1-COM3 S1/P1-S4/P4 S5-S55 KS1/S56 KS2/S57 KS3-KS6 DO",

    .address = 0x42,
    .key_address = 0x43,
    .key_scan = {48, 615},
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D57 0*5 S0 S1 K0 K1 P0 P1 SC DR | 00"},
        {ANY_DUTY, "D58-D114 0*13 | 01"},
        {ANY_DUTY, "D115-D171 0*13 | 10"}),

    .tables = TABLES({SET_DUTY, ALWAYS(3)}, {SET_FRAME, ALWAYS(384)}, KEY_SCAN_TABLES),

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {19e3, 38e3, 76e3},
    .supplies = {.vdd = {4.5, 5, 6}},
};
