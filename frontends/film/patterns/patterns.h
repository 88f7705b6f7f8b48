/* A short sequence of pictures in which every segment of a part blinks in a way of its own. */
#ifndef FRONTENDS_FILM_PATTERNS_PATTERNS_H
#define FRONTENDS_FILM_PATTERNS_PATTERNS_H

#include "sim/panel/panel.h"
#include "sim/script/encoder.h"

enum { MAX_PATTERNS = 24 };

struct patterns {
    struct encoder encoder; /* with the control bits, and the display bits that drive ports */
    struct line settings;   /* as a script's `set` takes them */
    int count, segment_count;
    picoseconds holds[MAX_PATTERNS];
    uint32_t codes[MAX_DISPLAY_BITS]; /* of each display bit: the patterns in which it is on */
};

/* `panel` and `wishes` ("duty=1/3,bias=1/2") may be NULL. No pattern is shorter than `hold`. */
bool patterns_make(struct patterns *patterns, const struct model *model, const struct panel *panel,
                   const char *wishes, picoseconds hold, struct error *error);

/* The encoder, holding one pattern's picture. */
struct encoder patterns_encoder(const struct patterns *patterns, int index);

picoseconds patterns_duration(const struct patterns *patterns);

/* `layout` is the file's name as seen from the script, or NULL. */
void write_pattern_script(FILE *file, const struct patterns *patterns, const char *layout);
void write_pattern_sketch(FILE *file, const struct patterns *patterns);

#endif
