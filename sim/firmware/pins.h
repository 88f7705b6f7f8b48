/* An MCU's pins under the names of its datasheet and of the Arduino board that carries it. */
#ifndef SIM_FIRMWARE_PINS_H
#define SIM_FIRMWARE_PINS_H

#include "sim/base/format.h"

/* "atmega328p" for "uno"; any other name as it is, in lower case. */
struct words mcu_of_board(const char *name);

/* "PB2/D10", "PC0/A0/D14", or "PB6" if the board does not bring it out. */
struct words pin_words(const char *mcu, int pin);

/* By any one of those names. -1 if there is none. */
int pin_named(const char *mcu, const char *name);

/* The ADC's input for "A0" or "ADC0", or -1; and back. */
int analog_input_named(const char *mcu, const char *name);
struct words analog_input_words(const char *mcu, int input);

#endif
