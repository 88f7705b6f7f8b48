/* Asking a board about a segment or a row. */
#include "sim/board/reading.h"

struct scene *board_scene(struct board *board)
{
    struct chip *chip = &board->chip;
    if (!board->scene) {
        board->scene = scene_new(&chip->model, &chip->setup.conditions, board->panel);
        board->scene->skips_motion = true;
        scene_follow(board->scene, chip);
    }
    return board->scene;
}

/* In any duty, since a question may come before the firmware has chosen one. */
static bool check_exists(struct board *board, struct binding binding)
{
    const struct model *model = &board->chip.model;
    int most = model_display_bits(model, 0);
    if (binding.segment ? scene_cell(board->scene, binding) != NULL
                        : binding.d >= 1 && binding.d <= most)
        return true;
    struct words name = binding.segment ? binding_words(binding) : words_of("D%d", binding.d);
    report(&board->chip.diagnostics, warning_of("no-such-segment", binding.d, board->chip.now),
           "%s is asked for, but the %s has D1 to D%d, on %s", name.text, model->part->name, most,
           model->part->pins);
    return false;
}

bit board_segment(struct board *board, struct binding binding)
{
    struct scene *scene = board_scene(board);
    scene_catch_up(scene);
    if (!check_exists(board, binding))
        return BIT_UNDEFINED;
    /* Until a duty is chosen, the highest D numbers have no place. */
    if (!scene_cell(scene, binding) && board->chip.drive.settings.of[SET_DUTY] <= 0)
        return BIT_UNDEFINED;
    return scene_shows(scene, binding);
}

static void report_row(struct board *board, const char *row)
{
    struct finding finding = warning_of("panel-row", 0, board->chip.now);
    struct line rows = {0};
    for (int i = 0; board->panel && i < board->panel->row_count; i++)
        line_item(&rows, "'%s'", board->panel->rows[i]);
    if (board->panel)
        report(&board->chip.diagnostics, finding,
               "the text of '%.60s' is asked for, but the panel's rows are: %.200s", row,
               rows.length ? rows.text : "none");
    else
        report(&board->chip.diagnostics, finding,
               "the text of '%.60s' is asked for, but the chip has no panel; give it one", row);
}

bool board_text(struct board *board, const char *row, struct line *text)
{
    int index = board->panel ? panel_find_row(board->panel, row) : -1;
    *text = (struct line){0};
    if (index < 0) {
        report_row(board, row);
        return false;
    }
    scene_catch_up(board_scene(board));
    *text = scene_read(board->scene, index);
    return true;
}
