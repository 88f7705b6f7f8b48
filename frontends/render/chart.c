/* Draws the chart of contrast steps: laid out for the usual width, and then scaled. */
#include "frontends/render/chart.h"

#include "frontends/graphics.h"
#include "frontends/render/renderer.h"
#include "frontends/render/text.h"

#include <math.h>

#define ON_COLOR ((struct color){0.5, 0.92, 0.55, true})
#define OFF_COLOR ((struct color){1, 0.82, 0.3, true})

#define MARGIN 24.0
#define HEADING 56.0
#define FOOTING (3 * LINE_HEIGHT + MARGIN)
#define GLASS_WIDTH 760.0 /* of all the columns together */
#define TALLEST_GLASS 300.0
#define CAPTION 24.0
#define CURVE_HEIGHT 260.0
#define AXIS_WIDTH 48.0

enum { CURVE_POINTS = 200 };

struct tiles {
    int columns, rows;
    double pitch, width, height;
};

static struct tiles lay_out(const struct advice *advice)
{
    double aspect = picture_aspect(advice->scene->panel);
    struct tiles tiles = {.columns = MIN(aspect > 0.6 ? 3 : 2, advice->steps.count)};
    tiles.rows = (advice->steps.count + tiles.columns - 1) / tiles.columns;
    tiles.pitch = GLASS_WIDTH / tiles.columns;
    tiles.width = MIN(tiles.pitch - PADDING, TALLEST_GLASS / aspect);
    tiles.height = CAPTION + tiles.width * aspect + PADDING;
    return tiles;
}

static struct color color_of(const struct advice *advice, const struct rating *step)
{
    if (!works(step))
        return ALARM;
    return step->contrast == advice->best.contrast ? ACCENT : BRIGHT;
}

static struct line caption_of(const struct advice *advice, const struct rating *step)
{
    struct line caption = {0};
    line_add(&caption, "%d%%", step->contrast);
    if (step->contrast == advice->best.contrast)
        line_item(&caption, works(step) ? "recommended" : "the nearest");
    for (enum flaw flaw = IS_WEAK; flaw < FLAW_COUNT; flaw++)
        if (step->flaws >> flaw & 1)
            line_item(&caption, "%s", flaw_code(flaw));
    return caption;
}

/* The renderer works in whole pixels, so it draws outside the chart's scale. */
static void draw_glass(cairo_t *cr, const struct renderer *renderer, const struct scene *scene,
                       struct point at)
{
    cairo_save(cr);
    cairo_user_to_device(cr, &at.x, &at.y);
    cairo_identity_matrix(cr);
    cairo_translate(cr, round(at.x), round(at.y));
    cairo_rectangle(cr, 0, 0, renderer->canvas.width, renderer->canvas.height);
    cairo_clip(cr);
    renderer_draw(renderer, cr, scene);
    cairo_restore(cr);
}

static void draw_steps(cairo_t *cr, const struct advice *advice, const struct renderer *renderer,
                       struct tiles tiles)
{
    for (int i = 0; i < advice->steps.count; i++) {
        const struct rating *step = &advice->steps.list[i];
        int row = i / tiles.columns;
        struct point at = {MARGIN + i % tiles.columns * tiles.pitch,
                           HEADING + row * tiles.height + CAPTION};
        struct scene *scene = scene_of_step(advice, step);
        draw_text(cr, at.x, at.y - 7, ALIGN_LEFT, color_of(advice, step),
                  caption_of(advice, step).text);
        draw_glass(cr, renderer, scene, at);
        scene_free(scene);
    }
}

struct plot {
    struct box box;
    double most_volts;
};

static struct point place(const struct plot *plot, double volts, double darkness)
{
    return (struct point){plot->box.x + plot->box.width * volts / plot->most_volts,
                          plot->box.y + plot->box.height * (1 - darkness)};
}

