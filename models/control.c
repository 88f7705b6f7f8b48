/* From control bits to settings, and back, by a part's tables. */
#include "models/control.h"

#include <string.h>

int control_find(const struct control_map *map, const char *name)
{
    for (int i = 0; i < map->count; i++)
        if (same_name(map->names[i], name))
            return i;
    return -1;
}

int control_add(struct control_map *map, const char name[NAME_SIZE])
{
    int index = control_find(map, name);
    if (index >= 0 || map->count == MAX_CONTROL_BITS)
        return index;
    memcpy(map->names[map->count], name, NAME_SIZE);
    return map->count++;
}

/* Until a transfer has chosen the mode every bit is unwritten, so any table gives that answer. */
static bool applies(const struct control_map *map, int table, enum mode mode)
{
    enum mode wanted = map->part->tables[table].mode;
    return map->in_force >> table & 1 && (wanted == MODE_ANY || mode == MODE_ANY || wanted == mode);
}

void control_map_build(struct control_map *map, const struct part *part, table_set in_force)
{
    map->part = part;
    map->in_force = in_force;
    for (int table = 0; part->tables[table].bits; table++) {
        struct columns *columns = &map->columns[table];
        struct notation heads = notation_start(part->tables[table].bits);
        while (applies(map, table, MODE_ANY) && notation_next(&heads))
            columns->bits[columns->count++] = (uint8_t)control_add(map, heads.name);
    }
}

int control_table(const struct control_map *map, int setting, enum mode mode)
{
    const struct table *tables = map->part->tables;
    for (int i = 0; tables[i].bits; i++)
        if (tables[i].setting == setting && applies(map, i, mode))
            return i;
    return -1;
}

static bool row_matches(const char *row, const struct columns *columns, const bit *control)
{
    for (int i = 0; i < columns->count; i++)
        if (row[i] != 'x' && row[i] - '0' != control[columns->bits[i]])
            return false;
    return true;
}

static int look_up(const struct table *table, const struct columns *columns, const bit *control)
{
    for (const struct code *code = table->codes; code && code->bits; code++)
        if (row_matches(code->bits, columns, control))
            return code->value;

    int number = 0;
    for (int i = 0; i < columns->count; i++) {
        if (control[columns->bits[i]] == BIT_UNDEFINED)
            return UNWRITTEN;
        number |= control[columns->bits[i]] << i;
    }
    return table->codes == PULSE_WIDTHS ? number + 1 : RESERVED;
}

/* What holds on a part that has no control bit for it. */
static struct settings defaults(enum mode mode)
{
    struct settings settings = {.of = {[SET_CONTRAST] = 100,
                                       [SET_OPTIONAL_PINS] = 1,
                                       [SET_WAKE_LINES] = KEY_LINES,
                                       [SET_PORT_COUNT] = MAX_PORTS},
                                .mode = (int16_t)mode};
    for (int line = 1; line <= KEY_LINES; line++)
        settings.of[KEY_LINE(line)] = 1;
    for (int port = 1; port <= MAX_PORTS; port++) {
        settings.of[PORT(port)] = AS_LEVEL;
        settings.of[LEVEL(port)] = LEVEL_FROM_DISPLAY;
    }
    return settings;
}

struct settings control_decode(const struct control_map *map, const bit *control, enum mode mode)
{
    const struct part *part = map->part;
    struct settings settings = defaults(mode);
    for (int i = 0; part->tables[i].bits; i++)
        if (applies(map, i, mode))
            settings.of[part->tables[i].setting] =
                (int16_t)look_up(&part->tables[i], &map->columns[i], control);

    int ports = settings.of[SET_PORT_COUNT];
    for (int port = MAX(ports, 0) + 1; port <= MAX_PORTS; port++)
        settings.of[PORT(port)] = ports < 0 ? UNWRITTEN : AS_SEGMENT;
    if (part->adjust)
        part->adjust(&settings);
    return settings;
}

bool control_select(const struct control_map *map, int table, int row, bit *control)
{
    const struct code *codes = map->part->tables[table].codes;
    const struct columns *columns = &map->columns[table];
    int rows = codes == PULSE_WIDTHS ? 1 << columns->count : 0;
    while (codes && codes[rows].bits)
        rows++;
    if (row >= rows)
        return false;
    for (int i = 0; i < columns->count; i++)
        control[columns->bits[i]] = (bit)(codes ? codes[row].bits[i] == '1' : row >> i & 1);
    return true;
}
