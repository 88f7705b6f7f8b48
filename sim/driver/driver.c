/* Choosing a driver's settings, and gathering its tables and what they rest on. */
#include "sim/driver/driver.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/chip/chip.h"
#include "sim/design/settings.h"
#include "sim/driver/constants.h"
#include "sim/driver/controls.h"
#include "sim/driver/names.h"
#include "sim/driver/rows.h"

#include <stdlib.h>
#include <string.h>

enum { COMMENT_WIDTH = 96 };

static bool apply_settings(struct encoder *encoder, const char *settings, struct error *error)
{
    char *list = copy_text(settings ? settings : "");
    char *rest = list;
    for (char *item = NULL; !failed(error) && (item = next_item(&rest, ", "));) {
        struct line problem = {0};
        char *equals = strchr(item, '=');
        if (equals)
            *equals = '\0';
        if (!equals)
            error_set(error, "--set: '%.60s' has no value; write it as in bias=1/2", item);
        else if (!encoder_set(encoder, item, equals + 1, &problem))
            error_set(error, "--set: %s", problem.text);
    }
    free(list);
    struct settings chosen = encoder_settings(encoder);
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        if (chosen.of[setting] == RESERVED)
            return fail(error, "--set gives a code that the %s lacks; `ccbsim chips %s` lists them",
                        encoder->model->part->name, encoder->model->part->name);
    if (chosen.of[SET_BLANK] == 1 || chosen.of[SET_POWER_SAVE] == 1)
        return fail(error, "--set switches the glass off; call blank() or sleep() for that");
    return !failed(error);
}

static bool check_binding(const struct image *image, const struct panel *panel,
                          struct binding binding, struct error *error)
{
    return !is_bound(binding) || segment_place(image, binding_d(image, binding)) != NO_PLACE ||
           fail_at(error, panel->path, 0,
                   "%s is no segment of the %s with these settings; bind it elsewhere, or change "
                   "--chip or --set",
                   binding_words(binding).text, image->encoder->model->part->name);
}

static bool check_bindings(const struct image *image, const struct panel *panel,
                           struct error *error)
{
    for (int i = 0; i < panel->shape_count; i++)
        check_binding(image, panel, panel->shapes[i].binding, error);
    for (int i = 0; i < panel->character_count; i++)
        for (int k = 0; k < panel->characters[i].binding_count; k++)
            check_binding(image, panel, panel->characters[i].bindings[k], error);
    if (!*blank_text(image->blanks, "runs"))
        return fail(error, "these settings leave no segments; change --set");
    return !failed(error);
}

static int microseconds(picoseconds time)
{
    return (int)MAX((time + MICROSECOND - 1) / MICROSECOND, 1);
}

static void add_part(struct blanks *blanks, const struct model *model)
{
    const struct part *part = model->part;
    FILL(blanks, "part", "%s", part->is_draft ? "drafted part" : in_capitals(part->name).text);
    FILL(blanks, "address", "0x%02X", model->layout.address);
    FILL(blanks, "edge_us", "%d", microseconds(part->bus_limit));
    FILL(blanks, "inh_us", "%d", microseconds(INH_LIMIT));
    if (part->needs_every_block)
        FILL(blanks, "needs_every_block", "yes");
    if (part->key_address) {
        FILL(blanks, "key_address", "0x%02X", part->key_address);
        FILL(blanks, "key_count", "%d", KEY_COUNT);
        FILL(blanks, "do_us", "%d", microseconds(DATA_OUT_DELAY));
    }
}

static void find_caveats(struct driver *driver, const struct advice *advice)
{
    const struct panel *panel = advice->scene->panel;
    int unsure = 0;
    for (int i = 0; i < panel->shape_count; i++)
        unsure += panel->shapes[i].candidate_count > 0;
    if (!panel->make.duty || !panel->make.bias || panel->make.volts <= 0)
        line_add(&driver->caveats[driver->caveat_count++],
                 "the panel does not give the glass's duty, bias and volts, so those settings are "
                 "a guess; give them under \"glass\", or use --set");
    if (!works(&advice->best) || advice->changes_parts)
        line_add(&driver->caveats[driver->caveat_count++],
                 "no setting suits this glass on this board; `ccbsim check` says why");
    if (unsure)
        line_add(&driver->caveats[driver->caveat_count++],
                 "the bit of %d shape%s is unsure, and no row drives such a shape", unsure,
                 plural(unsure));
    if (panel->row_count == 0)
        line_add(&driver->caveats[driver->caveat_count++],
                 "the panel has no rows, so the driver can set segments but cannot print; `ccbsim "
                 "panel` finds rows in artwork");
}

