/*
 * libccbsim-board: a chip of ccbsim.h with a panel on it, a bus master before it, and files.
 *
 * These calls and those of ccbsim.h take the same chip, in any mixture. Those that return an int
 * give 1 for true or success and 0 otherwise, and take any value but 0 as true. After a failure,
 * ccbsim_error() says why. This library prints nothing, and exits only if memory runs out.
 */
#ifndef CCBSIM_BOARD_H
#define CCBSIM_BOARD_H

#include "ccbsim.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* A chip at power-on, or NULL. Any of the three may be NULL, so long as one names the part. */
ccbsim *ccbsim_open(const char *part, const char *layout_path, const char *panel_path);

/* As ccbsim_destroy(), but fails if the dump could not be written. */
int ccbsim_close(ccbsim *chip);

/* The same for a run that has failed: its dump is marked as cut short, and NAME.previous stays. */
int ccbsim_abandon(ccbsim *chip);

/* This thread's latest failure in this library, with its remedy; "" before the first. */
const char *ccbsim_error(void);

/* Sets an input at the chip's present time, as firmware writes to a port. */
int ccbsim_write(ccbsim *chip, ccbsim_input input, int high);

/* Whether an output, such as "DO" or "P1", is above 0 V; 0 while it is undefined. */
int ccbsim_read(ccbsim *chip, const char *pin);

/* Lets time pass, as firmware's delay does. */
int ccbsim_wait(ccbsim *chip, ccbsim_time span);

/* A whole transfer: the address, then `bits` bits with CE high. Each byte goes lowest bit first. */
int ccbsim_send(ccbsim *chip, int address, const uint8_t *data, int bits, int32_t hz);

/* Add this to an SPI mode. Without it, the highest bit goes first. */
#define CCBSIM_LSB_FIRST 8

/* Clocks a byte out in mode 0 to 3, in 8.5 periods; CE is yours. Gives the byte on DO, or -1. */
int ccbsim_spi(ccbsim *chip, int byte, int32_t hz, int mode);

/*
 * Whether the glass at "D17" or "S5.COM2" is heading for dark, as ccbsim_picture() would draw it.
 * 0 while that is undefined. A wrong name is a warning.
 */
int ccbsim_visible(ccbsim *chip, const char *segment);

/* What a row of the panel reads, until the next such call. A wrong name is a warning, and "". */
const char *ccbsim_text(ccbsim *chip, const char *row);

/* How many warnings there have been, repeats included; -1 if the chip is NULL. */
int ccbsim_warnings(const ccbsim *chip);

/*
 * Dumps every pin from now until ccbsim_finish(). The file appears when the chip is closed. Until
 * then, an earlier file of that name is kept as NAME.previous.
 */
int ccbsim_dump(ccbsim *chip, const char *path);

/* Writes a PNG of the glass, as it will be once it has settled. */
int ccbsim_picture(ccbsim *chip, const char *path);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
