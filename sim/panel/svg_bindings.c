/* Binds elements by their names, by data-com and data-seg, or as clones, and tells what is amiss.
 */
#include "sim/panel/svg_bindings.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/geometry/drawing.h"
#include "sim/geometry/values.h"

#include <stdlib.h>
#include <string.h>

#define COUNT_FROM "data-count-from"

enum { NOT_A_PIN = -1, MOST_KINDS = 16, MOST_CLONINGS = 16 };

/* The elements that have one thing amiss. */
struct flaw {
    enum severity severity;
    const char *code, *problem, *remedy;
    struct examples elements;
};

struct binder {
    const struct svg *svg;
    const struct node *nodes;
    struct meaning *meanings;
    bool *holds_segments; /* among its descendants */
    int first_pin;        /* of data-com and data-seg */
    struct flaw flaws[MOST_KINDS];
    int flaw_count;
};

static void add_flaw(struct binder *binder, struct flaw flaw, int element, const char *name)
{
    int kind = 0;
    while (kind < binder->flaw_count && strcmp(binder->flaws[kind].remedy, flaw.remedy) != 0)
        kind++;
    if (kind == binder->flaw_count)
        binder->flaws[binder->flaw_count++] = flaw;
    add_example(&binder->flaws[kind].elements, svg_name_words(binder->svg, element, name));
}

static const char *shown_name(const struct binder *binder, int index)
{
    const struct svg_element *element = &binder->svg->elements[index];
    return element->name_count ? element->names[element->name_count - 1].text
                               : binder->nodes[index].name;
}

static int pin_number(const struct node *node, const char *attribute)
{
    const char *value = node_value(node, attribute);
    struct words copy = words_of("%s", value ? value : "");
    const char *digits = trim(copy.text);
    if (!*digits || digits[strspn(digits, "0123456789")] || strlen(digits) > 4)
        return NOT_A_PIN;
    return (int)strtol(digits, NULL, 10);
}

/* Shapes that a name overrides count too, so that rebinding one never moves the others. */
static void choose_first_pin(struct binder *binder, struct remarks *remarks, struct error *error)
{
    const struct svg *svg = binder->svg;
    bool has_pins = false;
    int zero = 0;
    for (int i = svg->count - 1; i > 0; i--) {
        int least = MIN(pin_number(&binder->nodes[i], "data-com"),
                        pin_number(&binder->nodes[i], "data-seg"));
        has_pins |= least != NOT_A_PIN;
        zero = least == 0 ? i : zero;
    }
    if (node_value(binder->nodes, COUNT_FROM)) {
        binder->first_pin = pin_number(binder->nodes, COUNT_FROM);
        if (binder->first_pin != 0 && binder->first_pin != 1)
            error_set_at(error, svg->path, svg->elements[0].line, COUNT_FROM " must be 0 or 1");
        return;
    }
    binder->first_pin = !zero;
    struct words reason =
        zero ? words_of("line %d has a 0", svg->elements[zero].line) : words_of("none is 0");
    if (has_pins)
        add_remark(remarks, NOTE, "panel-counting",
                   "%.60s: data-seg and data-com are taken to count from %d, as %s, so %d means S1 "
                   "and COM1; to settle it, give the svg tag " COUNT_FROM "=\"0\" or \"1\"",
                   base_name(svg->path), !zero, reason.text, !zero);
}

static void bind_by_pins(struct binder *binder, int index)
{
    const struct node *node = &binder->nodes[index];
    int segment = pin_number(node, "data-seg") + 1 - binder->first_pin;
    int common = pin_number(node, "data-com") + 1 - binder->first_pin;
    if (segment > 0 && common > 0)
        binder->meanings[index].binding = (struct binding){0, segment, common};
    else if (node_value(node, "data-seg") || node_value(node, "data-com"))
        add_flaw(binder,
                 (struct flaw){NOTE, "panel-name", "is not bound, so it is drawn as fixed artwork",
                               "give both data-seg and data-com, as numbers of pins"},
                 index, shown_name(binder, index));
}

