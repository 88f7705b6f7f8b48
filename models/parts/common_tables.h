/* Tables that several datasheets print alike. */
#ifndef MODELS_PARTS_COMMON_TABLES_H
#define MODELS_PARTS_COMMON_TABLES_H

#include "models/part.h"

// clang-format off
#define CMOS_INPUTS {.high_share = 0.8, .low_share = 0.2, .max = 6, .absolute_max = 7}

#define LARGE_PANEL_PARTS(least_ohms) \
    .tap_farads = 47e-9, .takes_resistors = true, .resistors = {.min = (least_ohms), .max = 10e3}

#define FLAG CODES({"0", 0}, {"1", 1})
#define THIRD_OR_HALF_BIAS CODES({"0", 3}, {"1", 2})
#define QUARTER_OR_THIRD_DUTY CODES({"0", 4}, {"1", 3})

#define SEVEN_CONTRAST_STEPS \
    {"000", 100}, {"100", 95}, {"010", 90}, {"110", 85}, {"001", 80}, {"101", 75}, {"011", 70}

#define FIVE_FRAME_RATES \
    CODES({"110", 6144}, {"111", 4608}, {"000", 3072}, {"001", 2304}, {"010", 1536})

#define UP_TO_EIGHT_PORTS \
    {"0000", 0}, {"0001", 1}, {"0010", 2}, {"0011", 3}, {"0100", 4}, {"0101", 5}, {"0110", 6}, \
    {"0111", 7}, {"1000", 8}
#define UP_TO_TWELVE_PORTS UP_TO_EIGHT_PORTS, {"1001", 9}, {"1010", 10}, {"1011", 11}, {"1100", 12}

/* The control data of the LC75854 and its kin. */
#define KEY_SCAN_TABLES \
    {SET_BIAS,         "DR",    THIRD_OR_HALF_BIAS}, \
    {SET_BLANK,        "SC",    FLAG}, \
    {SET_POWER_SAVE,   "S0 S1", CODES({"00", 0}, {"11", 1}, {"10", 1}, {"01", 1})}, \
    {SET_WAKE_LINES,   "S0 S1", CODES({"11", 6}, {"10", 2}, {"01", 1}, {"00", 6})}, \
    {SET_KEY_SEGMENTS, "K0 K1", CODES({"00", 0}, {"01", 1}, {"1x", 2})}, \
    {SET_PORT_COUNT,   "P0 P1", CODES({"00", 0}, {"01", 2}, {"10", 3}, {"11", 4})}

/* The control data of the parts with 1/8 to 1/10 duty. */
#define DOT_MATRIX_TABLES \
    {SET_DUTY,     "DT1 DT2",     CODES({"00", 8}, {"10", 9}, {"01", 10})}, \
    {SET_BIAS,     ALWAYS(4)}, \
    {SET_CONTRAST, "CT0-CT3 CTC", CODES({"xxxx0", 100}, {"00001", 94}, {"10001", 91}, \
                                        {"01001", 88}, {"11001", 85}, {"00101", 82}, \
                                        {"10101", 79}, {"01101", 76}, {"11101", 73}, \
                                        {"00011", 70}, {"10011", 67}, {"01011", 64})}, \
    {SET_BLANK,    "SC",          FLAG}, \
    {LEVEL(1), "PC1", FLAG}, {LEVEL(2), "PC2", FLAG}, \
    {LEVEL(3), "PC3", FLAG}, {LEVEL(4), "PC4", FLAG}
// clang-format on

/* Their slot is fixed, so the frame grows with the duty. */
static inline void fit_frame_to_duty(struct settings *settings)
{
    int duty = settings->of[SET_DUTY];
    settings->of[SET_FRAME] = (int16_t)(duty > 0 ? 64 * duty : duty);
}

#endif
