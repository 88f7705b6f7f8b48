/* Reading and writing layout files. */
#include "sim/layout/model_file.h"

#include "models/draft.h"
#include "sim/base/strings.h"
#include "sim/chip/describe.h"

#include <stdlib.h>
#include <string.h>

static int compare_characters(const void *a, const void *b)
{
    return *(const char *)a - *(const char *)b;
}

/* The digits of a part number, in order of size. */
static struct words sorted_digits(const char *name)
{
    struct words digits = {""};
    name += strcspn(name, "0123456789");
    for (size_t i = 0; is_digit(name[i]) && i + 1 < sizeof digits.text; i++)
        digits.text[i] = name[i];
    qsort(digits.text, strlen(digits.text), 1, compare_characters);
    return digits;
}

/* A number that is one digit off is another part, whose traffic this one would misread. */
static bool is_slip_for(const char *typed, const char *known)
{
    const char *number = typed + strcspn(typed, "0123456789");
    const char *known_number = known + strcspn(known, "0123456789");
    if (after_prefix(number, known_number) && !is_digit(number[strlen(known_number)]))
        return true;
    bool is_of_family =
        after_prefix(number, "758") || after_prefix(number, "757") || after_prefix(number, "65");
    return !is_of_family && strcmp(sorted_digits(typed).text, sorted_digits(known).text) == 0;
}

static bool is_one_digit_off(const char *typed, const char *known)
{
    struct nearest nearest = {0};
    nearest_offer(&nearest, typed, known);
    return nearest.word[0] && nearest.distance <= 1;
}

const struct part *choose_part(const char *name, struct error *error)
{
    const struct part *part = same_name(name, draft_part.name) ? &draft_part : part_find(name);
    if (part)
        return part;
    struct nearest nearest = {0};
    struct line similar = {0};
    for (int i = 0; (part = part_at(i)); i++) {
        if (is_one_digit_off(name, part->name))
            line_item(&similar, "%s", part->name);
        struct words names = words_of("%s %s", part->name, part->aliases ? part->aliases : "");
        for (struct notation each = notation_start(names.text); notation_next(&each);)
            if (is_slip_for(name, each.name))
                nearest_offer(&nearest, name, each.name);
    }
    struct line remedy = {0};
    if (nearest.word[0])
        line_add(&remedy, "did you mean '%s'?", nearest.word);
    else if (similar.length > 0)
        line_add(&remedy, "check the number (near it: %s). ", similar.text);
    if (!nearest.word[0])
        line_add(&remedy, "`ccbsim chips --from CAPTURE --json` drafts a --layout for any other");
    error_set(error, "there is no chip '%.60s' among those that `ccbsim chips` lists; %s", name,
              remedy.text);
    return NULL;
}

static bool load_address(struct layout *layout, const struct json *top)
{
    const cJSON *item = json_get(top, "address");
    if (!item || cJSON_IsNumber(item)) {
        layout->address = (uint8_t)json_integer(top, "address", layout->address, 0, UINT8_MAX);
        return !failed(top->error);
    }
    const char *text = json_string(top, "address", "");
    char *rest = NULL;
    long address = strtol(text, &rest, 16);
    bool is_marked = same_name(rest, "H") || (!*rest && after_prefix(text, "0x"));
    if (rest == text || !is_marked || address < 0 || address > UINT8_MAX)
        return json_fail(top, "\"address\" must be a byte; write it like \"40H\" or \"0x40\"");
    layout->address = (uint8_t)address;
    return true;
}

static bool load_transfer(struct model *model, const struct json *json)
{
    if (!json_has_only(json, "duty mode bits"))
        return false;
    struct transfer_spec spec = {json_integer(json, "duty", ANY_DUTY, 1, MAX_DUTY),
                                 json_string(json, "bits", ""), MODE_ANY};
    const char *mode = json_string(json, "mode", mode_name(MODE_ANY));
    while (spec.mode < MODE_SIMPLE && !same_name(mode, mode_name(spec.mode)))
        spec.mode++;
    if (!same_name(mode, mode_name(spec.mode)))
        return json_fail(json, "\"mode\" must be \"normal\" or \"simple\", or be left out");

    char problem[LAYOUT_PROBLEM_SIZE];
    if (!layout_add(&model->layout, &spec, &model->pinout, &model->control, problem))
        return model->part->is_draft
                   ? json_fail(json, "%s; `ccbsim chips draft` has the rules", problem)
                   : json_fail(json, "%s; compare with `ccbsim chips %s --json`", problem,
                               model->part->name);
    if (model->part->is_draft)
        return !failed(json->error);
    const struct transfer *added = &model->layout.transfers[model->layout.transfer_count - 1];
    if (added->has_control && spec.mode == MODE_ANY && model->part->transfers[0].mode != MODE_ANY)
        return json_fail(json,
                         "control data for the %s needs a \"mode\"; give \"normal\" or \"simple\"",
                         model->part->name);
    return !failed(json->error);
}

static bool load_transfers(struct model *model, const struct json *top, const cJSON *transfers)
{
    if (!cJSON_IsArray(transfers) || !transfers->child)
        return json_fail(top, "\"transfers\" must be a list of one or more transfers");
    model->layout = (struct layout){.address = model->part->address};
    int index = 0;
    for (const cJSON *item = transfers->child; item; item = item->next) {
        struct json transfer = json_child(top, item, words_of("transfers[%d]", index++));
        if (!load_transfer(model, &transfer))
            return false;
    }
    return true;
}