/* Round bound shapes, "D1-D7" or "D1 to D7" is only a heading. */
static bool is_heading(const struct binder *binder, int index, struct meaning meaning)
{
    return binder->holds_segments[index] && is_bound(meaning.binding) &&
           (meaning.has_more || (*meaning.rest && !strchr("-_", *meaning.rest)));
}

/*
 * A segment's name overrides "unsure", wherever each stands. But "D2 old" may be a mere comment,
 * and release 1.0 took it for one, so it overrides no plain name.
 */
static void bind_by_names(struct binder *binder, int index)
{
    const struct svg_element *element = &binder->svg->elements[index];
    struct meaning *sum = &binder->meanings[index];
    bool has_plain = false;
    for (int i = 0; i < element->name_count; i++) {
        struct meaning meaning = meaning_of(element->names[i].text);
        if (element->names[i].is_made_up || is_heading(binder, index, meaning))
            continue;
        if (has_plain && is_bound(meaning.binding) && !meaning.is_plain) {
            if (memcmp(&meaning.binding, &sum->binding, sizeof sum->binding) != 0)
                add_flaw(binder,
                         (struct flaw){NOTE, "panel-name",
                                       "is overridden by the shape's plain name, which differs",
                                       "make the shape's id, label and title agree"},
                         index, element->names[i].text);
            continue;
        }
        has_plain |= meaning.is_plain && element->names[i].source != BY_DATA_NAME &&
                     element->names[i].source != BY_SERIF_ID;
        int key = meaning.key ? meaning.key : sum->key;
        if (is_bound(meaning.binding) || meaning.is_unbound)
            *sum = meaning;
        sum->unsure = meaning.unsure ? meaning.unsure : sum->unsure;
        sum->key = key;
    }
    if (sum->has_more)
        add_flaw(binder,
                 (struct flaw){NOTE, "panel-name", "follows only the first bit in its name",
                               "give each segment a shape of its own"},
                 index, shown_name(binder, index));
}

static bool has_meaning(struct meaning meaning)
{
    return names_segment(meaning) || meaning.key || meaning.is_unbound;
}

static bool is_in_segment(const struct binder *binder, int index)
{
    while ((index = binder->nodes[index].parent) > 0)
        if (names_segment(binder->meanings[index]))
            return true;
    return false;
}

/* What a `use` shows, or -1. */
static int original_of(const struct binder *binder, int index)
{
    const char *link = node_value(&binder->nodes[index], "href");
    return link && *link == '#' && same_name(binder->nodes[index].name, "use")
               ? document_find(&binder->svg->document, link + 1)
               : -1;
}

/* A clone with no name of its own shares its original's segment. */
static void bind_clone(struct binder *binder, int index)
{
    int original = original_of(binder, index);
    for (int i = 0; i < MOST_CLONINGS && original > 0; i++) {
        if (has_meaning(binder->meanings[original])) {
            binder->meanings[index] = binder->meanings[original];
            return;
        }
        if (binder->holds_segments[original])
            add_flaw(binder,
                     (struct flaw){WARNING, "panel-hidden",
                                   "is a clone of a group of segments, and does not follow them",
                                   "unlink the clone, and name its shapes"},
                     index, shown_name(binder, index));
        original = original_of(binder, original);
    }
}

static void find_near_miss(struct binder *binder, int index)
{
    const struct svg_element *element = &binder->svg->elements[index];
    for (int i = element->name_count - 1; i >= 0; i--) {
        const char *remedy =
            element->names[i].is_made_up ? NULL : near_miss(element->names[i].text);
        if (remedy) {
            add_flaw(binder,
                     (struct flaw){NOTE, "panel-name",
                                   "is not a segment's name, so it is drawn as fixed artwork",
                                   remedy},
                     index, element->names[i].text);
            return;
        }
    }
}

