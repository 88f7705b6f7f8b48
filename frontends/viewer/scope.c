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
    double low, high;
    double of_common, of_segment; /* what each pin counts for in it: 1, 0 or -1 */
};

struct words probe_words(const struct viewer *viewer)
{
    const struct scene *scene = viewer->scene;
    struct crossing at = viewer->probed;
    if (at.pin == NO_PIN)
        return words_of("%s", "");
    int d = pinout_d_number(&scene->model->pinout, scene->drive.settings.of[SET_DUTY], at);
    double rms = scene->glass.cells[at.common][at.pin].rms;
    int node = scene_node(scene, at);
    struct words dc =
        node < 0 ? words_of("%s", "")
                 : words_of(", %s DC at worst",
                            millivolt_words(steady_dc(&scene->steady, at.common, node)).text);
    return words_of("%s (S%d, COM%d): %s%s%s", d ? words_of("D%d", d).text : "no D number",
                    scene->model->pinout.pins[at.pin].segment, at.common, volt_words(rms).text,
                    isnan(rms) ? "" : " RMS", dc.text);
}

/* As the load rounds them, if there is one, or else as ideal steps. */
static void sample_pins(struct pin_traces *pins, const struct scene *scene, struct crossing at)
{
    int node = scene_node(scene, at);
    if (node >= 0) {
        steady_probe(pins, &scene->steady, &scene->network, at.common, node);
        return;
    }
    for (int i = 0; i < SAMPLES_PER_HALF_SLOT; i++) {
        pins->place[i] = i / (SAMPLES_PER_HALF_SLOT - 1.0);
        for (int half = 0; half < scene->waveform.half_slots; half++) {
            pins->common[half][i] =
                waveform_volts(&scene->waveform, half, scene->glass.common_pins[at.common]);
            pins->segment[half][i] = waveform_volts(&scene->waveform, half, at.pin);
        }
    }
}

/* A pin that is not in the trace may be undefined. */
static double trace_volts(const struct trace *trace, const struct pin_traces *pins, int half, int i)
{
    return (trace->of_common != 0 ? trace->of_common * pins->common[half][i] : 0) +
           (trace->of_segment != 0 ? trace->of_segment * pins->segment[half][i] : 0);
}

static void draw_trace(cairo_t *cr, const struct pin_traces *pins, int half_slots,
                       const struct trace *trace, struct box box)
{
    int steps = FRAMES_SHOWN * half_slots;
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
    cairo_move_to(cr, box.x, box.y + box.height * trace->high / (trace->high - trace->low));
    cairo_rel_line_to(cr, box.width, 0);
    set_color(cr, RULE, 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);

    for (int step = 0; step < steps; step++) {
        for (int i = 0; i < SAMPLES_PER_HALF_SLOT; i++) {
            double volts = trace_volts(trace, pins, step % half_slots, i);
            if (isnan(volts))
                cairo_new_sub_path(cr);
            else
                cairo_line_to(cr, box.x + (step + pins->place[i]) * step_width,
                              box.y +
                                  box.height * (trace->high - volts) / (trace->high - trace->low));
        }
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

    struct pin_traces pins = {0};
    sample_pins(&pins, scene, at);
    int segment = scene->model->pinout.pins[at.pin].segment;
    double top =
        MAX(scene->waveform.volts[LEVEL_HIGH], MAX(scene->waveform.volts[LEVEL_LOW - 1], 1));
    const struct trace traces[] = {
        {words_of("COM%d", at.common), {1, 0.82, 0.3, true}, 0, top, 1, 0},
        {words_of("S%d", segment), ACCENT, 0, top, 0, 1},
        {words_of("difference"), {0.5, 0.92, 0.55, true}, -top, top, 1, -1}};
    double unit = (box.height - LINE_HEIGHT - 3 * TRACE_GAP) / 4;
    for (int i = 0; i < COUNT_OF(traces); i++)
        draw_trace(cr, &pins, scene->waveform.half_slots, &traces[i],
                   (struct box){box.x + LABEL_WIDTH,
                                box.y + LINE_HEIGHT + TRACE_GAP + i * (unit + TRACE_GAP),
                                box.width - LABEL_WIDTH - SCALE_WIDTH, unit * (i == 2 ? 2 : 1)});
}
