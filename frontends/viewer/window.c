/* What the window shows, and where. */
#include "frontends/viewer/widgets.h"
#include "sim/chip/describe.h"

#include <math.h>

#define PLAIN_WIDTH 1180.0
#define PLAIN_HEIGHT 720.0
#define MARGIN 16.0
#define INSTRUMENT_HEIGHT 208.0
#define SIDE_WIDTH 320.0

struct screen screen_layout(int width, int height, bool has_timeline, bool has_side)
{
    double zoom = MAX(MIN(width / PLAIN_WIDTH, height / PLAIN_HEIGHT), 0.1);
    double across = width / zoom - 2 * MARGIN;
    struct screen screen = {width, height, zoom, .header = {MARGIN, 8, across, 28}};
    screen.footer = (struct box){MARGIN, height / zoom - 32, across, 24};
    screen.timeline = (struct box){MARGIN, screen.footer.y - (has_timeline ? 38 : -8), across, 32};
    across -= has_side ? SIDE_WIDTH + 12 : 0;
    screen.side = (struct box){MARGIN + across + 12, 40, SIDE_WIDTH, screen.timeline.y - 52};
    screen.settings = (struct box){MARGIN, screen.timeline.y - 12 - INSTRUMENT_HEIGHT, 0.4 * across,
                                   INSTRUMENT_HEIGHT};
    screen.scope = (struct box){MARGIN + screen.settings.width + 12, screen.settings.y,
                                0.6 * across - 12, INSTRUMENT_HEIGHT};
    screen.glass = (struct box){MARGIN, 40, across, screen.settings.y - 52};
    return screen;
}

static void draw_glass(struct viewer *viewer, cairo_t *cr)
{
    const struct screen *screen = &viewer->screen;
    const struct panel *panel = viewer->scene->panel;
    struct box area = screen->glass;
    struct box picture = place_picture(viewer);
    int width = (int)picture.width;
    if (!viewer->renderer || viewer->renderer->canvas.width != width ||
        viewer->rendered_edition != viewer->scene->edition) {
        renderer_free(viewer->renderer);
        struct error trouble = {""};
        viewer->renderer = renderer_new(panel, width, &trouble);
        viewer->rendered_edition = viewer->scene->edition;
        viewer->trouble = failed(&trouble) ? trouble : viewer->trouble;
    }
    if (!viewer->renderer)
        return;
    viewer->picture_at = (struct point){picture.x, picture.y};
    cairo_save(cr);
    cairo_rectangle(cr, floor(screen->zoom * area.x), floor(screen->zoom * area.y),
                    ceil(screen->zoom * area.width) + 1, ceil(screen->zoom * area.height) + 1);
    cairo_clip(cr);
    cairo_translate(cr, viewer->picture_at.x, viewer->picture_at.y);
    renderer_draw(viewer->renderer, cr, viewer->scene);
    renderer_press(viewer->renderer, cr, viewer->pressed_keys);
    renderer_highlight(viewer->renderer, cr, viewer->scene, viewer->pointed, ACCENT);
    if (viewer->mode->decorate)
        viewer->mode->decorate(viewer, cr);
    cairo_restore(cr);
}

static void flow(cairo_t *cr, struct box *box, struct color color, const char *text)
{
    double used = draw_paragraph(cr, *box, color, text) + (*text ? 6 : 0);
    box->y += used;
    box->height -= used;
}

/* The last to have come up by now. */
static const struct diagnostic *latest_warning(const struct viewer *viewer)
{
    const struct diagnostic *latest = NULL;
    for (int i = 0; viewer->diagnostics && i < viewer->diagnostics->count; i++) {
        const struct diagnostic *each = &viewer->diagnostics->list[i];
        if (each->finding.severity == WARNING && each->finding.time <= viewer->time &&
            (!latest || each->finding.time >= latest->finding.time))
            latest = each;
    }
    return latest;
}

static void draw_settings(const struct viewer *viewer, cairo_t *cr, struct box box)
{
    const struct scene *scene = viewer->scene;
    const struct diagnostic *warning = latest_warning(viewer);
    struct line settings = {0};
    struct line text = {0};
    struct line load = {0};
    struct line problem = {0};
    line_add(&settings, "%s", enable_words(scene->model->part, scene->drive.enabled).text);
    if (scene->drive.settings.of[SET_POWER_SAVE] == UNWRITTEN)
        line_item(&settings, "no control data yet");
    else
        describe_settings(&settings, scene->model, NULL, &scene->drive.settings, viewer->clock_hz);
    scene_describe(&text, scene);
    if (scene->is_solved) {
        describe_figures(&load, &scene->figures);
        line_add(&load, " (worst case; not confirmed on hardware)");
    }
    if (warning)
        line_add(&problem, "[%s] at %s: %s", warning->finding.code,
                 time_words(warning->finding.time).text, warning->message);

    box = draw_card(cr, box);
    flow(cr, &box, BRIGHT, text.text);
    flow(cr, &box, DIM, settings.text);
    flow(cr, &box, DIM, load.text);
    flow(cr, &box, ALARM, problem.text);
    for (int i = 0; !viewer->diagnostics && i < scene->panel->remarks.count; i++) {
        const struct panel_remark *remark = &scene->panel->remarks.list[i];
        flow(cr, &box, remark->severity == WARNING ? ALARM : DIM, remark->text.text);
    }
}

