/* Beside running firmware: a keypad, the inputs that it listens to, and its serial port. */
#include "frontends/viewer/widgets.h"

#include <math.h>
#include <string.h>

#define GAP 5.0
#define CARD_GAP 12.0
#define BUTTON_HEIGHT 24.0
#define HEADING_HEIGHT 24.0
#define PATIENCE (2 * SECOND)

enum { PINS_IN_A_ROW = 3, MOST_PINS = 12, MOST_ANALOG = 4, MOST_LINES_SHOWN = 64 };
enum { MOST_CARDS = 3, MOST_CONTROLS = KEY_COUNT + MOST_PINS + MOST_ANALOG + 1 };

struct side {
    struct box free; /* what is left of the column */
    struct card {
        const char *heading;
        struct box box;
    } cards[MOST_CARDS];
    struct control controls[MOST_CONTROLS];
    int card_count, control_count;
};

static const struct session *session_of(const struct viewer *viewer)
{
    return viewer->request.running->session;
}

/* Returns the space under its heading. */
static struct box add_card(struct side *side, const char *heading, double height)
{
    struct box box = side->free;
    box.height = MIN(height + HEADING_HEIGHT + 2 * PADDING - GAP, box.height);
    side->cards[side->card_count++] = (struct card){heading, box};
    side->free.y += box.height + CARD_GAP;
    side->free.height -= box.height + CARD_GAP;
    return (struct box){box.x + PADDING, box.y + PADDING + HEADING_HEIGHT, box.width - 2 * PADDING,
                        box.height - 2 * PADDING - HEADING_HEIGHT};
}

static double height_of(int rows)
{
    return rows * (BUTTON_HEIGHT + GAP);
}

static struct box cell(struct box area, int columns, int index)
{
    double pitch = (area.width + GAP) / columns;
    return (struct box){area.x + pitch * (index % columns), area.y + height_of(index / columns),
                        pitch - GAP, BUTTON_HEIGHT};
}

static void add_keypad(struct side *side)
{
    struct box area = add_card(side, "Keys", height_of(KEY_LINES));
    for (int i = 0; i < KEY_COUNT; i++)
        side->controls[side->control_count++] =
            (struct control){KEY_CONTROL, i + 1, cell(area, KEYS_PER_LINE, i)};
}

static void add_inputs(struct side *side, const struct source *source)
{
    struct source_input inputs[MOST_PINS + MOST_ANALOG];
    struct control *controls = side->controls + side->control_count;
    int count = source->kind->controls->list_inputs(source, inputs, MOST_PINS, MOST_ANALOG);
    int analog = 0;
    for (int i = 0; i < count; i++) {
        controls[i] = (struct control){inputs[i].is_analog ? ANALOG_CONTROL : PIN_CONTROL,
                                       .input = inputs[i]};
        analog += inputs[i].is_analog;
    }
    int pins = count - analog;
    if (count == 0)
        return;

    int pin_rows = (pins + PINS_IN_A_ROW - 1) / PINS_IN_A_ROW;
    struct box area = add_card(side, "Inputs", height_of(pin_rows + analog));
    for (int i = 0; i < count; i++)
        controls[i].box =
            i < pins ? cell(area, PINS_IN_A_ROW, i) : cell(area, 1, pin_rows + i - pins);
    side->control_count += count;
}

static void lay_out(struct side *side, const struct viewer *viewer)
{
    const struct session *session = session_of(viewer);
    *side = (struct side){viewer->screen.side};
    if (session->chip->model.part->key_address && !panel_keys(viewer->scene->panel))
        add_keypad(side);
    add_inputs(side, &session->source);
    if (session->source.kind->controls->has_serial(&session->source))
        side->controls[side->control_count++] =
            (struct control){SERIAL_CONTROL, 0, add_card(side, "Serial port", side->free.height)};
}

struct control pointed_control(const struct viewer *viewer)
{
    struct side side;
    struct point at = {viewer->pointer.x / viewer->screen.zoom,
                       viewer->pointer.y / viewer->screen.zoom};
    lay_out(&side, viewer);
    for (int i = 0; i < side.control_count; i++) {
        struct box box = side.controls[i].box;
        if (at.x >= box.x && at.x < box.x + box.width && at.y >= box.y && at.y < box.y + box.height)
            return side.controls[i];
    }
    int key = 0;
    if (viewer->renderer && viewer->rendered_edition == viewer->scene->edition &&
        session_of(viewer)->chip->model.part->key_address)
        key = renderer_pick_key(viewer->renderer, (int)(viewer->pointer.x - viewer->picture_at.x),
                                (int)(viewer->pointer.y - viewer->picture_at.y));
    return (struct control){key ? KEY_CONTROL : NO_CONTROL, key};
}

