/* The probed segment as on a scope: its common, its segment pin, and the difference. */
#include "frontends/viewer/widgets.h"

#include <math.h>

#define LABEL_WIDTH 92.0
#define SCALE_WIDTH 52.0
#define TRACE_GAP 12.0

enum { FRAMES_SHOWN = 2 };

struct trace {
    struct words label;
    struct color color;
    int plus, minus; /* pins; the second may be NO_PIN */
    double low, high;
};

struct words probe_words(const struct viewer *viewer)
{
    const struct scene *scene = viewer->scene;
    struct crossing at = viewer->probed;
    if (at.pin == NO_PIN)
        return words_of("%s", "");
    int d = pinout_d_number(&scene->model->pinout, scene->drive.settings.of[SET_DUTY], at);
    double rms = scene->glass.cells[at.common][at.pin].rms;
    return words_of("%s (S%d, COM%d): %s%s", d ? words_of("D%d", d).text : "no D number",
                    scene->model->pinout.pins[at.pin].segment, at.common, volt_words(rms).text,
                    isnan(rms) ? "" : " RMS");
}

static void draw_trace(cairo_t *cr, const struct waveform *waveform, const struct trace *trace,
                       struct box box)
{
    int steps = FRAMES_SHOWN * waveform->half_slots;
    double step_width = box.width / steps;
    draw_text(cr, box.x - LABEL_WIDTH, box.y + box.height / 2 + 4, ALIGN_LEFT, trace->color,
              trace->label.text);
    cairo_set_font_size(cr, TEXT_SIZE * 0.8);
    draw_text(cr, box.x + box.width + SCALE_WIDTH, box.y + 6, ALIGN_RIGHT, DIM,
              volt_words(trace->high).text);
    draw_text(cr, box.x + box.width + SCALE_WIDTH, box.y + box.height + 1, ALIGN_RIGHT, DIM,
              volt_words(trace->low).text);
    cairo_set_font_size(cr, TEXT_SIZE);

    for (int i = 0; i <= steps; i += 2) {
        cairo_move_to(cr, box.x + i * step_width, box.y);
        cairo_rel_line_to(cr, 0, box.height);
    }
    cairo_move_to(cr, box.x, box.y + box.height * (trace->minus == NO_PIN ? 1 : 0.5));
    cairo_rel_line_to(cr, box.width, 0);
    set_color(cr, RULE, 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);

    for (int i = 0; i < steps; i++) {
        int half = i % waveform->half_slots;
        double volts = waveform_volts(waveform, half, trace->plus) -
                       (trace->minus == NO_PIN ? 0 : waveform_volts(waveform, half, trace->minus));
        double y = box.y + box.height * (trace->high - volts) / (trace->high - trace->low);
        if (isnan(volts)) {
            cairo_new_sub_path(cr);
            continue;
        }
        cairo_line_to(cr, box.x + i * step_width, y);
        cairo_rel_line_to(cr, step_width, 0);
    }
    set_color(cr, trace->color, 1);
    cairo_set_line_width(cr, 1.6);
    cairo_stroke(cr);
}

void draw_scope(const struct viewer *viewer, cairo_t *cr, struct box box)
{
    const struct scene *scene = viewer->scene;
    struct crossing at = viewer->probed;
    box = draw_card(cr, box);
    if (at.pin == NO_PIN) {
        draw_paragraph(cr, box, DIM,
                       "Point at a segment to see its D number, its pins and their waveforms.");
        return;
    }
    struct line detail = {0};
    if (viewer->panel && viewer->probed_element >= 0)
        line_item(&detail, "%s", viewer->panel->elements[viewer->probed_element].text);
    if (scene->waveform.half_slots > 1 && scene->drive.settings.of[SET_FRAME] > 0 &&
        viewer->clock_hz >= 1)
        line_item(
            &detail, "%s ms across",
            fixed_words(1e3 * FRAMES_SHOWN * scene->drive.settings.of[SET_FRAME] / viewer->clock_hz,
                        1)
                .text);
    draw_text(cr, box.x, box.y + TEXT_SIZE, ALIGN_LEFT, BRIGHT, probe_words(viewer).text);
    draw_text(cr, box.x + box.width, box.y + TEXT_SIZE, ALIGN_RIGHT, DIM, detail.text);

    int common = scene->glass.common_pins[at.common];
    int segment = scene->model->pinout.pins[at.pin].segment;
    double top =
        MAX(scene->waveform.volts[LEVEL_HIGH], MAX(scene->waveform.volts[LEVEL_LOW - 1], 1));
    const struct trace traces[] = {
        {words_of("COM%d", at.common), {1, 0.82, 0.3, true}, common, NO_PIN, 0, top},
        {words_of("S%d", segment), ACCENT, at.pin, NO_PIN, 0, top},
        {words_of("difference"), {0.5, 0.92, 0.55, true}, common, at.pin, -top, top}};
    double unit = (box.height - LINE_HEIGHT - 3 * TRACE_GAP) / 4;
    for (int i = 0; i < COUNT_OF(traces); i++)
        draw_trace(cr, &scene->waveform, &traces[i],
                   (struct box){box.x + LABEL_WIDTH,
                                box.y + LINE_HEIGHT + TRACE_GAP + i * (unit + TRACE_GAP),
                                box.width - LABEL_WIDTH - SCALE_WIDTH, unit * (i == 2 ? 2 : 1)});
}