static void draw_line(cairo_t *cr, struct point from, struct point to, struct color color)
{
    cairo_move_to(cr, from.x, from.y);
    cairo_line_to(cr, to.x, to.y);
    set_color(cr, color, 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

static void draw_dot(cairo_t *cr, struct point at, struct color color)
{
    cairo_arc(cr, at.x, at.y, 4, 0, 2 * M_PI);
    set_color(cr, color, 1);
    cairo_fill(cr);
}

static void draw_axes(cairo_t *cr, const struct plot *plot)
{
    for (int percent = 0; percent <= 100; percent += 25) {
        struct point left = place(plot, 0, percent / 100.0);
        draw_line(cr, left, place(plot, plot->most_volts, percent / 100.0), RULE);
        draw_text(cr, left.x - 8, left.y + 4, ALIGN_RIGHT, DIM, words_of("%d%%", percent).text);
    }
    for (int volts = 0; volts <= plot->most_volts; volts += 1 + (int)plot->most_volts / 8) {
        struct point foot = place(plot, volts, 0);
        draw_line(cr, foot, place(plot, volts, 1), RULE);
        draw_text(cr, foot.x, foot.y + LINE_HEIGHT, ALIGN_CENTRE, DIM, volt_words(volts).text);
    }
}

static void draw_curve(cairo_t *cr, const struct plot *plot, const struct liquid_crystal *crystal)
{
    for (int i = 0; i <= CURVE_POINTS; i++) {
        double volts = plot->most_volts * i / CURVE_POINTS;
        struct point at = place(plot, volts, crystal_darkness(crystal, volts));
        cairo_line_to(cr, at.x, at.y);
    }
    set_color(cr, BRIGHT, 1);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
}

/* Under the curve, each step is a bar from its off voltage to its on voltage. */
static void draw_spans(cairo_t *cr, const struct plot *plot, const struct advice *advice)
{
    for (int i = 0; i < advice->steps.count; i++) {
        const struct rating *step = &advice->steps.list[i];
        const struct figures *figures = &step->worst.figures;
        struct point off = place(plot, figures->off_rms, step->off_darkness);
        struct point on = place(plot, figures->on_rms, step->on_darkness);
        double y = plot->box.y + plot->box.height + (2.5 + i) * LINE_HEIGHT;
        draw_dot(cr, off, OFF_COLOR);
        draw_dot(cr, on, ON_COLOR);
        off.y = on.y = y;
        draw_line(cr, off, on, color_of(advice, step));
        draw_dot(cr, off, OFF_COLOR);
        draw_dot(cr, on, ON_COLOR);
        draw_text(cr, plot->box.x - 8, y + 4, ALIGN_RIGHT, color_of(advice, step),
                  words_of("%d%%", step->contrast).text);
        draw_text(cr, off.x - 9, y + 4, ALIGN_RIGHT, DIM, fixed_words(figures->off_rms, 2).text);
        draw_text(cr, on.x + 9, y + 4, ALIGN_LEFT, DIM, fixed_words(figures->on_rms, 2).text);
    }
}

static void draw_plot(cairo_t *cr, const struct advice *advice)
{
    const struct liquid_crystal *crystal = &advice->scene->glass.crystal;
    double left = MARGIN + GLASS_WIDTH + AXIS_WIDTH;
    double highest = fmax(crystal->saturation, advice->steps.list[0].worst.figures.on_rms);
    struct plot plot = {
        {left, HEADING + CAPTION + 8, USUAL_PICTURE_WIDTH - MARGIN - left, CURVE_HEIGHT},
        1.2 * highest};
    double y = HEADING + CAPTION - 7;
    left += draw_text(cr, left, y, ALIGN_LEFT, BRIGHT, "Darkness against RMS voltage, ");
    left += draw_text(cr, left, y, ALIGN_LEFT, OFF_COLOR, "off");
    left += draw_text(cr, left, y, ALIGN_LEFT, BRIGHT, " and ");
    draw_text(cr, left, y, ALIGN_LEFT, ON_COLOR, "on");
    draw_axes(cr, &plot);
    draw_curve(cr, &plot, crystal);
    draw_spans(cr, &plot, advice);
}

bool write_chart(FILE *file, const struct chart *chart, int width, struct error *error)
{
    const struct advice *advice = chart->advice;
    struct tiles tiles = lay_out(advice);
    double zoom = (double)width / USUAL_PICTURE_WIDTH;
    double plot_height = CAPTION + CURVE_HEIGHT + (3 + advice->steps.count) * LINE_HEIGHT;
    double foot = HEADING + MAX(tiles.rows * tiles.height, plot_height) + PADDING;
    struct renderer *renderer =
        renderer_new(advice->scene->panel, MAX((int)(tiles.width * zoom), 1), error);
    if (!renderer)
        return false;

    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, (int)((foot + FOOTING) * zoom));
    cairo_t *cr = cairo_create(surface);
    cairo_scale(cr, zoom, zoom);
    set_color(cr, BACKGROUND, 1);
    cairo_paint(cr);
    cairo_select_font_face(cr, FONT_FAMILY, CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, 1.4 * TEXT_SIZE);
    draw_text(cr, MARGIN, MARGIN + TEXT_SIZE, ALIGN_LEFT, BRIGHT, chart->title);
    cairo_set_font_size(cr, TEXT_SIZE);
    draw_steps(cr, advice, renderer, tiles);
    draw_plot(cr, advice);
    draw_paragraph(cr, (struct box){MARGIN, foot, USUAL_PICTURE_WIDTH - 2 * MARGIN, FOOTING}, DIM,
                   chart->footnote);
    cairo_destroy(cr);
    renderer_free(renderer);
    return finish_png(file, surface, error);
}
