/*
 * LC75878: 1/8 to 1/10 duty at 1/4 bias, 730 segments, 4 ports of their own.
 * Not modelled: the RC network on OSC (give fosc instead) and the VLCD0 to VLCD3 pins.
 */
#include "models/parts/common_tables.h"

/* The slot is fixed, so the frame grows with the duty. */
static void adjust(struct settings *settings)
{
    int duty = settings->of[SET_DUTY];
    settings->of[SET_FRAME] = (int16_t)(duty > 0 ? 64 * duty : duty);
}

// clang-format off
const struct part lc75878 = {
    .name = "lc75878",
    .summary = "1/8 to 1/10 duty, 730 segments, 4 ports, contrast",
    .evidence = {.transfers = "own", .control = "own", .waveforms = "own"},
    .pins = "COM1-COM8 S75/COM9 S74/COM10 S1-S73 P1-P4",

    .address = 0x4B,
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

    .tables = TABLES(
        {SET_DUTY,       "DT1 DT2",     CODES({"00", 8}, {"10", 9}, {"01", 10})},
        {SET_BIAS,       ALWAYS(4)},
        {SET_CONTRAST,   "CT0-CT3 CTC", CODES({"xxxx0", 100}, {"00001", 94}, {"10001", 91},
                                              {"01001", 88}, {"11001", 85}, {"00101", 82},
                                              {"10101", 79}, {"01101", 76}, {"11101", 73},
                                              {"00011", 70}, {"10011", 67}, {"01011", 64})},
        {SET_BLANK,      "SC",          FLAG},
        {SET_POWER_SAVE, "BU",          FLAG},
        {LEVEL(1), "PC1", FLAG}, {LEVEL(2), "PC2", FLAG},
        {LEVEL(3), "PC3", FLAG}, {LEVEL(4), "PC4", FLAG}),
    .adjust = adjust,

    .bus_limit = 160 * NANOSECOND,
    .fosc = {25e3, 50e3, 100e3},
    .supplies = {.vdd = {2.7, 5, 6}, .vlcd = {4.5, 8, 11}, .vlcd_min_for_contrast = 7,
                 .drive_min = 4.5, .vlcd4_max = 1.5, .ports_on_vdd = true},
};
