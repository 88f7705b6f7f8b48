/* The panel as a container, and its bindings. */
#include "sim/panel/panel.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

void panel_add_element(struct panel *panel, struct words name)
{
    make_plain(name.text);
    *APPEND(panel->elements, panel->element_count) = name;
}

struct shape *panel_add_shape(struct panel *panel, enum shape_kind kind, struct box box)
{
    struct shape *shape = APPEND(panel->shapes, panel->shape_count);
    *shape = (struct shape){.kind = kind, .box = box, .element = panel->element_count - 1};
    return shape;
}

int panel_find_row(const struct panel *panel, const char *name)
{
    for (int row = 0; row < panel->row_count; row++)
        if (same_name(panel->rows[row], name))
            return row;
    return -1;
}

int panel_join_row(struct panel *panel, const char *name)
{
    char *plain = make_plain(copy_text(name));
    int row = panel_find_row(panel, plain);
    if (row >= 0) {
        free(plain);
        return row;
    }
    *APPEND(panel->rows, panel->row_count) = plain;
    return panel->row_count - 1;
}

uint32_t panel_keys(const struct panel *panel)
{
    uint32_t keys = 0;
    for (int i = 0; i < panel->shape_count; i++)
        if (panel->shapes[i].key)
            keys |= UINT32_C(1) << (panel->shapes[i].key - 1);
    return keys;
}

void panel_free(struct panel *panel)
{
    if (!panel)
        return;
    for (int i = 0; i < panel->shape_count; i++) {
        free(panel->shapes[i].points);
        free(panel->shapes[i].text);
        free(panel->shapes[i].legend);
        free(panel->shapes[i].legend_row);
        free(panel->shapes[i].candidates);
    }
    for (int i = 0; i < panel->character_count; i++) {
        free(panel->characters[i].bindings);
        free(panel->characters[i].unsure);
        free(panel->characters[i].reads);
        free(panel->characters[i].glyphs);
    }
    for (int i = 0; i < panel->row_count; i++)
        free(panel->rows[i]);
    free(panel->shapes);
    free(panel->characters);
    free(panel->elements);
    free((void *)panel->rows);
    remarks_free(&panel->remarks);
    free(panel->svg);
    free(panel->svg_path);
    free(panel->path);
    free(panel);
}

bool parse_binding(const char *text, struct binding *binding)
{
    size_t cut = strcspn(text, ".");
    struct words first = words_of("%.*s", (int)MIN(cut, NAME_SIZE), text);
    const char *second = text + cut + (text[cut] != '\0');
    *binding = (struct binding){name_number(text, "D"),
                                name_number(first.text, "S") + name_number(second, "S"),
                                name_number(first.text, "COM") + name_number(second, "COM")};
    return binding->d || (binding->segment && binding->common);
}

struct words binding_words(struct binding binding)
{
    return binding.d ? words_of("D%d", binding.d)
                     : words_of("S%d.COM%d", binding.segment, binding.common);
}

struct binding shape_binding(const struct shape *shape, int index)
{
    if (index < shape->candidate_count)
        return (struct binding){shape->candidates[index], 0, 0};
    return index == 0 ? shape->binding : (struct binding){0};
}

int binding_d_number(const struct pinout *pinout, int duty, struct binding binding)
{
    if (duty <= 0 || duty > MAX_DUTY)
        return 0;
    if (!binding.segment)
        return binding.d <= pinout->display_bits[duty] ? binding.d : 0;
    int pin = pinout->count - 1;
    while (pin >= 0 && pinout->pins[pin].segment != binding.segment)
        pin--;
    return pinout_d_number(pinout, duty, (struct crossing){pin, binding.common});
}
