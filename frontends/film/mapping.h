/* From a film of glass, and the traffic that drove it, to the shape that each bit drives. */
#ifndef FRONTENDS_FILM_MAPPING_H
#define FRONTENDS_FILM_MAPPING_H

#include "frontends/film/read/clip.h"
#include "frontends/film/sync/doubt.h"

/* One connected shape. Its first outline is the outer one; holes have a negative area. */
struct piece {
    int *bits; /* from 0. One of them drives it; if there are several, the film cannot say which. */
    int bit_count;
    struct contour *outlines;
    int outline_count;
    struct point centre; /* a point well inside it */
    struct color ink;
};

enum bit_state { NO_SUCH_BIT, NEVER_ON, ALWAYS_ON, SHAPELESS, UNSURE, MAPPED };

struct mapping {
    const struct traffic *traffic;
    int frames, film_width, film_height;
    double duration; /* zero for photographs */
    double start, speed, explained;
    int unused; /* of the frames that were looked at closely, those that fitted nowhere */
    int shots;
    const char **unused_names; /* if they are photographs; the clip owns the text */
    bool is_banded;            /* by a flickering backlight */
    struct timing_doubt doubt;

    double width, height;
    bool is_negative, is_squared; /* the latter: by the edges of the glass, not only turned */
    struct color glass, ink;
    struct raster backdrop; /* the glass in grey, with every segment on */
    int frame;              /* one frame, */
    struct pose to_frame;   /* and where the panel lies in it */

    struct piece *pieces;
    int piece_count;
    struct piece *print; /* marks that never change, which have no bits */
    int print_count;
    enum bit_state states[MAX_DISPLAY_BITS];
    int groups[MAX_DISPLAY_BITS]; /* from 1, shared by bits that always change together; or 0 */
    int group_count;
};

/* `start` is roughly where in the traffic the film begins, or NaN. Free it in any case. */
bool mapping_make(struct mapping *mapping, struct clip *clip, const struct traffic *traffic,
                  double start);
void mapping_free(struct mapping *mapping);

/* bit_lists.c: "D1 D5-D9", however long, which the caller frees. */
char *bit_list(const int *bits, int count);

/* These fill `bits`, and return how many. */
int bits_with_state(const struct mapping *mapping, enum bit_state state, int *bits);
int bits_of_group(const struct mapping *mapping, int group, int *bits);

/* The group that an unsure piece belongs to; 0 if its doubt has another cause. */
int piece_group(const struct mapping *mapping, const struct piece *piece);

/* svg.c */
void write_panel_svg(FILE *file, const struct mapping *mapping);

#endif