void draw_banner(const struct viewer *viewer, cairo_t *cr, const char *heading, const char *text)
{
    struct box box = viewer->screen.glass;
    box.height = 2 * PADDING + 4 * LINE_HEIGHT;
    box = draw_card(cr, box);
    flow(cr, &box, BRIGHT, heading);
    flow(cr, &box, ALARM, text);
}

static void draw_help(const struct viewer *viewer, cairo_t *cr)
{
    static const struct key_help always[] = {{"Point", "see a segment's pins and waveforms"},
                                             {"Wheel, right drag", "zoom, and move about"},
                                             {"H", "this help"},
                                             {"Q, Esc", "close"},
                                             {NULL, NULL}};
    const struct key_help *const lists[] = {viewer->mode->help, always};
    const struct box *glass = &viewer->screen.glass;
    int rows = COUNT_OF(always) - 1;
    for (const struct key_help *row = viewer->mode->help; row->keys; row++)
        rows++;
    set_color(cr, BACKGROUND, 0.7);
    cairo_paint(cr);
    struct box box = draw_card(cr, (struct box){glass->x + glass->width / 2 - 240, glass->y + 60,
                                                480, rows * 26 + 2 * PADDING});
    for (int i = 0; i < COUNT_OF(lists); i++) {
        for (const struct key_help *row = lists[i]; row->keys; row++) {
            draw_text(cr, box.x + 160, box.y + 20, ALIGN_RIGHT, ACCENT, row->keys);
            draw_text(cr, box.x + 180, box.y + 20, ALIGN_LEFT, BRIGHT, row->action);
            box.y += 26;
        }
    }
}

static void draw_margins(const struct viewer *viewer, cairo_t *cr)
{
    const struct box *header = &viewer->screen.header;
    const struct box *footer = &viewer->screen.footer;
    bool has_notice = viewer->notice.text[0] != '\0';
    double used = draw_text(cr, header->x, header->y + 18, ALIGN_LEFT, BRIGHT,
                            words_of("%.60s", viewer->request.title).text);
    draw_text(cr, header->x + used + 14, header->y + 18, ALIGN_LEFT, DIM,
              viewer->request.model->part->name);
    draw_text(cr, header->x + header->width, header->y + 18, ALIGN_RIGHT, BRIGHT,
              viewer->mode->status(viewer).text);
    draw_text(cr, footer->x, footer->y + 17, ALIGN_LEFT, has_notice ? ACCENT : DIM,
              has_notice ? viewer->notice.text : viewer->mode->hint);
    draw_text(cr, footer->x + footer->width, footer->y + 17, ALIGN_RIGHT, DIM,
              "H: help     Q: close");
}

void draw_window(struct viewer *viewer, cairo_t *cr)
{
    const struct screen *screen = &viewer->screen;
    set_color(cr, BACKGROUND, 1);
    cairo_paint(cr);
    draw_glass(viewer, cr);

    cairo_scale(cr, screen->zoom, screen->zoom);
    cairo_select_font_face(cr, FONT_FAMILY, CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, TEXT_SIZE);
    cairo_font_options_t *smooth = cairo_font_options_create();
    cairo_font_options_set_antialias(smooth, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cr, smooth);
    cairo_font_options_destroy(smooth);

    draw_margins(viewer, cr);
    draw_settings(viewer, cr, screen->settings);
    draw_scope(viewer, cr, screen->scope);
    if (viewer->request.recording)
        draw_timeline(viewer, cr, screen->timeline);
    if (viewer->mode->draw_side)
        viewer->mode->draw_side(viewer, cr);
    if (viewer->mode->draw_message)
        viewer->mode->draw_message(viewer, cr);
    if (failed(&viewer->trouble))
        draw_banner(viewer, cr, "The panel's file has a fault, so this is still the last good one.",
                    viewer->trouble.text);
    if (viewer->shows_help)
        draw_help(viewer, cr);
}