/* As 4 or as "1/4"; zero if it is left out. */
static int load_fraction(const struct json *top, const char *key, int min, int max)
{
    const char *text = cJSON_GetStringValue(json_get(top, key));
    if (!text)
        return json_integer(top, key, 0, min, max);
    int number = name_number(text, "1/");
    if (number >= min && number <= max)
        return number;
    json_complain(top, "\"%s\" must be a number from %d to %d, such as 3 for 1/3", key, min, max);
    return 0;
}

static bool survey_draft(struct draft *draft, const struct json *top, const cJSON *transfers)
{
    draft->duty = load_fraction(top, "duty", 1, MAX_DUTY);
    draft->bias = load_fraction(top, "bias", 2, 4);
    int index = 0;
    for (const cJSON *item = transfers->child; item; item = item->next) {
        struct json transfer = json_child(top, item, words_of("transfers[%d]", index++));
        if (!json_has_only(&transfer, "duty bits"))
            return false;
        int duty = json_integer(&transfer, "duty", draft->duty, 1, MAX_DUTY);
        if (draft->duty && duty != draft->duty)
            return json_fail(&transfer, "a draft has one duty, and 1/%d was given before; keep one",
                             draft->duty);
        draft->duty = duty;
        draft_survey(draft, json_string(&transfer, "bits", ""));
    }
    if (draft->duty && draft->last_d > draft_capacity(draft->duty))
        return json_fail(top,
                         "D%d is past D%d, the limit in 1/%d duty; give the true duty, or write 0 "
                         "or x for the bits that are no segments and number the rest again",
                         draft->last_d, draft_capacity(draft->duty), draft->duty);
    return !failed(top->error);
}

static bool load_draft(struct model *model, const struct json *top)
{
    const cJSON *transfers = json_get(top, "transfers");
    if (!cJSON_IsArray(transfers) || !json_get(top, "address"))
        return json_fail(top, "it names no known part; it needs a \"chip\" that `ccbsim chips` "
                              "lists, or else both an \"address\" and a list of \"transfers\"");
    struct draft draft = {0};
    if (!survey_draft(&draft, top, transfers))
        return false;
    draft_begin(model, &draft);
    if (!load_transfers(model, top, transfers))
        return false;
    draft_finish(model);
    return true;
}

static bool load_part(struct model *model, const struct part *part, const struct json *top)
{
    if (cJSON_HasObjectItem(top->object, "duty") || cJSON_HasObjectItem(top->object, "bias"))
        return json_fail(top,
                         "with a \"duty\" or \"bias\" of its own it is a draft for a part with no "
                         "model, not for the %s; name no chip, or remove those keys",
                         part->name);
    model_build(model, part);
    const cJSON *transfers = json_get(top, "transfers");
    if (transfers && !load_transfers(model, top, transfers))
        return false;
    model->layout.is_provisional = json_flag(top, "provisional", model->layout.is_provisional);
    return true;
}

static bool load_layout(struct model *model, const struct part *part, const struct json *top)
{
    if (!json_check_version(top, LAYOUT_FORMAT) ||
        !json_has_only(top, "format chip address duty bias provisional transfers"))
        return false;
    const char *name = json_string(top, "chip", NULL);
    const struct part *named = name ? part_find(name) : part ? part : &draft_part;
    if (!named)
        return json_fail(top, "it names no known part; it needs a \"chip\" that `ccbsim chips` "
                              "lists, or none for a draft");
    if (part && named != part)
        return json_fail(top, "it is for the %s, not the %s; use the one or the other", named->name,
                         part->name);
    return (named->is_draft ? load_draft(model, top) : load_part(model, named, top)) &&
           load_address(&model->layout, top);
}

bool model_load(struct model *model, const struct part *part, const char *layout_path,
                struct error *error)
{
    if (!layout_path && part->is_draft)
        return fail(
            error,
            "a draft needs its layout file; `ccbsim chips --from CAPTURE --json` writes one");
    if (!layout_path)
        return model_build(model, part);
    cJSON *root = json_load(layout_path, error);
    bool good = root && load_layout(model, part, &(struct json){root, layout_path, {""}, error});
    cJSON_Delete(root);
    return good;
}

cJSON *layout_new_json(const struct part *part, uint8_t address, const char *comment)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", LAYOUT_FORMAT);
    if (comment)
        cJSON_AddStringToObject(root, "comment", comment);
    if (part)
        cJSON_AddStringToObject(root, "chip", part->name);
    cJSON_AddStringToObject(root, "address", words_of("%02XH", address).text);
    if (!part)
        cJSON_AddNullToObject(root, "duty");
    cJSON_AddArrayToObject(root, "transfers");
    return root;
}

cJSON *layout_add_json(cJSON *transfers, const struct transfer_spec *spec)
{
    cJSON *transfer = cJSON_CreateObject();
    cJSON_AddItemToArray(transfers, transfer);
    if (spec->duty != ANY_DUTY)
        cJSON_AddNumberToObject(transfer, "duty", spec->duty);
    if (spec->mode != MODE_ANY)
        cJSON_AddStringToObject(transfer, "mode", mode_name(spec->mode));
    cJSON_AddStringToObject(transfer, "bits", spec->bits);
    return transfer;
}

cJSON *layout_to_json(const struct part *part)
{
    cJSON *root = layout_new_json(
        part, part->address,
        part->layout_is_provisional ? "Provisional: the bit positions are guesses." : NULL);
    for (const struct transfer_spec *spec = part->transfers; spec->bits; spec++)
        layout_add_json(cJSON_GetObjectItem(root, "transfers"), spec);
    return root;
}
