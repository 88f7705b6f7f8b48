/* The firmware's side of a chip: a picture and settings, and the transfers that carry them. */
#ifndef SIM_SCRIPT_ENCODER_H
#define SIM_SCRIPT_ENCODER_H

#include "models/drive.h"
#include "models/receiver.h"
#include "sim/base/format.h"

#include <stdio.h>

struct packet {
    uint8_t address;
    int length;
    bit bits[FRAME_CAPACITY];
    const struct transfer *transfer; /* NULL if it is raw */
};

/* Everything starts at zero. */
struct encoder {
    const struct model *model;
    enum mode mode;
    bit display[MAX_DISPLAY_BITS];
    bit control[MAX_CONTROL_BITS];
};

void encoder_start(struct encoder *encoder, const struct model *model);
struct settings encoder_settings(const struct encoder *encoder);

/* What a chip does once it has all this, with INH high. */
struct drive encoder_drive(const struct encoder *encoder);

/* The duty in which the blocks are laid out: the one that is set, unless that code is reserved. */
int encoder_duty(const struct encoder *encoder);

/* False if the part cannot give a setting that value. */
bool encoder_choose(struct encoder *encoder, int setting, int value);

/* The values that it can give one, in the order of its table. Returns how many. */
enum { MAX_CHOICES = 16 };
int encoder_choices(const struct encoder *encoder, int setting, int values[MAX_CHOICES]);

/* By meaning ("duty", "1/4"), by bit ("DT", "0") or by bits ("CT0-CT2", "110"). */
bool encoder_set(struct encoder *encoder, const char *key, const char *value, struct line *problem);

/* The transfers of a whole refresh, from index 0. False past the last. */
bool encoder_packet(const struct encoder *encoder, int index, struct packet *packet);

/* The first bit on the wire is bit 0 of the first byte. */
uint8_t pack_byte(const bit *bits, int count, int index);

void print_c_preamble(FILE *file, const struct model *model);
void print_c_array(FILE *file, const struct packet *packet, int number);

#endif
