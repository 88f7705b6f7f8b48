/*
 * LC75853: 1/3 duty, 126 segments, 4 ports, 30 keys. Made without its datasheet: the transfers
 * are a real tape deck's, the key scan's length is the LC75886's, the rest is the LC75854's, and
 * the frame rate and fosc are guesses.
 * Not modelled: as on the LC75854.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75853 = {
    .name = "lc75853",
    .summary = "1/3 duty, 126 segments, 4 ports, 30 keys",
    .evidence = {.transfers = "observed (a real tape deck), key reads included",
                 .control = "sibling (LC75854)",
                 .waveforms = "sibling (LC75854; LC75886 for the key scan's 615 ticks); frame rate, "
                              "fosc and each key line's 48 ticks are provisional"},
    .pins = "COM1-COM3 S1/P1-S4/P4 S5-S40 KS1/S41 KS2/S42 KS3-KS6 DO",
    .resets_itself = true,

    .address = 0x42,
    .key_address = 0x43,
    .key_scan = {48, 615},
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D42 0*4 S0 S1 K0 K1 P0 P1 SC DR | 00"},
        {ANY_DUTY, "D43-D84 0*12 | 01"},
        {ANY_DUTY, "D85-D126 0*12 | 10"}),

    .tables = TABLES({SET_DUTY, ALWAYS(3)}, {SET_FRAME, ALWAYS(384)}, KEY_SCAN_TABLES),

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {19e3, 38e3, 76e3},
    .supplies = {.vdd = {4.5, 5, 6}},
};
