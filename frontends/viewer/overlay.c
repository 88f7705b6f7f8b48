/* What design mode draws over the glass. */
#include "frontends/viewer/widgets.h"

#define UNSURE_AMBER ((struct color){1, 0.6, 0, true})
#define NUMBER_SIZE 10.0

static struct point to_pixels(const struct canvas *canvas, struct point point)
{
    return (struct point){canvas->origin.x + point.x * canvas->scale,
                          canvas->origin.y + point.y * canvas->scale};
}

static void trace_points(cairo_t *cr, const struct canvas *canvas, const struct point *points,
                         int count)
{
    cairo_new_sub_path(cr);
    for (int i = 0; i < count; i++)
        cairo_line_to(cr, to_pixels(canvas, points[i]).x, to_pixels(canvas, points[i]).y);
    cairo_close_path(cr);
}

static void trace_box(cairo_t *cr, const struct canvas *canvas, struct box box)
{
    struct point corner = to_pixels(canvas, (struct point){box.x, box.y});
    cairo_rectangle(cr, corner.x, corner.y, box.width * canvas->scale, box.height * canvas->scale);
}

static void trace_piece(cairo_t *cr, const struct viewer *viewer, int index)
{
    const struct editor *editor = viewer->editing.editor;
    const struct canvas *canvas = &viewer->renderer->canvas;
    const struct piece *piece = &editor->pieces[index];
    if (piece->figure < 0) {
        const struct shape *shape = &editor->panel->shapes[piece->shape];
        if (shape->point_count)
            trace_points(cr, canvas, shape->points, shape->point_count);
        else
            trace_box(cr, canvas, piece->box);
        return;
    }
    for (int i = piece->figure; i < editor->drawing.figures[piece->figure].end; i++) {
        const struct outline *outline = &editor->drawing.figures[i].outline;
        for (int k = 0; k < outline->count; k++)
            trace_points(cr, canvas, outline->contours[k].points, outline->contours[k].count);
    }
}

static void mark_path(cairo_t *cr, double fill, double width)
{
    set_color(cr, ACCENT, fill);
    cairo_fill_preserve(cr);
    set_color(cr, ACCENT, 1);
    cairo_set_line_width(cr, width);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

/* Bare D numbers, since there is little room. */
static struct words number_of(const struct viewer *viewer, const struct shape *shape)
{
    int d = binding_d_number(&viewer->request.model->pinout, viewer->scene->duty, shape->binding);
    if (shape->candidate_count)
        return words_of("?");
    return d ? words_of("%d", d) : binding_words(shape->binding);
}

static void draw_numbers(const struct viewer *viewer, cairo_t *cr)
{
    const struct editor *editor = viewer->editing.editor;
    double size = NUMBER_SIZE * viewer->screen.zoom;
    cairo_select_font_face(cr, FONT_FAMILY, CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, size);
    for (const struct piece *piece = editor->pieces; piece < editor->pieces + editor->piece_count;
         piece++) {
        if (piece->shape < 0 || !is_segment(&editor->panel->shapes[piece->shape]))
            continue;
        struct words number = number_of(viewer, &editor->panel->shapes[piece->shape]);
        struct point at = to_pixels(&viewer->renderer->canvas,
                                    editor_piece_spot(editor, (int)(piece - editor->pieces)));
        cairo_text_extents_t ink;
        cairo_text_extents(cr, number.text, &ink);
        double width = ink.x_advance + size / 4;
        rounded_box(cr, (struct box){at.x - width / 2, at.y - 0.55 * size, width, 1.1 * size},
                    size / 4);
        set_color(cr, BACKGROUND, 0.8);
        cairo_fill(cr);
        draw_text(cr, at.x, at.y + 0.37 * size, ALIGN_CENTRE, BRIGHT, number.text);
        cairo_new_path(cr);
    }
}

void draw_overlay(const struct viewer *viewer, cairo_t *cr)
{
    const struct renderer *renderer = viewer->renderer;
    const struct editing *editing = &viewer->editing;
    for (int i = 0; i < renderer->sprite_count; i++)
        if (renderer->panel->shapes[i].candidate_count)
            renderer_tint(renderer, cr, i, UNSURE_AMBER);
    if (!editing->editor)
        return;
    for (int i = 0; i < editing->editor->selection_count; i++)
        trace_piece(cr, viewer, editing->editor->selection[i]);
    mark_path(cr, 0.25, 2 * viewer->screen.zoom);

    int pointed = pointed_piece(viewer);
    if (editing->is_dragging)
        trace_box(cr, &renderer->canvas, dragged_box(viewer));
    else if (pointed != NO_PIECE)
        trace_piece(cr, viewer, pointed);
    mark_path(cr, editing->is_dragging ? 0.12 : 0, viewer->screen.zoom);
    if (editing->shows_numbers)
        draw_numbers(viewer, cr);
}

static struct words question_words(const struct editing *editing)
{
    if (editing->question == ASK_SEGMENT)
        return words_of("Bind to:");
    if (editing->question == ASK_LEGEND)
        return words_of("This legend reads:");
    return words_of(editing->question == ASK_ROW_NAME ? "Rename %.30s to:" : "Text for %.30s:",
                    editing->editor->panel->rows[editing->row]);
}

static void draw_question(const struct viewer *viewer, cairo_t *cr)
{
    const struct editing *editing = &viewer->editing;
    bool has_choice = editing->question >= ASK_ROW_NAME && editing->editor->panel->row_count > 1;
    struct box box = draw_card(cr, viewer->screen.settings);
    draw_text(cr, box.x, box.y + LINE_HEIGHT, ALIGN_LEFT, DIM, question_words(editing).text);
    draw_paragraph(cr, (struct box){box.x, box.y + 1.5 * LINE_HEIGHT, box.width, box.height},
                   ACCENT, words_of("%.94s_", editing->answer.text).text);
    draw_text(cr, box.x, box.y + box.height - TEXT_SIZE / 2, ALIGN_LEFT, DIM,
              has_choice ? "Enter: done     Esc: cancel     Tab: the next row"
                         : "Enter: done     Esc: cancel");
}

/* In place of the settings, so that none of the glass is hidden. */
void draw_editing_message(const struct viewer *viewer, cairo_t *cr)
{
    const struct editing *editing = &viewer->editing;
    if (editing->question) {
        draw_question(viewer, cr);
    } else if (editing->outcome) {
        draw_paragraph(cr, draw_card(cr, viewer->screen.settings), ALARM, editing->message.text);
    }
}
