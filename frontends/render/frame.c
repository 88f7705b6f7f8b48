/* One frame: the light, the glass's darkness and the lamps, poured through the sprites. */
#include "frontends/render/renderer.h"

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

static struct color ink_of(const struct palette *palette, const struct sprite *sprite)
{
    struct color ink = or_else(sprite->color, palette->ink);
    return (struct color){ink.red * palette->light.red, ink.green * palette->light.green,
                          ink.blue * palette->light.blue, true};
}

static void stamp(cairo_t *cr, const struct sprite *sprite, cairo_surface_t *mask, int offset,
                  struct color color, double alpha)
{
    if (!mask || alpha < 1.0 / 256)
        return;
    set_color(cr, color, alpha);
    cairo_mask_surface(cr, mask, sprite->x + offset, sprite->y + offset);
}

static double darkness_of(const struct scene *scene, const struct shape *shape)
{
    const struct cell *cell = scene_shape_cell(scene, shape);
    return cell ? (double)cell->darkness : 0;
}

/* Dark segments cast a shadow on the reflector behind them; bright ones glow. */
static void draw_surround(const struct renderer *renderer, cairo_t *cr, const struct scene *scene,
                          const struct palette *palette, int index)
{
    const struct sprite *sprite = &renderer->sprites[index];
    const struct shape *shape = &renderer->panel->shapes[index];
    double darkness = darkness_of(scene, shape);
    if (renderer->panel->negative)
        stamp(cr, sprite, sprite->blur, 0, ink_of(palette, sprite), 0.5 * darkness);
    else
        stamp(cr, sprite, sprite->blur, 3 * renderer->canvas.blur_radius / 2, DARK_INK,
              0.24 * darkness);
}

static void draw_led(cairo_t *cr, const struct scene *scene, const struct shape *shape,
                     const struct sprite *sprite)
{
    struct color color = or_else(shape->lamp.color, LED_RED);
    double brightness = pow(scene_lamp(scene, &shape->lamp), 1 / GAMMA);
    stamp(cr, sprite, sprite->blur, 0, color, brightness);
    stamp(cr, sprite, sprite->mask, 0,
          blend(color, 0.14 + 0.86 * brightness, WHITE, 0.07 + 0.1 * brightness), 1);
}

/* It stands out of the bezel: a shadow below, and a lit edge above. */
static void draw_button(const struct renderer *renderer, cairo_t *cr, const struct sprite *sprite)
{
    struct color color = or_else(sprite->color, BUTTON_GREY);
    stamp(cr, sprite, sprite->blur, renderer->canvas.blur_radius, BLACK, 0.8);
    stamp(cr, sprite, sprite->mask, -1, blend(color, 0.75, WHITE, 0.25), 1);
    stamp(cr, sprite, sprite->mask, 0, color, 1);
}

static void draw_shape(const struct renderer *renderer, cairo_t *cr, const struct scene *scene,
                       const struct palette *palette, int index)
{
    const struct sprite *sprite = &renderer->sprites[index];
    const struct shape *shape = &renderer->panel->shapes[index];
    const struct cell *cell = scene_shape_cell(scene, shape);
    double darkness = darkness_of(scene, shape);
    if (shape->kind == SHAPE_LED) {
        draw_led(cr, scene, shape, sprite);
    } else if (shape->kind == SHAPE_BUTTON) {
        draw_button(renderer, cr, sprite);
    } else if (shape->kind == SHAPE_CAPTION) {
        stamp(cr, sprite, sprite->mask, 0,
              or_else(sprite->color, darkness > 0.5 ? palette->paper : palette->ink), 0.85);
    } else if (cell && isnan(cell->rms) && sprite->mask) {
        cairo_set_source(cr, renderer->hatching);
        cairo_mask_surface(cr, sprite->mask, sprite->x, sprite->y);
    } else if (is_segment(shape)) {
        stamp(cr, sprite, sprite->mask, 0, ink_of(palette, sprite),
              ELECTRODE_TINT + (FULL_DARKNESS - ELECTRODE_TINT) * darkness);
    } else if (shape->kind != SHAPE_ARTWORK) {
        stamp(cr, sprite, sprite->mask, 0, or_else(sprite->color, ink_of(palette, sprite)),
              FULL_DARKNESS);
    }
}

static void lay(cairo_t *cr, cairo_surface_t *layer)
{
    if (!layer)
        return;
    cairo_set_source_surface(cr, layer, 0, 0);
    cairo_paint(cr);
}

void renderer_draw(const struct renderer *renderer, cairo_t *cr, const struct scene *scene)
{
    struct palette palette = palette_of(scene);
    lay(cr, renderer->bezel);
    set_color(cr, palette.paper, 1);
    cairo_mask_surface(cr, renderer->light, 0, 0);
    lay(cr, renderer->backdrop);
    for (int i = 0; i < renderer->sprite_count; i++)
        draw_surround(renderer, cr, scene, &palette, i);
    for (int i = 0; i < renderer->sprite_count; i++)
        draw_shape(renderer, cr, scene, &palette, i);
    lay(cr, renderer->glare);
}

void renderer_press(const struct renderer *renderer, cairo_t *cr, uint32_t keys)
{
    for (int i = 0; keys && i < renderer->sprite_count; i++) {
        const struct sprite *sprite = &renderer->sprites[i];
        const struct shape *shape = &renderer->panel->shapes[i];
        if (!shape->key || !(keys >> (shape->key - 1) & 1))
            continue;
        if (shape->kind == SHAPE_CAPTION) {
            stamp(cr, sprite, sprite->mask, 0, WHITE, 1);
        } else {
            stamp(cr, sprite, sprite->blur, 0, BLACK, 0.3);
            stamp(cr, sprite, sprite->mask, 0, PRESSED_BLUE, 0.45);
        }
    }
}

void renderer_tint(const struct renderer *renderer, cairo_t *cr, int shape, struct color color)
{
    stamp(cr, &renderer->sprites[shape], renderer->sprites[shape].mask, 0, color, 0.6);
}

void renderer_frame(const struct renderer *renderer, cairo_t *cr, int shape, struct color color)
{
    const struct sprite *sprite = &renderer->sprites[shape];
    if (!sprite->mask)
        return;
    rounded_box(cr,
                (struct box){sprite->x, sprite->y, cairo_image_surface_get_width(sprite->mask),
                             cairo_image_surface_get_height(sprite->mask)},
                renderer->canvas.width / 200.0);
    set_color(cr, color, 1);
    cairo_set_line_width(cr, MAX(renderer->canvas.width / 400.0, 2));
    cairo_stroke(cr);
}

void renderer_highlight(const struct renderer *renderer, cairo_t *cr, const struct scene *scene,
                        struct crossing at, struct color color)
{
    for (int i = 0; at.pin != NO_PIN && i < renderer->sprite_count; i++) {
        const struct shape *shape = &renderer->panel->shapes[i];
        struct crossing own = scene_crossing(scene, shape->binding);
        if (is_bound(shape->binding) && shape->kind != SHAPE_CAPTION && own.pin == at.pin &&
            own.common == at.common)
            renderer_tint(renderer, cr, i, color);
    }
}