/* A paragraph of the header's opening comment. */
static void add_basis(struct blanks *blanks, const char *label, const char *text)
{
    struct line whole = {0};
    line_add(&whole, "%s: %s.", label, text);
    whole = comment_text(whole.text);
    for (const char *at = whole.text; *at; at += *at == ' ') {
        int length = (int)MIN(strlen(at), COMMENT_WIDTH);
        while (length > COMMENT_WIDTH / 2 && at[length] && at[length] != ' ')
            length--;
        FILL(blanks, "basis", " * %s%.*s\n", at == whole.text ? "" : "  ", length, at);
        at += length;
    }
}

static void state_basis(struct driver *driver, const struct board *board)
{
    const struct part *part = board->chip.model.part;
    const struct diagnostics *diagnostics = &board->chip.diagnostics;
    if (driver->settings.length > 0)
        add_basis(&driver->blanks, "Settings", driver->settings.text);
    if (!part->is_draft) {
        add_basis(&driver->blanks, "Evidence for the transfers", part->evidence.transfers);
        add_basis(&driver->blanks, "Evidence for the control bits", part->evidence.control);
    }
    for (int i = 0; i < diagnostics->count; i++)
        add_basis(&driver->blanks, "Beware", diagnostics->list[i].message);
    for (int i = 0; i < driver->caveat_count; i++)
        add_basis(&driver->blanks, "Beware", driver->caveats[i].text);
}

static void name_files(struct driver *driver, const struct board *board, const char *name)
{
    struct words small = in_small_letters(name);
    const struct driver_file files[DRIVER_FILE_COUNT] = {
        {words_of("%s.h", name), TEMPLATE_CLASS_H},
        {words_of("%s.cpp", name), TEMPLATE_CLASS_CPP},
        {words_of("%s_driver.h", small.text), TEMPLATE_DRIVER_H},
        {words_of("%s_driver.c", small.text), TEMPLATE_DRIVER_C},
        {words_of("%s_tables.h", small.text), TEMPLATE_TABLES_H},
        {words_of("library.properties"), TEMPLATE_LIBRARY_PROPERTIES},
        {words_of(DRIVER_EXAMPLE_FOLDER "/Demo.ino"), TEMPLATE_EXAMPLE_INO}};
    memcpy(driver->files, files, sizeof files);
    FILL(&driver->blanks, "Name", "%s", name);
    FILL(&driver->blanks, "name", "%s", small.text);
    FILL(&driver->blanks, "NAME", "%s", in_capitals(name).text);
    FILL(&driver->blanks, "panel", "%s", comment_text(base_name(board->panel->path)).text);
    FILL(&driver->blanks, "inh_pin", "%s",
         part_has_inh(board->chip.model.part) ? "5" : words_of("%s::NO_PIN", name).text);
}

static bool make_tables(struct driver *driver, const struct advice *advice, const char *name,
                        struct error *error)
{
    const struct panel *panel = advice->scene->panel;
    struct image image;
    image_lay_out(&image, &advice->encoder, &driver->blanks);
    if (!check_bindings(&image, panel, error))
        return false;
    add_part(&driver->blanks, advice->encoder.model);
    add_rows(&image, panel);
    add_controls(&image, &advice->steps);
    add_constants(&image, panel, name);
    return true;
}

bool driver_make(struct driver *driver, struct board *board, const char *name, const char *settings)
{
    struct advice advice = {0};
    struct line script = {0};
    bool is_advised = check_library_name(name, board->error) && advise(&advice, board);
    for (int line = 1; is_advised && line <= KEY_LINES; line++)
        encoder_choose(&advice.encoder, KEY_LINE(line), 1);
    if (is_advised && apply_settings(&advice.encoder, settings, board->error) &&
        make_tables(driver, &advice, name, board->error)) {
        describe_choices(&script, &driver->settings, &advice.encoder);
        find_caveats(driver, &advice);
        state_basis(driver, board);
        name_files(driver, board, name);
    }
    advice_free(&advice);
    return !failed(board->error);
}

void driver_free(struct driver *driver)
{
    blanks_free(&driver->blanks);
}
