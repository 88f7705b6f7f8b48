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

/* What a pin does in place of driving segments. NULL if it does drive them, or may. */
static const char *other_job(enum role role)
{
    switch (role) {
    case ROLE_PORT:
        return "port";
    case ROLE_KEY_SCAN:
        return "scan";
    case ROLE_CLOCK_IN:
        return "clock";
    case ROLE_UNUSED:
        return "off";
    default:
        return NULL;
    }
}

static struct words heading_of(const struct pin *pin, enum role role)
{
    if (role == ROLE_PORT)
        return words_of("P%d", pin->port);
    if (role == ROLE_KEY_SCAN)
        return words_of("KS%d", pin->key_line);
    return words_of("S%d", pin->segment);
}

static void add_column(struct panel *panel, const struct pinout *pinout, int duty,
                       const struct pin *pin, enum role role, struct point at)
{
    const char *job = other_job(role);
    add_caption(panel, (struct box){at.x, at.y + 2.2, CELL_WIDTH - 1, 2.2}, heading_of(pin, role),
                (struct binding){0});
    for (int common = 1; common <= duty; common++) {
        struct binding binding = {0, pin->segment, common};
        struct box cell = {at.x, at.y + HEADING + (common - 1) * CELL_HEIGHT, CELL_WIDTH - 1,
                           CELL_HEIGHT - 1};
        struct box label = {cell.x, cell.y + 1.7, cell.width, 2.1};
        if (job) {
            add_caption(panel, label, words_of("%s", job), (struct binding){0});
        } else {
            struct shape *shape = panel_add_shape(panel, SHAPE_RECTANGLE, cell);
            shape->binding = binding;
            shape->radius = 0.7;
            add_caption(panel, label, words_of("%d", binding_d_number(pinout, duty, binding)),
                        binding);
        }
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

struct panel *panel_grid(const struct model *model, int duty, const enum role *roles)
{
    struct panel *panel = NEW(struct panel);
    int count = model->pinout.display_bits[duty] / duty;
    int bands = (count + MOST_COLUMNS - 1) / MOST_COLUMNS;
    int columns = (count + bands - 1) / bands;
    double band_height = HEADING + duty * CELL_HEIGHT + 1;
    panel->width = LEFT + columns * CELL_WIDTH + 5;
    panel->height = TOP + bands * band_height + 2;
    panel->make.crystal.turn_on = USUAL_TURN_ON;
    panel->make.crystal.turn_off = USUAL_TURN_OFF;
    panel_add_element(panel, words_of("the grid"));

    for (int i = 0; i < count; i++) {
        int band = i / columns;
        int pin = pinout_locate(&model->pinout, duty, i * duty + 1).pin;
        add_column(panel, &model->pinout, duty, &model->pinout.pins[pin], roles[pin],
                   (struct point){LEFT + i % columns * CELL_WIDTH, TOP + band * band_height});
    }
    add_ports(panel, &model->pinout);
    return panel;
}