/* `filled` is the share of it, from the left, that is lit. */
static void draw_button(cairo_t *cr, struct box box, double filled, const char *label)
{
    rounded_box(cr, box, 5);
    set_color(cr, RULE, 1);
    cairo_fill_preserve(cr);
    cairo_save(cr);
    cairo_clip(cr);
    cairo_rectangle(cr, box.x, box.y, filled * box.width, box.height);
    set_color(cr, ACCENT, 0.55);
    cairo_fill(cr);
    cairo_restore(cr);
    draw_text(cr, box.x + box.width / 2, box.y + box.height / 2 + 4.5, ALIGN_CENTRE, BRIGHT, label);
}

/* The newest line is lowest, and long ones are folded. */
static void draw_output(cairo_t *cr, const struct source *source, struct box box, size_t columns)
{
    struct line lines[MOST_LINES_SHOWN];
    double y = box.y + box.height;
    for (int i = source->kind->controls->last_lines(source, lines, COUNT_OF(lines)) - 1; i >= 0;
         i--) {
        for (size_t row = (lines[i].length + columns - 1) / columns; row-- > 0;) {
            if (y - TEXT_SIZE < box.y)
                return;
            draw_text(cr, box.x, y, ALIGN_LEFT, BRIGHT,
                      words_of("%.*s", (int)columns, lines[i].text + row * columns).text);
            y -= 0.85 * LINE_HEIGHT;
        }
    }
}

static void draw_serial(const struct viewer *viewer, cairo_t *cr, struct box box)
{
    const struct sketch_state *sketch = &viewer->sketch;
    struct box field = {box.x, box.y + box.height - BUTTON_HEIGHT, box.width, BUTTON_HEIGHT};
    rounded_box(cr, field, 5);
    set_color(cr, sketch->is_typing ? ACCENT : RULE, 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);

    cairo_save(cr);
    cairo_select_font_face(cr, "DejaVu Sans Mono", CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, 0.9 * TEXT_SIZE);
    cairo_text_extents_t letter;
    cairo_text_extents(cr, "m", &letter);
    size_t columns = (size_t)MAX(box.width / MAX(letter.x_advance, 1), 8);
    const char *typed = sketch->typed.text + sketch->typed.length;
    typed -= MIN(sketch->typed.length, columns - 3);
    draw_text(cr, field.x + GAP, field.y + 16.5, ALIGN_LEFT, sketch->is_typing ? BRIGHT : DIM,
              sketch->is_typing ? words_of("%.90s_", typed).text : "Press Enter to type");
    box.height -= BUTTON_HEIGHT + 2 * GAP;
    draw_output(cr, &session_of(viewer)->source, box, columns);
    cairo_restore(cr);
}

void draw_controls(const struct viewer *viewer, cairo_t *cr)
{
    struct side side;
    lay_out(&side, viewer);
    for (int i = 0; i < side.card_count; i++) {
        struct box inside = draw_card(cr, side.cards[i].box);
        draw_text(cr, inside.x, inside.y + TEXT_SIZE, ALIGN_LEFT, DIM, side.cards[i].heading);
    }
    for (int i = 0; i < side.control_count; i++) {
        struct control control = side.controls[i];
        if (control.kind == KEY_CONTROL)
            draw_button(cr, control.box, viewer->pressed_keys >> (control.key - 1) & 1,
                        words_of("KD%d", control.key).text);
        else if (control.kind == SERIAL_CONTROL)
            draw_serial(viewer, cr, control.box);
        else
            draw_button(cr, control.box, control.input.level, control.input.label.text);
    }
}

void draw_sketch_trouble(const struct viewer *viewer, cairo_t *cr)
{
    const struct source *source = &session_of(viewer)->source;
    const struct tally *tally = &session_of(viewer)->chip->tally;
    struct line line = {0};
    if (failed(&viewer->sketch.trouble)) {
        draw_banner(viewer, cr, "The new firmware cannot be run, so this is still the old one.",
                    viewer->sketch.trouble.text);
    } else if (source->kind->has_failed(source, &line)) {
        draw_banner(viewer, cr, "Build it again, or press R.", line.text);
    } else if (viewer->time > PATIENCE && tally->latched + tally->ignored + tally->key_reads == 0) {
        source->kind->controls->describe_waiting(source, &line);
        draw_banner(viewer, cr, "The firmware has sent nothing yet:", line.text);
    }
}
