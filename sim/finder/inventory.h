/* What is found in a drawing: characters, the rows that they form, and doubts. */
#ifndef SIM_FINDER_INVENTORY_H
#define SIM_FINDER_INVENTORY_H

#include "sim/geometry/drawing.h"
#include "sim/panel/panel.h"

enum { NO_FIGURE = -1 };

#define NOWHERE ((struct point){NAN, NAN})

/* Too little of a character is believed only beside a whole one. */
enum standing { STANDS_ALONE, DOUBTFUL_ALONE, NEEDS_COMPANY };

/* A character, a mark or a bar. */
struct found {
    enum character_kind kind;
    const struct segment_font *font;
    int dot_rows;
    const char *reads;
    int *figures; /* in the order of a character's bindings; segments have room for a point */
    int count;
    struct transform frame; /* from the square of -1 to 1, which runs along the outer strokes */
    double thickness;
    enum standing standing;
    const char *doubt; /* NULL if it is sure */
};

struct found_list {
    struct found *list;
    int count;
};

struct found_row {
    char *name;
    bool prefers_letters;
    struct found_list members; /* from the left */
};

/* Something that was left out of the rows. */
struct omission {
    struct point at;
    char text[200];
};

struct inventory {
    struct drawing drawing;
    int *shapes;            /* for each figure, the panel's shape that it is a part of, or -1 */
    struct found_row *rows; /* from the top, and the bars after the text */
    int row_count;
    struct omission *doubts;
    int doubt_count;
};

/* With no figures yet. */
struct found *add_found(struct found_list *list, struct found found);
void found_list_free(struct found_list *list);

PRINTF_LIKE(3)
void add_doubt(struct inventory *inventory, struct point at, const char *format, ...);
void inventory_free(struct inventory *inventory);

static inline struct point found_centre(const struct found *found)
{
    return (struct point){found->frame.e, found->frame.f};
}

static inline double half_width(const struct found *found)
{
    return hypot(found->frame.a, found->frame.b);
}

static inline double half_height(const struct found *found)
{
    return hypot(found->frame.c, found->frame.d);
}

static inline bool is_bar(const struct found_row *row)
{
    return row->members.list[0].kind == CHARACTER_BAR;
}

#endif
