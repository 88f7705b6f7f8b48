/* Each name that gives a shape's segment is changed, so that none misleads. Else it gets a title.
 */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/edit/bind_in.h"
#include "sim/panel/markup.h"
#include "sim/panel/names.h"

#include <stdlib.h>
#include <string.h>

struct renamer {
    const struct svg *svg;
    struct revision revision;
    char *new_ids; /* each between quotes */
};

/* One element, and how far its new names settle its binding. */
struct renaming {
    int index;
    struct words segment; /* "D9", or UNBOUND_NAME */
    bool unbinds;
    bool is_settled;    /* a name that nothing overrides says so */
    bool has_old_claim; /* something that cannot be changed may still bind it */
    bool keeps_id;      /* which only a plain name overrides */
};

/* Whether a clone or a style refers to it. */
static bool is_referred_to(const char *text, const char *id)
{
    for (const char *at = text; (at = strchr(at, '#'));) {
        if (strncmp(++at, id, strlen(id)) != 0)
            continue;
        char next = at[strlen(id)];
        if (!is_letter(next) && !is_digit(next) && next != '-' && next != '_')
            return true;
    }
    return false;
}

static bool is_taken(const struct renamer *renamer, const char *id, int index)
{
    int owner = document_find(&renamer->svg->document, id);
    char *quoted = new_text("\"%s\"", id);
    bool is_new = renamer->new_ids && strstr(renamer->new_ids, quoted);
    free(quoted);
    return is_new || (owner >= 0 && owner != index);
}

/* False if it must stay. */
static bool set_id(struct renamer *renamer, int index, const char *stem)
{
    const struct svg *svg = renamer->svg;
    if (is_referred_to(svg->text, node_value(&svg->document.nodes[index], "id")))
        return false;
    char *id = copy_text(stem);
    for (int copy = 2; is_taken(renamer, id, index); copy++) {
        free(id);
        id = new_text("%s-%d", stem, copy);
    }
    append_text(&renamer->new_ids, "\"%s\"", id);
    set_attribute(&renamer->revision, svg->elements[index].tag, "id", id);
    free(id);
    return true;
}

static void set_title(struct renamer *renamer, int title, const char *text)
{
    const struct svg_element *element = &renamer->svg->elements[title];
    char *escaped = escape_markup(text, '\0');
    revision_replace(&renamer->revision, (struct passage){element->tag.end, element->end_tag.start},
                     escaped);
    free(escaped);
}

static void remove_title(struct renamer *renamer, int title)
{
    const struct svg_element *element = &renamer->svg->elements[title];
    const struct svg_element *owner =
        &renamer->svg->elements[renamer->svg->document.nodes[title].parent];
    if (owner->tag.end == element->tag.start && element->end_tag.end == owner->end_tag.start)
        revision_replace(&renamer->revision,
                         (struct passage){owner->tag.end - 1, owner->end_tag.end}, "/>");
    else
        revision_replace(&renamer->revision,
                         (struct passage){element->tag.start, element->end_tag.end}, "");
}

static void add_title(struct renamer *renamer, struct passage tag, const char *segment)
{
    const char *text = renamer->svg->text;
    char *name = text_in(text, tag_name(text, tag));
    int prefix = strchr(name, ':') ? (int)strcspn(name, ":") + 1 : 0;
    char *title = new_text("<%.*stitle>%s</%.*stitle>", prefix, name, segment, prefix, name);
    char *with_end = new_text(">%s</%s>", title, name);
    if (text[tag.end - 2] == '/')
        revision_replace(&renamer->revision, (struct passage){tag.end - 2, tag.end}, with_end);
    else
        revision_replace(&renamer->revision, (struct passage){tag.end, tag.end}, title);
    free(with_end);
    free(title);
    free(name);
}

/* "D17-left" keeps its ending. */
static void rename_one(struct renamer *renamer, struct renaming *renaming,
                       const struct svg_name *name, struct meaning meaning)
{
    const char *rest = meaning.rest && !meaning.has_more ? meaning.rest : "";
    char *text = new_text("%s%s", renaming->segment.text, rest);
    bool overrides = !renaming->keeps_id || renaming->unbinds || meaning_of(text).is_plain;
    if (name->source == BY_ID) {
        bool is_set =
            set_id(renamer, renaming->index, name->is_made_up ? renaming->segment.text : text);
        bool is_affinitys =
            node_value(&renamer->svg->document.nodes[renaming->index], name_attribute(BY_SERIF_ID));
        renaming->has_old_claim |= !is_set;
        renaming->keeps_id = !is_set;
        renaming->is_settled = is_set && (renaming->is_settled || !is_affinitys);
    } else if (name->source != BY_TITLE) {
        set_attribute(&renamer->revision, renamer->svg->elements[renaming->index].tag,
                      name_attribute(name->source), text);
        renaming->is_settled |= overrides;
    } else if (renaming->unbinds && !*rest && !renaming->has_old_claim) {
        remove_title(renamer, name->title);
    } else {
        set_title(renamer, name->title, text);
        renaming->is_settled |= overrides;
    }
    free(text);
}

static void bind_element(struct renamer *renamer, struct rebinding rebinding)
{
    const struct svg_element *element = &renamer->svg->elements[rebinding.target];
    const struct node *node = &renamer->svg->document.nodes[rebinding.target];
    bool unbinds = !is_bound(rebinding.binding);
    struct renaming renaming = {
        rebinding.target, unbinds ? words_of(UNBOUND_NAME) : binding_words(rebinding.binding),
        unbinds, .has_old_claim = node_value(node, "data-seg") || same_name(node->name, "use")};
    for (int i = 0; i < element->name_count; i++) {
        struct meaning meaning = meaning_of(element->names[i].text);
        bool is_idle = element->names[i].is_made_up && !renaming.is_settled;
        if (!is_idle && (names_segment(meaning) || meaning.is_unbound))
            rename_one(renamer, &renaming, &element->names[i], meaning);
    }
    if (!renaming.is_settled && (!unbinds || renaming.has_old_claim))
        add_title(renamer, element->tag, renaming.segment.text);
}

char *bind_in_svg(const struct svg *svg, const struct rebinding *list, int count)
{
    struct renamer renamer = {svg, {svg->text}};
    for (int i = 0; i < count; i++)
        bind_element(&renamer, list[i]);
    free(renamer.new_ids);
    return revision_finish(&renamer.revision);
}