static void find_hiding_group(struct binder *binder, int index)
{
    for (int i = binder->nodes[index].parent; i > 0; i = binder->nodes[i].parent) {
        const char *display = node_value(&binder->nodes[i], "display");
        if (names_segment(binder->meanings[i]))
            return;
        if ((display && after_prefix(display, "none")) ||
            svg_length(node_value(&binder->nodes[i], "opacity"), 1, 1) <= 0) {
            add_flaw(binder,
                     (struct flaw){WARNING, "panel-hidden", "is in a hidden layer, and never shows",
                                   "show that layer, or delete it"},
                     index, shown_name(binder, index));
            return;
        }
    }
}

static void find_outer_segment(struct binder *binder, int index)
{
    struct binding own = binder->meanings[index].binding;
    for (int i = binder->nodes[index].parent; is_bound(own) && i > 0; i = binder->nodes[i].parent) {
        struct binding outer = binder->meanings[i].binding;
        if (is_bound(outer) && memcmp(&outer, &own, sizeof own) != 0) {
            add_flaw(binder,
                     (struct flaw){NOTE, "panel-name",
                                   "also lights with the bound group that it is in",
                                   "take it out of that group, unless that is meant"},
                     index, shown_name(binder, index));
            return;
        }
    }
}

/* Spare copies are often kept beside the page, so this is only a note. */
static void find_segments_off_page(struct binder *binder)
{
    struct point page = svg_size(binder->svg);
    struct drawing drawing = drawing_read(binder->svg->text);
    for (int i = 1; i < binder->svg->count; i++) {
        int figure = names_segment(binder->meanings[i])
                         ? drawing_find(&drawing, binder->nodes[i].offset)
                         : -1;
        if (figure < 0)
            continue;
        struct box box = drawing.figures[figure].box;
        if (page.x > 0 &&
            (box.x > page.x || box.y > page.y || box.x + box.width < 0 || box.y + box.height < 0))
            add_flaw(binder,
                     (struct flaw){NOTE, "panel-hidden", "lies off the page, and never shows",
                                   "move it, or fit the page to the drawing"},
                     i, shown_name(binder, i));
    }
    drawing_free(&drawing);
}

static void bind_all(struct binder *binder)
{
    for (int i = binder->svg->count - 1; i > 0; i--) {
        bind_by_names(binder, i);
        if (!names_segment(binder->meanings[i]) && !binder->meanings[i].is_unbound)
            bind_by_pins(binder, i);
        binder->holds_segments[binder->nodes[i].parent] |=
            binder->holds_segments[i] || names_segment(binder->meanings[i]);
    }
    for (int i = 1; i < binder->svg->count; i++) {
        find_outer_segment(binder, i);
        if (!binder->svg->elements[i].is_in_place || is_in_segment(binder, i))
            continue;
        if (!has_meaning(binder->meanings[i]))
            bind_clone(binder, i);
        if (names_segment(binder->meanings[i]))
            find_hiding_group(binder, i);
        else if (!has_meaning(binder->meanings[i]) && !binder->holds_segments[i])
            find_near_miss(binder, i);
    }
}

struct meaning *svg_meanings(const struct svg *svg, struct remarks *remarks, struct error *error)
{
    struct binder binder = {svg, svg->document.nodes,
                            allocate((size_t)svg->count, sizeof *binder.meanings),
                            allocate((size_t)svg->count, sizeof *binder.holds_segments)};
    choose_first_pin(&binder, remarks, error);
    bind_all(&binder);
    find_segments_off_page(&binder);
    for (const struct flaw *flaw = binder.flaws; flaw < binder.flaws + binder.flaw_count; flaw++)
        add_remark(remarks, flaw->severity, flaw->code, "%.40s: %s%s %s; %s", base_name(svg->path),
                   flaw->elements.count > 1 ? "each of " : "", examples_line(&flaw->elements).text,
                   flaw->problem, flaw->remedy);
    free(binder.holds_segments);
    return binder.meanings;
}
