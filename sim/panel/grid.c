/* The panel for when there is none: commons down, segment pins across, a D number in each cell. */
#include "sim/base/memory.h"
#include "sim/panel/panel.h"

#define CELL_WIDTH 10.0
#define CELL_HEIGHT 6.5
#define LEFT 19.0
#define TOP 3.0
#define HEADING 6.0

enum { MOST_COLUMNS = 27 };

static void add_caption(struct panel *panel, struct box box, struct words text,
                        struct binding binding)
{
    struct shape *caption = panel_add_shape(panel, SHAPE_CAPTION, box);
    caption->text = copy_text(text.text);
    caption->binding = binding;
}

static void add_column(struct panel *panel, const struct model *model, int duty, int pin,
                       struct point at)
{
    int segment = model->pinout.pins[pin].segment;
    add_caption(panel, (struct box){at.x, at.y + 2.2, CELL_WIDTH - 1, 2.2},
                words_of("S%d", segment), (struct binding){0});
    for (int common = 1; common <= duty; common++) {
        struct binding binding = {0, segment, common};
        struct box cell = {at.x, at.y + HEADING + (common - 1) * CELL_HEIGHT, CELL_WIDTH - 1,
                           CELL_HEIGHT - 1};
        struct shape *shape = panel_add_shape(panel, SHAPE_RECTANGLE, cell);
        shape->binding = binding;
        shape->radius = 0.7;
        add_caption(panel, (struct box){cell.x, cell.y + 1.7, cell.width, 2.1},
                    words_of("%d", binding_d_number(&model->pinout, duty, binding)), binding);
        if (at.x == LEFT)
            add_caption(panel, (struct box){3, cell.y + 1.6, LEFT - 5, 2.2},
                        words_of("COM%d", common), (struct binding){0});
    }
}

static void add_ports(struct panel *panel, const struct pinout *pinout)
{
    bool any = false;
    for (int pin = 0; pin < pinout->count; pin++) {
        int port = pinout->pins[pin].port;
        double x = LEFT + (port - 1) * 15;
        if (!port)
            continue;
        panel_add_shape(panel, SHAPE_LED, (struct box){x, panel->height, 4, 4})->lamp.port = port;
        add_caption(panel, (struct box){x + 4.5, panel->height + 0.9, 7, 2.2},
                    words_of("P%d", port), (struct binding){0});
        any = true;
    }
    panel->height += any ? 8 : 0;
}

struct panel *panel_grid(const struct model *model, int duty)
{
    struct panel *panel = NEW(struct panel);
    int count = model->pinout.display_bits[duty] / duty;
    int bands = (count + MOST_COLUMNS - 1) / MOST_COLUMNS;
    int columns = (count + bands - 1) / bands;
    double band_height = HEADING + duty * CELL_HEIGHT + 1;
    panel->width = LEFT + columns * CELL_WIDTH + 5;
    panel->height = TOP + bands * band_height + 2;
    panel->make.crystal.turn_on = panel->make.crystal.turn_off = 100 * MILLISECOND;
    panel_add_element(panel, words_of("the grid"));

    for (int i = 0; i < count; i++) {
        int band = i / columns;
        add_column(panel, model, duty, pinout_locate(&model->pinout, duty, i * duty + 1).pin,
                   (struct point){LEFT + i % columns * CELL_WIDTH, TOP + band * band_height});
    }
    add_ports(panel, &model->pinout);
    return panel;
}
