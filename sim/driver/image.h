/* The image that a generated driver keeps: its blocks end to end, and the place of each bit. */
#ifndef SIM_DRIVER_IMAGE_H
#define SIM_DRIVER_IMAGE_H

#include "sim/driver/template.h"
#include "sim/panel/panel.h"
#include "sim/script/encoder.h"

enum { NO_PLACE = -1 };

/* A driver numbers a segment's bit by its D, and any other from here by its place. */
enum { FIRST_CONTROL_NUMBER = 2000 };

struct image {
    const struct encoder *encoder;
    struct blanks *blanks;
    int display[MAX_DISPLAY_BITS], control[MAX_CONTROL_BITS]; /* places */
    int list_length;                                          /* so far, of the table LISTS */
};

/* Fills in the tables of the blocks and of the D numbers. */
void image_lay_out(struct image *image, const struct encoder *encoder, struct blanks *blanks);

/* NO_PLACE unless that D number is sent, and drives a segment with these settings. */
int segment_place(const struct image *image, int d);

int binding_d(const struct image *image, struct binding binding);

/*
 * What the driver knows some bits by: the first's number if they count up, and else their entry in
 * a list. The remark must be safe in a comment.
 */
struct words add_bits(struct image *image, const int *numbers, int count, const char *remark);

#endif
