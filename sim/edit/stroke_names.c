/* Makers agree on the letters of seven strokes, but not of fourteen, so only those are inferred. */
#include "sim/edit/stroke_names.h"

#include "sim/base/strings.h"
#include "sim/finder/finder.h"
#include "sim/panel/fonts.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 100, DIGIT_STROKES = 7 };

/* The numbers that a table gives its digits, from the lowest. */
struct digits {
    int numbers[MOST_DIGITS];
    int count;
};

/* None, if any of their strokes is a shape's name already. */
static struct digits digits_of(const struct pin_table *table, const struct shape_names *names)
{
    struct digits digits = {0};
    bool is_used[MOST_DIGITS] = {0};
    for (int i = 0; i < table->count; i++) {
        const char *name = table->cells[i].name;
        size_t length = strspn(name, "0123456789");
        char stroke = lower_case(name[length]);
        if (length == 0 || length > 2 || stroke < 'a' || stroke > 'g' || name[length + 1])
            continue;
        if (shape_names_find(names, name).count > 0)
            return digits;
        is_used[strtol(name, NULL, 10)] = true;
    }
    for (int number = 0; number < MOST_DIGITS; number++)
        if (is_used[number])
            digits.numbers[digits.count++] = number;
    return digits;
}

/* Returns how many there are, or -1 if any character is of another kind or in doubt. */
static int list_digits(const struct inventory *inventory, const struct found *list[MOST_DIGITS])
{
    int count = 0;
    for (int i = 0; i < inventory->row_count; i++) {
        const struct found_list *row = &inventory->rows[i].members;
        for (const struct found *found = row->list; found < row->list + row->count; found++) {
            if (found->kind != CHARACTER_SEGMENTS)
                continue;
            if (found->font->count != DIGIT_STROKES || found->doubt || count == MOST_DIGITS)
                return -1;
            list[count++] = found;
        }
    }
    return count;
}

static void name_digit(struct shape_names *names, const struct svg *svg,
                       const struct drawing *drawing, const struct found *digit, int number)
{
    for (int i = 0; i < digit->count; i++) {
        if (digit->figures[i] == NO_FIGURE)
            continue;
        int element = svg_element_at(svg, drawing->figures[digit->figures[i]].offset);
        if (i < DIGIT_STROKES) {
            shape_names_add(names, words_of("%d%c", number, 'a' + i).text, element);
            continue;
        }
        shape_names_add(names, words_of("%dP", number).text, element);
        shape_names_add(names, words_of("%dDP", number).text, element);
        shape_names_add(names, words_of("DP%d", number).text, element);
    }
}

void infer_stroke_names(struct shape_names *names, const struct svg *svg,
                        const struct pin_table *table, struct remarks *told)
{
    struct digits digits = digits_of(table, names);
    struct panel *panel =
        digits.count ? panel_from_texts(svg->path, NULL, svg->text, &(struct error){""}) : NULL;
    if (!panel)
        return;
    struct inventory inventory = find_characters(svg->text, panel);
    const struct found *list[MOST_DIGITS] = {0};
    int count = list_digits(&inventory, list);
    if (count == digits.count) {
        for (int i = 0; i < count; i++)
            name_digit(names, svg, &inventory.drawing, list[i], digits.numbers[i]);
        shape_names_sort(names);
        add_remark(
            told, WARNING, "table-inferred",
            "no shape has a name like %dA, so the strokes are inferred from the drawing: digits "
            "%d to %d are taken to run from the left, and row by row from the top; check that "
            "against the maker's drawing",
            digits.numbers[0], digits.numbers[0], digits.numbers[count - 1]);
    } else {
        add_remark(
            told, NOTE, "table-inferred",
            "no shape has a name like %dA, and the strokes cannot be inferred: the table has "
            "%d digit%s, and the drawing has %s",
            digits.numbers[0], digits.count, plural(digits.count),
            count < 0 ? "characters that are not surely of seven strokes"
                      : words_of("%d", count).text);
    }
    inventory_free(&inventory);
    panel_free(panel);
}
