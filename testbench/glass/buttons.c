/* A panel's buttons under the pointer, and held down. */
#include "frontends/render/renderer.h"
#include "testbench/unit/rig.h"

#include <string.h>

enum { WIDTH = 400 };

struct view {
    struct panel *panel;
    struct renderer *renderer;
    cairo_surface_t *surface;
};

/* At a place in the panel's own units. */
static struct point pixel_at(const struct view *view, double x, double y)
{
    const struct canvas *canvas = &view->renderer->canvas;
    return (struct point){canvas->origin.x + x * canvas->scale,
                          canvas->origin.y + y * canvas->scale};
}

static int key_at(const struct view *view, double x, double y)
{
    struct point at = pixel_at(view, x, y);
    return renderer_pick_key(view->renderer, (int)at.x, (int)at.y);
}

static bool is_painted(const struct view *view, double x, double y)
{
    struct point at = pixel_at(view, x, y);
    uint32_t pixel = 0;
    cairo_surface_flush(view->surface);
    memcpy(&pixel,
           cairo_image_surface_get_data(view->surface) +
               sizeof pixel * (size_t)((int)at.y * WIDTH + (int)at.x),
           sizeof pixel);
    return pixel != 0;
}

static int open_view(void **state)
{
    static struct view view;
    struct error error = {""};
    view.panel = panel_load(FIXTURES "/buttons.json", &error);
    view.renderer = view.panel ? renderer_new(view.panel, WIDTH, &error) : NULL;
    view.surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, WIDTH);
    *state = &view;
    return failed(&error);
}

static int close_view(void **state)
{
    struct view *view = *state;
    cairo_surface_destroy(view->surface);
    renderer_free(view->renderer);
    panel_free(view->panel);
    return 0;
}

static void each_button_answers_with_its_key(void **state)
{
    const struct view *view = *state;
    assert_int_equal(panel_keys(view->panel), 1U << 0 | 1U << 5 | 1U << 6 | 1U << 29);
    assert_int_equal(key_at(view, 10, 40), 1);
    assert_int_equal(key_at(view, 40, 40), 6);
    assert_int_equal(key_at(view, 75, 15), 7);
    assert_int_equal(key_at(view, 80, 40), 30);
    assert_int_equal(key_at(view, 25, 40), 0);
    assert_int_equal(key_at(view, 15, 15), 0);

    struct point on_button = pixel_at(view, 75, 15);
    assert_null(renderer_pick(view->renderer, (int)on_button.x, (int)on_button.y));
}

static void only_the_held_ones_look_pressed(void **state)
{
    const struct view *view = *state;
    cairo_t *cr = cairo_create(view->surface);
    renderer_press(view->renderer, cr, 1U << 5 | 1U << 6);
    cairo_destroy(cr);
    assert_true(is_painted(view, 40, 40) && is_painted(view, 75, 15));
    assert_false(is_painted(view, 10, 40) || is_painted(view, 80, 40) || is_painted(view, 15, 15));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_button_answers_with_its_key),
        cmocka_unit_test(only_the_held_ones_look_pressed),
    };
    return cmocka_run_group_tests(tests, open_view, close_view);
}
