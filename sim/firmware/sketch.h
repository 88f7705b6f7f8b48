/* An Arduino sketch as it lies on the user's disk: finding it, and building it. */
#ifndef SIM_FIRMWARE_SKETCH_H
#define SIM_FIRMWARE_SKETCH_H

#include "sim/base/format.h"
#include "sim/host/input.h"
#include "sim/source/firmware_options.h"

/* A source file, or a folder with a sketch somewhere in it. */
bool is_sketch(const struct input *input);

/* Puts the program in the input's place, under the same name. A project may set the clock. */
bool sketch_build(struct input *input, struct firmware_options *options, struct line *left_out);

/* The rest is for the files that do this. The caller frees any text that is returned. */

/* The sketch's main file or platformio.ini. NULL, with an error, unless there is just one. */
char *sketch_find(const struct input *input);

bool is_ino(const char *path);
bool is_source(const char *path);
bool is_platformio(const char *path);
bool defines_setup(const char *path);
/* Whether it is NAME/NAME.ino, as the Arduino IDE has it. */
bool is_named_as_folder(const char *path);
/* "" if it cannot be read, which the compiler will tell. */
char *source_text(const char *path);

struct platformio {
    struct words board;
    double clock;
    struct line defines, left_out;
};

void platformio_read(struct platformio *project, const char *path);

struct build {
    char *main; /* the user's file */
    char *folder, *name;
    char *workspace;
    char *libraries[8];
    int library_count;
    struct error *error;
};

/*
 * Lays the sketch out in the workspace, as sketch/NAME/NAME.ino, and lists the libraries' folders.
 */
void sketch_stage(struct build *build);

#endif
