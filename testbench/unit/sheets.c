/* The transfers of every part, as its datasheet gives them, or failing that its public drivers. */
#include "testbench/unit/rig.h"

#include <string.h>

static const char CONTROL_75897[] = "W10-15 W20-25 W30-35 PC1-8 PS10 PS11 PS20 PS21 PS30 PS31 PS40 "
                                    "PS41 PS5-8 CT0-2 DR DT OC FC0-2 PF0-2 SC BU 0 000";
static const char CONTROL_75847[] = "D1-108 0*6 P0-3 CT0-2 DR DT FC SC BU 00";
static const char CONTROL_75878[] = "PC1-4 CT0-3 CTC SC BU DT1 DT2 101";
static const char CONTROL_75808[] = "KC1-6 PC1-4 CT0-3 CTC SC SP DT1 DT2 00 100";
static const char CONTROL_75809[] =
    "P1A P1B P1C P1D P2A P2B P2C P3A P3B P3C P4A P4B P4C P5A P5B P5C P6A P6B P6C P7A P7B P7C P8A "
    "P8B P8C P9A P9B P9C P10A P10B P10C P11A P11B P11C P12A P12B P12C PF0-3 FC0-2 OC CT0-2 P0-3 DT "
    "DN EXF SC BU 000 1010";
static const char PWM_75809[] = "W10-15 W20-25 W30-35 W40-45 W50-55 W60-65 0*8 1011";

