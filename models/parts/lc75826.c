/*
 * LC75826: 1/4 duty, 208 segments, 8 ports; S52 doubles as the external clock input. Made without
 * its datasheet, from the drivers djraszit/lc75826-panel and TidusM/lc75826-sony-cdx-a250.
 */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75826 = {
    .name = "lc75826",
    .summary = "1/4 duty, 208 segments, 8 ports",
    .evidence = {.transfers = "driver (two agree)",
                 .control = "driver (two for DR, SC, BU, OC and DN); sibling (LC75876) for FC0-FC2",
                 .waveforms = "sibling (LC75824); fosc and the external clock are the LC75876's",
                 .guesses = "the frame rates, the clock ranges, the bus times and the input levels"},
    .pins = "COM1-COM4 S1/P1-S8/P8 S9-S51 S52/OSCI",
    .first_optional_pin = 51,

    .address = 0x41,
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D52 0*6 P0-P3 DR DN FC0-FC2 OC SC BU | 00"},
        {ANY_DUTY, "D53-D104 0*18 | 01"},
        {ANY_DUTY, "D105-D152 0*22 | 10"},
        {ANY_DUTY, "D153-D208 0*14 | 11"}),

    .tables = TABLES(
        {SET_DUTY,           ALWAYS(4)},
        {SET_BIAS,           "DR",      THIRD_OR_HALF_BIAS},
        {SET_FRAME,          "FC0-FC2", FIVE_FRAME_RATES},
        {SET_BLANK,          "SC",      FLAG},
        {SET_POWER_SAVE,     "BU",      FLAG},
        {SET_EXTERNAL_CLOCK, "OC",      FLAG},
        {SET_OPTIONAL_PINS,  "DN",      FLAG},
        {SET_PORT_COUNT,     "P0-P3",   CODES(UP_TO_EIGHT_PORTS)}),

    .bus_limit = 160 * NANOSECOND,
    .inputs = CMOS_INPUTS,
    .fosc = {240e3, 300e3, 360e3},
    .external_clock = {150e3, 300e3, 600e3},
    .supplies = {.vdd = {4.5, 5, 6}},
};
