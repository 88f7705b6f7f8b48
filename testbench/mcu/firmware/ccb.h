/* A bit-banged CCB master, and a display image to send from. CL idles low. */
#ifndef FIRMWARE_CCB_H
#define FIRMWARE_CCB_H

#include <stdint.h>

/* One byte for each D number. */
extern uint8_t image[737];

void ccb_begin(uint8_t address);
void ccb_end(void);

void ccb_zeros(int count);
void ccb_number(unsigned value, int count); /* least significant bit first */
void ccb_bits(const char *digits);          /* as the datasheet prints them; spaces are skipped */
void ccb_image(int first, int last);

/* A whole transfer of display data alone. */
void ccb_block(uint8_t address, int first, int last, int zeros, const char *dd);

/* KD1 is bit 0. */
uint32_t ccb_read_keys(uint8_t address);

void image_clear(void);

/* Bit 0 of the pattern goes to D`first`. */
void image_put(int first, unsigned pattern, int count);

/* Segments a to g, with a in bit 0. */
unsigned seven_segments(int digit);

#endif
