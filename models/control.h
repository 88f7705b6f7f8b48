/* A part's control bits by name, and its tables applied to them. */
#ifndef MODELS_CONTROL_H
#define MODELS_CONTROL_H

#include "models/notation.h"
#include "models/part.h"

enum { MAX_CONTROL_BITS = 104, MAX_TABLES = 40, MAX_TABLE_COLUMNS = 8 };

/* A bit for each of a part's tables. */
typedef uint64_t table_set;
#define EVERY_TABLE UINT64_MAX

struct control_map {
    const struct part *part;
    table_set in_force;
    int count;
    char names[MAX_CONTROL_BITS][NAME_SIZE];
    struct columns {
        int count;
        uint8_t bits[MAX_TABLE_COLUMNS];
    } columns[MAX_TABLES]; /* for each of the part's tables */
};

/* The map must be zeroed, but for any names that were added. */
void control_map_build(struct control_map *map, const struct part *part, table_set in_force);

/* The index of a control bit, which is added if it is new; -1 if there is no room. */
int control_add(struct control_map *map, const char name[NAME_SIZE]);

/* The index of a control bit, or -1. */
int control_find(const struct control_map *map, const char *name);

/* The index of the table that gives a setting in this mode, or -1. */
int control_table(const struct control_map *map, int setting, enum mode mode);

struct settings control_decode(const struct control_map *map, const bit *control, enum mode mode);

/* Writes the nth row of a table into the control bits. False if it has no such row. */
bool control_select(const struct control_map *map, int table, int row, bit *control);

#endif
