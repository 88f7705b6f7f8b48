/* Control tables that several datasheets print alike. */
#ifndef MODELS_PARTS_COMMON_TABLES_H
#define MODELS_PARTS_COMMON_TABLES_H

#include "models/part.h"

// clang-format off
#define FLAG CODES({"0", 0}, {"1", 1})
#define THIRD_OR_HALF_BIAS CODES({"0", 3}, {"1", 2})
#define QUARTER_OR_THIRD_DUTY CODES({"0", 4}, {"1", 3})

#define SEVEN_CONTRAST_STEPS \
    {"000", 100}, {"100", 95}, {"010", 90}, {"110", 85}, {"001", 80}, {"101", 75}, {"011", 70}

#define UP_TO_EIGHT_PORTS \
    {"0000", 0}, {"0001", 1}, {"0010", 2}, {"0011", 3}, {"0100", 4}, {"0101", 5}, {"0110", 6}, \
    {"0111", 7}, {"1000", 8}

/* The control data of the two key scan parts. */
#define KEY_SCAN_TABLES \
    {SET_BIAS,         "DR",    THIRD_OR_HALF_BIAS}, \
    {SET_BLANK,        "SC",    FLAG}, \
    {SET_POWER_SAVE,   "S0 S1", CODES({"00", 0}, {"11", 1}, {"10", 1}, {"01", 1})}, \
    {SET_WAKE_LINES,   "S0 S1", CODES({"11", 6}, {"10", 2}, {"01", 1}, {"00", 6})}, \
    {SET_KEY_SEGMENTS, "K0 K1", CODES({"00", 0}, {"01", 1}, {"1x", 2})}, \
    {SET_PORT_COUNT,   "P0 P1", CODES({"00", 0}, {"01", 2}, {"10", 3}, {"11", 4})}
// clang-format on

#endif
