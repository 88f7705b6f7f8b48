/* Binding and unbinding the selection. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/edit/bind_in.h"
#include "sim/edit/change.h"
#include "sim/panel/names.h"

#include <stdlib.h>
#include <string.h>

struct binding_list {
    struct binding *bindings;
    int count;
};

static bool is_on_part(struct editor *editor, struct binding binding)
{
    const struct model *model = editor->model;
    if (!model || binding_d_number(&model->pinout, editor->duty, binding))
        return true;
    return editor_fail(editor, "The %s has no %s in 1/%d duty; it ends at D%d.", model->part->name,
                       binding_words(binding).text, editor->duty,
                       model->pinout.display_bits[editor->duty]);
}

/* "17" is D17, and "1-7" is D1-D7. */
static struct words with_prefixes(const char *word)
{
    const char *dash = strchr(word, '-');
    if (dash && is_digit(dash[1]) && (is_digit(*word) || lower_case(*word) == 'd'))
        return words_of("D%.*s-D%s", (int)(dash - word) - !is_digit(*word), word + !is_digit(*word),
                        dash + 1);
    return words_of("%s%s", is_digit(*word) ? "D" : "", word);
}

static bool read_word(struct editor *editor, const char *word, struct binding_list *list)
{
    struct words full = with_prefixes(word);
    struct notation names = notation_start(full.text);
    bool is_good = true;
    while (is_good && list->count <= MAX_SHAPES && notation_next(&names)) {
        struct meaning meaning = meaning_of(names.name);
        is_good = is_bound(meaning.binding) && !*meaning.rest;
        if (is_good && !is_on_part(editor, meaning.binding))
            return false;
        *APPEND(list->bindings, list->count) = meaning.binding;
    }
    return (is_good && !names.malformed) ||
           editor_fail(editor, "'%.40s' is not like 17, D17, D1-D7 or S5.COM2.", word);
}

static bool read_names(struct editor *editor, const char *names, struct binding_list *list)
{
    char *copy = copy_text(names);
    char *rest = copy;
    bool is_good = true;
    for (const char *word = NULL; is_good && (word = next_item(&rest, " ,"));)
        is_good = read_word(editor, word, list);
    free(copy);
    int wanted = editor->selection_count;
    return is_good &&
           (list->count == 1 || list->count == wanted ||
            editor_fail(editor, "That is %d segments for %d shape%s; give one, or one for each.",
                        list->count, wanted, plural(wanted)));
}

static struct binding binding_for(const struct binding_list *list, int place)
{
    return list->bindings[list->count > 1 ? place : 0];
}

static char *new_json(const struct editor *editor, const struct binding_list *list,
                      struct rebinding *changes)
{
    int count = 0;
    for (int i = 0; i < editor->selection_count; i++) {
        const struct piece *piece = &editor->pieces[editor->selection[i]];
        if (piece->figure < 0)
            changes[count++] = (struct rebinding){piece->shape, binding_for(list, i)};
    }
    return count ? bind_in_json(editor_texts(editor)->json, editor->panel, changes, count) : NULL;
}

static char *new_svg(const struct editor *editor, const struct binding_list *list,
                     struct rebinding *changes)
{
    const char *text = editor_texts(editor)->svg;
    struct svg svg = {0};
    char *result = NULL;
    if (text && svg_read(&svg, text, "", &(struct error){""})) {
        int count = 0;
        for (int i = 0; i < editor->selection_count; i++) {
            const struct piece *piece = &editor->pieces[editor->selection[i]];
            if (piece->figure > 0 && (piece->shape >= 0 || is_bound(binding_for(list, i))))
                changes[count++] = (struct rebinding){
                    svg_element_at(&svg, editor->drawing.figures[piece->figure].offset),
                    binding_for(list, i)};
        }
        result = bind_in_svg(&svg, changes, count);
    }
    svg_free(&svg);
    return result;
}

static bool apply(struct editor *editor, const struct binding_list *list)
{
    struct rebinding *changes = allocate((size_t)editor->selection_count, sizeof *changes);
    char *json = new_json(editor, list, changes);
    char *svg = new_svg(editor, list, changes);
    free(changes);
    return editor_commit(editor, json, svg);
}

static bool are_same(const struct editor *editor, struct binding a, struct binding b)
{
    if (!editor->model)
        return memcmp(&a, &b, sizeof a) == 0;
    return binding_d_number(&editor->model->pinout, editor->duty, a) ==
           binding_d_number(&editor->model->pinout, editor->duty, b);
}

/* Shapes may share a segment, but more often one of them is wrong. */
static void warn_of_sharing(struct editor *editor, const struct binding_list *list)
{
    struct examples shared = {0};
    for (int k = 0; k < list->count; k++) {
        for (int i = 0; i < editor->piece_count; i++) {
            int index = editor->pieces[i].shape;
            const struct shape *shape = index >= 0 ? &editor->panel->shapes[index] : NULL;
            if (shape && are_same(editor, shape->binding, list->bindings[k]) &&
                !editor_is_selected(editor, i))
                add_example(&shared, words_of("%s at %.60s", binding_words(list->bindings[k]).text,
                                              editor->panel->elements[shape->element].text));
        }
    }
    if (shared.count > 0)
        editor_warn(editor,
                    "But another shape has that segment too, and they will light together: %s.",
                    examples_line(&shared).text);
}

/* "A shape that was D5 is" or "7 shapes are". */
static struct words subject_of(const struct editor *editor)
{
    struct line name = editor_piece_name(editor, editor->selection[0]);
    if (editor->selection_count > 1)
        return words_of("%d shapes are", editor->selection_count);
    if (name.length == 0)
        return words_of("A printed shape is");
    return words_of("A shape that was %s is", strchr(name.text, ' ') ? "unsure" : name.text);
}

bool editor_bind(struct editor *editor, const char *names)
{
    if (editor->selection_count == 0)
        return editor_fail(editor, "Select a shape first.");
    struct binding_list list = {0};
    bool is_done = read_names(editor, names, &list);
    if (is_done) {
        editor_say(editor, "%s now %.80s.", subject_of(editor).text,
                   list.count > 1 ? names : binding_words(list.bindings[0]).text);
        is_done = apply(editor, &list);
    }
    if (is_done)
        warn_of_sharing(editor, &list);
    free(list.bindings);
    return is_done;
}

bool editor_unbind(struct editor *editor)
{
    bool has_segment = false;
    for (int i = 0; i < editor->selection_count; i++)
        has_segment |= editor_piece_name(editor, editor->selection[i]).length > 0;
    if (!has_segment)
        return editor_fail(editor, "Select a bound shape first.");
    editor_say(editor, "%s now unbound.", subject_of(editor).text);
    return apply(editor, &(struct binding_list){&(struct binding){0}, 1});
}