// clang-format off
static const struct sheet SHEETS[] = {
    {"lc75897", 0x86, 4, 300000, NULL, 6144, 512,
     {CONTROL_75897, "D1-128 0*5 001", "D129-256 0*5 010", "D257-384 0*5 011", "D385-512 0*5 100"}},
    {"lc75897", 0x86, 3, 300000, "DT", 6144, 387,
     {CONTROL_75897, "D1-129 0*4 001", "D130-258 0*4 010", "D259-387 0*4 011"}},
    {"lc75876", 0x45, 4, 300000, NULL, 3072, 272,
     {"D1-68 0 DN OC P0-3 DR SC BU 00", "D69-136 0*4 FC0-2 CT0-2 01", "D137-200 0*14 10",
      "D201-272 0*6 11"}},
    {"lc75847", 0x85, 4, 38000, NULL, 384, 420,
     {CONTROL_75847, "D109-212 0*22 01", "D213-316 0*22 10", "D317-420 0*22 11"}},
    {"lc75847", 0x85, 3, 38000, "DT", 384, 318,
     {CONTROL_75847, "D109-213 0*21 01", "D214-318 0*21 10"}},
    {"lc75878", 0x4B, 8, 50000, NULL, 512, 600,
     {"D1-120 0*5 000", "D121-240 0*5 001", "D241-360 0*5 010", "D361-480 0*5 011",
      "D481-600 0*5 100", CONTROL_75878}},
    {"lc75878", 0x4B, 9, 50000, "DT1", 576, 666,
     {"D1-135 0*6 000", "D136-270 0*6 001", "D271-405 0*6 010", "D406-540 0*6 011",
      "D541-666 0*15 100", CONTROL_75878}},
    {"lc75878", 0x4B, 10, 50000, "DT2", 640, 730,
     {"D1-150 0*7 000", "D151-300 0*7 001", "D301-450 0*7 010", "D451-600 0*7 011",
      "D601-730 0*27 100", CONTROL_75878}},
    {"lc75809", 0x40, 4, 300000, NULL, 6144, 352,
     {"D1-88 0*4 0101", "D89-176 0*4 0110", "D177-260 0*8 0111", "D261-352 1001", CONTROL_75809,
      PWM_75809}},
    {"lc75809", 0x40, 3, 300000, "DT", 6144, 267,
     {"D1-87 0*5 0101", "D88-177 0*2 0110", "D178-267 0*2 0111", CONTROL_75809, PWM_75809}},
    {"lc75809-simple", 0x40, 4, 300000, NULL, 3072, 352,
     {"D1-88 0 OC CT0-2 P0-3 DT DN FC SC BU 00", "D89-176 0*12 0001", "D177-260 0*16 0010",
      "D261-352 0*8 0011"}},
    {"lc75809-simple", 0x40, 3, 300000, "DT", 3072, 267,
     {"D1-87 00 OC CT0-2 P0-3 DT DN FC SC BU 00", "D88-177 0*10 0001", "D178-267 0*10 0010"}},
    {"lc75823", 0x41, 3, 38000, NULL, 384, 156, {"D1-156 DR SC BU 0"}},
    {"lc75874", 0x45, 4, 50000, NULL, 512, 264,
     {"D1-68 000 P0-3 DR SC BU 00", "D69-136 0*10 01", "D137-200 0*14 10", "D201-264 0*14 11"}},
    {"lc75854", 0x42, 4, 50000, NULL, 512, 164,
     {"D1-44 00 S0 S1 K0 K1 P0 P1 SC DR 00", "D45-84 0*14 01", "D85-124 0*14 10",
      "D125-164 0*14 11"}},
    {"lc75853", 0x42, 3, 38000, NULL, 384, 126,
     {"D1-42 0*4 S0 S1 K0 K1 P0 P1 SC DR 00", "D43-84 0*12 01", "D85-126 0*12 10"}},
    {"lc75824", 0x41, 4, 50000, NULL, 512, 204,
     {"D1-52 00 CU P0-3 DR SC BU 00", "D53-104 0*10 01", "D105-156 0*10 10", "D157-204 0*14 11"}},
    {"lc75826", 0x41, 4, 300000, NULL, 3072, 208,
     {"D1-52 0*6 P0-3 DR DN FC0-2 OC SC BU 00", "D53-104 0*18 01", "D105-152 0*22 10",
      "D153-208 0*14 11"}},
    {"lc75834", 0x46, 4, 50000, NULL, 512, 136,
     {"D1-36 000 P0-3 DR SC BU 00", "D37-72 0*10 01", "D73-108 0*10 10", "D109-136 0*18 11"}},
    {"lc75836", 0x46, 4, 300000, NULL, 3072, 140,
     {"D1-36 0 FC0-2 P0-2 OC SC BU 00", "D37-72 0*10 01", "D73-108 0*10 10", "D109-140 0*14 11"}},
    {"lc75883", 0x42, 3, 38000, NULL, 384, 171,
     {"D1-57 0*5 S0 S1 K0 K1 P0 P1 SC DR 00", "D58-114 0*13 01", "D115-171 0*13 10"}},
    {"lc75808", 0x42, 8, 50000, NULL, 512, 480,
     {"D1-120 0*5 000", "D121-240 0*5 001", "D241-360 0*5 010", "D361-480 0*5 011", CONTROL_75808}},
    {"lc75808", 0x42, 9, 50000, "DT1", 576, 540,
     {"D1-135 0*6 000", "D136-270 0*6 001", "D271-405 0*6 010", "D406-540 0*6 011", CONTROL_75808}},
    {"lc75808", 0x42, 10, 50000, "DT2", 640, 600,
     {"D1-150 0*7 000", "D151-300 0*7 001", "D301-450 0*7 010", "D451-600 0*7 011", CONTROL_75808}},
};
// clang-format on

const struct sheet *sheet_at(int index)
{
    return index < COUNT(SHEETS) ? &SHEETS[index] : NULL;
}

const struct sheet *sheet_of(const char *name, int duty)
{
    int index = 0;
    while (index + 1 < COUNT(SHEETS) &&
           (strcmp(SHEETS[index].name, name) != 0 || (duty && SHEETS[index].duty != duty)))
        index++;
    assert_string_equal(SHEETS[index].name, name);
    return &SHEETS[index];
}
