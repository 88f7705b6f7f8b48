/* One frame: the light, the glass's darkness and the lamps, as colour on each shape. */
#include "sim/picture/coats.h"

#include <math.h>

#define GAMMA 2.2
#define ELECTRODE_TINT 0.05 /* an off segment is just visible, as on real glass */
#define FULL_DARKNESS 0.94

static const struct color WHITE = {1, 1, 1, true};
static const struct color REFLECTOR = {0.72, 0.76, 0.66, true};
static const struct color DARK_INK = {0.06, 0.08, 0.09, true};
static const struct color DARK_GLASS = {0.035, 0.04, 0.05, true};
static const struct color AMBER = {1, 0.7, 0.2, true};
static const struct color LED_RED = {1, 0.16, 0.1, true};
static const struct color BLACK = {0, 0, 0, true};
static const struct color BUTTON_GREY = {0.24, 0.25, 0.28, true};
static const struct color PRESSED_BLUE = {0.25, 0.55, 1, true};

struct palette {
    struct color paper, ink, light;
};

static struct color or_else(struct color color, struct color fallback)
{
    return color.is_set ? color : fallback;
}

static struct color blend(struct color a, double a_share, struct color b, double b_share)
{
    return (struct color){MIN(a.red * a_share + b.red * b_share, 1),
                          MIN(a.green * a_share + b.green * b_share, 1),
                          MIN(a.blue * a_share + b.blue * b_share, 1), true};
}

/* PWM mixes light linearly, and the eye does not see it so. */
static struct color backlight_of(const struct scene *scene)
{
    const struct panel *panel = scene->panel;
    bool is_mixed = panel->lamp_count > 1;
    if (!is_mixed)
        return blend(panel->backlight[0].color,
                     pow(scene_lamp(scene, &panel->backlight[0]), 1 / GAMMA), WHITE, 0);
    struct color sum = {0};
    for (int i = 0; i < panel->lamp_count; i++)
        sum = blend(sum, 1, panel->backlight[i].color, scene_lamp(scene, &panel->backlight[i]));
    return (struct color){pow(sum.red, 1 / GAMMA), pow(sum.green, 1 / GAMMA),
                          pow(sum.blue, 1 / GAMMA), true};
}

static struct palette palette_of(const struct scene *scene)
{
    const struct panel *panel = scene->panel;
    bool is_lit = panel->lamp_count > 0;
    struct color light = is_lit ? backlight_of(scene) : WHITE;
    if (panel->negative)
        return (struct palette){
            blend(or_else(panel->glass_color, DARK_GLASS), 1, light, is_lit ? 0.075 : 0),
            or_else(panel->ink, is_lit ? WHITE : AMBER), blend(light, 0.9, WHITE, 0.13)};
    struct color glass = or_else(panel->glass_color, REFLECTOR);
    return (struct palette){is_lit ? blend(glass, 0.36, light, 0.76) : glass,
                            or_else(panel->ink, DARK_INK), WHITE};
}

struct color paper_color(const struct scene *scene)
{
    return palette_of(scene).paper;
}

/* One shape, as it is being painted. */
struct subject {
    const struct painter *painter;
    const struct scene *scene;
    struct palette palette;
    int index;
    const struct shape *shape;
    struct color own;
    const struct cell *cell;
    double darkness;
};

static void turn_to(struct subject *subject, int index)
{
    const struct painter *painter = subject->painter;
    subject->index = index;
    subject->shape = &subject->scene->panel->shapes[index];
    subject->own = painter->colors ? painter->colors[index] : subject->shape->color;
    subject->cell = scene_shape_cell(subject->scene, subject->shape);
    subject->darkness = subject->cell ? (double)subject->cell->darkness : 0;
}

static struct color ink_of(const struct subject *subject)
{
    struct color ink = or_else(subject->own, subject->palette.ink);
    struct color light = subject->palette.light;
    return (struct color){ink.red * light.red, ink.green * light.green, ink.blue * light.blue,
                          true};
}

static void lay(const struct subject *subject, enum finish finish, double shift, struct color color,
                double alpha)
{
    if (alpha >= 1.0 / 256)
        subject->painter->paint(subject->painter->context,
                                &(struct coat){subject->index, finish, shift, color, alpha});
}

/* Dark segments cast a shadow on the reflector behind them; bright ones glow. */
static void paint_surround(const struct subject *subject)
{
    if (subject->shape->kind == SHAPE_CAPTION)
        return;
    if (subject->scene->panel->negative)
        lay(subject, BLURRED, 0, ink_of(subject), 0.5 * subject->darkness);
    else
        lay(subject, BLURRED, 1.5, DARK_INK, 0.24 * subject->darkness);
}

static void paint_led(const struct subject *subject)
{
    const struct lamp *lamp = &subject->shape->lamp;
    struct color color = or_else(lamp->color, LED_RED);
    double brightness = pow(scene_lamp(subject->scene, lamp), 1 / GAMMA);
    lay(subject, BLURRED, 0, color, brightness);
    lay(subject, SHARP, 0, blend(color, 0.14 + 0.86 * brightness, WHITE, 0.07 + 0.1 * brightness),
        1);
}

/* It stands out of the bezel: a shadow below, and a lit edge above. */
static void paint_button(const struct subject *subject)
{
    struct color color = or_else(subject->own, BUTTON_GREY);
    lay(subject, BLURRED, 1, BLACK, 0.8);
    lay(subject, SHARP, -0.25, blend(color, 0.75, WHITE, 0.25), 1);
    lay(subject, SHARP, 0, color, 1);
}

static void paint_shape(const struct subject *subject)
{
    const struct palette *palette = &subject->palette;
    enum shape_kind kind = subject->shape->kind;
    if (kind == SHAPE_LED)
        paint_led(subject);
    else if (kind == SHAPE_BUTTON)
        paint_button(subject);
    else if (kind == SHAPE_CAPTION)
        lay(subject, SHARP, 0,
            or_else(subject->own, subject->darkness > 0.5 ? palette->paper : palette->ink), 0.85);
    else if (subject->cell && isnan(subject->cell->rms))
        lay(subject, HATCHED, 0, HATCH_COLOR, 1);
    else if (is_segment(subject->shape))
        lay(subject, SHARP, 0, ink_of(subject),
            ELECTRODE_TINT + (FULL_DARKNESS - ELECTRODE_TINT) * subject->darkness);
    else if (kind != SHAPE_ARTWORK)
        lay(subject, SHARP, 0, or_else(subject->own, ink_of(subject)), FULL_DARKNESS);
}

void paint_scene(const struct painter *painter, const struct scene *scene)
{
    struct subject subject = {painter, scene, palette_of(scene)};
    for (int i = 0; i < scene->panel->shape_count; i++) {
        turn_to(&subject, i);
        paint_surround(&subject);
    }
    for (int i = 0; i < scene->panel->shape_count; i++) {
        turn_to(&subject, i);
        paint_shape(&subject);
    }
}

void paint_presses(const struct painter *painter, const struct panel *panel, uint32_t keys)
{
    for (int i = 0; keys && i < panel->shape_count; i++) {
        const struct shape *shape = &panel->shapes[i];
        const struct subject subject = {painter, .index = i};
        if (!shape->key || !(keys >> (shape->key - 1) & 1))
            continue;
        if (shape->kind == SHAPE_CAPTION) {
            lay(&subject, SHARP, 0, WHITE, 1);
        } else {
            lay(&subject, BLURRED, 0, BLACK, 0.3);
            lay(&subject, SHARP, 0, PRESSED_BLUE, 0.45);
        }
    }
}
