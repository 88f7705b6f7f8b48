/* The inventory as a container. */
#include "sim/finder/inventory.h"

#include "sim/base/memory.h"

#include <stdio.h>
#include <stdlib.h>

struct found *add_found(struct found_list *list, struct found found)
{
    found.figures = allocate((size_t)found.count, sizeof *found.figures);
    for (int i = 0; i < found.count; i++)
        found.figures[i] = NO_FIGURE;
    *APPEND(list->list, list->count) = found;
    return &list->list[list->count - 1];
}

void found_list_free(struct found_list *list)
{
    for (int i = 0; i < list->count; i++)
        free(list->list[i].figures);
    free(list->list);
    *list = (struct found_list){0};
}

void add_doubt(struct inventory *inventory, struct point at, const char *format, ...)
{
    struct omission *doubt = APPEND(inventory->doubts, inventory->doubt_count);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doubt->text, sizeof doubt->text, format, arguments);
    va_end(arguments);
    doubt->at = at;
}

void inventory_free(struct inventory *inventory)
{
    for (int i = 0; i < inventory->row_count; i++) {
        free(inventory->rows[i].name);
        found_list_free(&inventory->rows[i].members);
    }
    free(inventory->rows);
    free(inventory->doubts);
    free(inventory->shapes);
    drawing_free(&inventory->drawing);
    *inventory = (struct inventory){0};
}
