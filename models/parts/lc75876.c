/* LC75876: 1/4 duty, 272 segments, 8 ports; S68 doubles as the external clock input. */
#include "models/parts/common_tables.h"

// clang-format off
const struct part lc75876 = {
    .name = "lc75876",
    .summary = "1/4 duty, 272 segments, 8 ports, contrast",
    .evidence = {.transfers = "own", .control = "own", .waveforms = "sibling (LC75847)"},
    .pins = "COM1-COM4 S1/P1-S8/P8 S9-S67 S68/OSCI",
    .first_optional_pin = 67,

    .address = 0x45,
    .transfers = TRANSFERS(
        {ANY_DUTY, "D1-D68 0 DN OC P0-P3 DR SC BU | 00"},
        {ANY_DUTY, "D69-D136 0*4 FC0-FC2 CT0-CT2 | 01"},
        {ANY_DUTY, "D137-D200 0*14 | 10"},
        {ANY_DUTY, "D201-D272 0*6 | 11"}),

    .tables = TABLES(
        {SET_DUTY,           ALWAYS(4)},
        {SET_BIAS,           "DR",      THIRD_OR_HALF_BIAS},
        {SET_CONTRAST,       "CT0-CT2", CODES(SEVEN_CONTRAST_STEPS)},
        {SET_FRAME,          "FC0-FC2", FIVE_FRAME_RATES},
        {SET_BLANK,          "SC",      FLAG},
        {SET_POWER_SAVE,     "BU",      FLAG},
        {SET_EXTERNAL_CLOCK, "OC",      FLAG},
        {SET_OPTIONAL_PINS,  "DN",      FLAG},
        {SET_PORT_COUNT,     "P0-P3",   CODES(UP_TO_EIGHT_PORTS)}),

    .bus_limit = 160 * NANOSECOND,
    .inputs = {.high_share = 0.4, .low_share = 0.2, .max = 6, .absolute_max = 7,
               .clock_high_share = 0.4, .clock_low_share = 0.2},
    .fosc = {240e3, 300e3, 360e3},
    .rc = {.tolerance = 0.2},
    .external_clock = {150e3, 300e3, 600e3},
    .supplies = {.vdd = {4.5, 5, 6}},
    .currents = CURRENTS({"IDD at 6 V",                  1300, 2600},
                         {"IDD at 6 V, external clock",  1400, 2800},
                         {"IDD in power saving",         0, 5}),
    .output_stage = {.level_error = 0.9, .taps = "VDD1 VDD2"},
    .package = {"SQFP80", "S3/P3-S8/P8 S9-S66 COM1-COM4 S67 VDD VDD1 VDD2 VSS S68/OSCI INH CE CL DI "
                           "S1/P1 S2/P2"},
};
