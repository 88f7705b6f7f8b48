/* The names of pins, for each board. */
#include "sim/firmware/pins.h"

#include "sim/base/strings.h"
#include "sim/firmware/protocol.h"

#include <stdlib.h>
#include <string.h>

enum { NAME_WIDTH = sizeof "B2" };

static const struct arduino {
    const char *names, *mcu, *relatives;
    const char *pins; /* from D0 */
    int first_analog;
    const char *inputs; /* of the ADC, from A0, a hex digit each */
} BOARDS[] = {
    {"uno nano", "atmega328p", "atmega328 atmega168 atmega88 atmega48 atmega8",
     "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5", 14, "01234567"},
    {"mega", "atmega2560", "atmega2560 atmega1280",
     "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
     "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 "
     "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
     54, "0123456789ABCDEF"},
    {"leonardo micro", "atmega32u4", "atmega32u4",
     "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0", 18, "7654108ABCD9"},
};

struct words mcu_of_board(const char *name)
{
    for (int i = 0; i < COUNT_OF(BOARDS); i++)
        if (is_one_of(name, BOARDS[i].names))
            return words_of("%s", BOARDS[i].mcu);
    struct words lower = words_of("%.31s", name);
    for (char *at = lower.text; *at; at++)
        *at = lower_case(*at);
    return lower;
}

static const struct arduino *board_with(const char *mcu)
{
    struct words part = words_of("%.31s", mcu);
    for (size_t end = strlen(part.text); end > 0 && is_letter(part.text[end - 1]);)
        part.text[--end] = '\0';
    for (int i = 0; i < COUNT_OF(BOARDS); i++)
        if (is_one_of(part.text, BOARDS[i].relatives))
            return &BOARDS[i];
    return NULL;
}

struct words pin_words(const char *mcu, int pin)
{
    if (pin >= MCU_PINS)
        return analog_input_words(mcu, pin - MCU_PINS);
    struct words bare = words_of("%c%d", 'A' + pin / 8, pin % 8);
    const struct arduino *board = board_with(mcu);
    const char *place = board ? strstr(board->pins, bare.text) : NULL;
    if (!place)
        return words_of("P%.2s", bare.text);
    int number = (int)(place - board->pins) / NAME_WIDTH;
    return number < board->first_analog
               ? words_of("P%.2s/D%d", bare.text, number)
               : words_of("P%.2s/A%d/D%d", bare.text, number - board->first_analog, number);
}

int pin_named(const char *mcu, const char *name)
{
    for (int pin = 0; pin < MCU_PINS; pin++)
        if (after_word(words_of("/%.20s/", pin_words(mcu, pin).text).text,
                       words_of("/%.20s/", name).text))
            return pin;
    return -1;
}

static int input_of_a(const char *mcu, int number)
{
    const struct arduino *board = board_with(mcu);
    if (!board)
        return number;
    return number < (int)strlen(board->inputs)
               ? (int)strtol(words_of("%c", board->inputs[number]).text, NULL, 16)
               : -1;
}

int analog_input_named(const char *mcu, const char *name)
{
    for (int i = 0; i < MCU_ANALOG_INPUTS; i++) {
        if (same_name(name, words_of("ADC%d", i).text))
            return i;
        if (same_name(name, words_of("A%d", i).text))
            return input_of_a(mcu, i);
    }
    return -1;
}

struct words analog_input_words(const char *mcu, int input)
{
    for (int i = 0; i < MCU_ANALOG_INPUTS; i++)
        if (input_of_a(mcu, i) == input)
            return words_of("A%d", i);
    return words_of("ADC%d", input);
}
