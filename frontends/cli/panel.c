/* ccbsim panel: binds artwork, finds its characters and rows, and stores them in it. */
#include "frontends/cli/panel.h"
#include "sim/base/memory.h"
#include "sim/edit/table.h"
#include "sim/finder/store.h"
#include "sim/host/output.h"
#include "sim/layout/model_file.h"
#include "sim/panel/check.h"
#include "sim/panel/markup.h"
#include "sim/panel/svg.h"
#include "sim/text/text.h"

#include <stdlib.h>
#include <string.h>

static bool replace_text(char **text, char *with)
{
    if (with) {
        free(*text);
        *text = with;
    }
    return with;
}

bool find_panel_rows(struct found_panel *found, char *svg, const char *path, struct error *error)
{
    *found = (struct found_panel){svg, panel_from_texts(path, NULL, svg, error)};
    if (!found->panel)
        return false;
    found->svg = rows_find_again(svg, found->panel, &found->inventory);
    free(svg);
    /* What is told of the panel is what a later run will tell. Its shapes are the same. */
    panel_free(found->panel);
    found->panel = panel_from_texts(path, NULL, found->svg, error);
    return found->panel;
}

void found_panel_free(struct found_panel *found)
{
    free(found->svg);
    panel_free(found->panel);
    inventory_free(&found->inventory);
}

static bool check_options(const struct options *options, struct error *error)
{
    if (has_suffix(options->files[0], ".json"))
        return fail_at(error, options->files[0], 0,
                       "a JSON panel lists its own rows; give `panel` artwork, as SVG");
    if (options->output && strcmp(options->output, "-") == 0)
        return fail(error, "panel prints a report, so it needs a file; give -o PANEL.svg");
    if (options->output && has_suffix(options->output, ".svgz"))
        return fail_at(error, options->output, 0, "this is written as plain .svg; name it so");
    return true;
}

/* What is written is UTF-8, whatever was read, and it names the part if one was given. */
static bool revise_head(char **text, const char *path, const struct part *part, struct error *error)
{
    struct svg svg;
    struct revision revision = {*text};
    if (svg_read(&svg, *text, path, error)) {
        const char *given = node_value(svg.document.nodes, SVG_SETTINGS);
        cJSON *settings = part ? cJSON_Parse(given ? given : "{\"format\": 1}") : NULL;
        if (part && cJSON_IsObject(settings)) {
            cJSON_DeleteItemFromObject(settings, "chip");
            cJSON_AddStringToObject(settings, "chip", part->name);
            char *json = or_exit(cJSON_PrintUnformatted(settings));
            set_attribute(&revision, svg.elements[0].tag, SVG_SETTINGS, json);
            free(json);
        }
        cJSON_Delete(settings);
        if (after_prefix(*text, "<?xml ")) {
            struct passage encoding =
                attribute_in(*text, (struct passage){0, strcspn(*text, ">") + 1}, "encoding");
            if (encoding.end && !after_prefix(*text + encoding.start, "UTF-8"))
                revision_replace(&revision, encoding, "UTF-8");
        }
    }
    svg_free(&svg);
    replace_text(text, revision_finish(&revision));
    return !failed(error);
}

static bool apply_table(char **svg, const struct options *options, struct error *error)
{
    struct remarks told = {0};
    struct input table = input_open(options->table, error);
    if (!failed(error) && refuse_overlap(&options->output, 1, &options->table, 1, error))
        replace_text(svg, bind_by_table(*svg, options->files[0], &table, &told));
    print_remarks(stderr, &told);
    remarks_free(&told);
    input_close(&table);
    return !failed(error);
}

static bool rename_rows(struct found_panel *found, const char *list, const char *path,
                        struct error *error)
{
    char *copy = copy_text(list);
    char *rest = copy;
    for (char *to = NULL; !failed(error) && (to = next_item(&rest, ","));) {
        char *sign = strchr(to, '=');
        if (!sign) {
            error_set(error, "--rename cannot be '%.40s'; it takes OLD=NEW, as in row1=station",
                      to);
            break;
        }
        *sign = '\0';
        replace_text(&found->svg, rows_rename(found->svg, trim(to), trim(sign + 1), error));
    }
    free(copy);
    char *renamed = copy_text(found->svg);
    found_panel_free(found);
    return find_panel_rows(found, renamed, path, error) && !failed(error);
}

static bool write_panel(const struct found_panel *found, const char *path, struct error *error)
{
    struct output output;
    if (output_open_as(&output, path, "svg", error))
        fputs(found->svg, output.file);
    return output_close(&output, error);
}

static bool is_bound_by_pins(const struct panel *panel)
{
    for (int i = 0; i < panel->shape_count; i++)
        if (panel->shapes[i].binding.segment)
            return true;
    return false;
}

static void print_as_json(const struct found_panel *found, struct error *error)
{
    const struct part *part = found->panel->part;
    struct model *model = NEW(struct model);
    if (!part || model_load(model, part, NULL, error)) {
        cJSON *report = new_json();
        if (part)
            cJSON_AddStringToObject(report, "chip", part->name);
        add_rows_json(report, found, part ? model : NULL);
        print_json(stdout, report);
    }
    free(model);
}

static void print_report(const struct found_panel *found, const char *output)
{
    const struct panel *panel = found->panel;
    int bound = 0;
    for (int i = 0; i < panel->shape_count; i++)
        bound += is_bound(panel->shapes[i].binding);
    if (panel->part)
        print_field(stdout, "chip", capitals(panel->part->name).text);
    print_field(stdout, "bound", words_of("%d shape%s", bound, plural(bound)).text);
    print_rows(stdout, found);
    print_field(stdout, "panel", output ? output : "not written; give -o PANEL.svg");
}

enum status run_panel(const struct options *options, struct error *error)
{
    const char *path = options->files[0];
    const struct part *part = options->run.chip ? choose_part(options->run.chip, error) : NULL;
    char *svg = !failed(error) && check_options(options, error)
                    ? text_load(path, MAX_SVG_SIZE, error)
                    : NULL;
    if (!svg || !revise_head(&svg, path, part, error) ||
        (options->table && !apply_table(&svg, options, error))) {
        free(svg);
        return TROUBLE;
    }
    struct found_panel found;
    if (find_panel_rows(&found, svg, path, error) &&
        (!options->rename || rename_rows(&found, options->rename, path, error)) &&
        (!options->output || write_panel(&found, options->output, error))) {
        if (options->json && !found.panel->part && is_bound_by_pins(found.panel))
            add_remark(&found.panel->remarks, WARNING, "panel-pin",
                       "shapes that are bound by their pins have no D numbers without --chip");
        if (options->json)
            print_as_json(&found, error);
        else
            print_report(&found, options->output);
        fflush(stdout);
        panel_check_part(found.panel);
        print_remarks(stderr, &found.panel->remarks);
    }
    found_panel_free(&found);
    return DONE;
}
