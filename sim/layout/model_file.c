#include "sim/layout/model_file.h"

#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

const char *mode_name(enum mode mode)
{
    static const char *const names[] = {"any", "normal", "simple"};
    return names[mode];
}

const struct part *choose_part(const char *name, struct error *error)
{
    const struct part *part = part_find(name);
    struct nearest nearest = {0};
    for (int i = 0; !part && part_at(i); i++) {
        nearest_offer(&nearest, name, part_at(i)->name);
        nearest_offer_all(&nearest, name, part_at(i)->aliases ? part_at(i)->aliases : "");
    }
    if (!part)
        error_set(error, "there is no chip '%.60s'%s (`ccbsim chips` lists them)", name,
                  nearest_hint(&nearest, "choose another").text);
    return part;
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
        return json_fail(top, "\"address\" must be a byte, such as \"40H\" or \"0x40\"");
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
        return json_fail(json, "%s; compare with `ccbsim chips %s --json`", problem,
                         model->part->name);
    const struct transfer *added = &model->layout.transfers[model->layout.transfer_count - 1];
    if (added->has_control && spec.mode == MODE_ANY && model->part->transfers[0].mode != MODE_ANY)
        return json_fail(json, "control data for the %s needs a \"mode\": \"normal\" or \"simple\"",
                         model->part->name);
    return !failed(json->error);
}

static bool load_layout(struct model *model, const struct part *part, const struct json *top)
{
    if (!json_check_version(top, LAYOUT_FORMAT) ||
        !json_has_only(top, "format chip address transfers"))
        return false;
    const char *name = json_string(top, "chip", NULL);
    const struct part *named = name ? part_find(name) : part;
    if (!named)
        return json_fail(top, "it needs a \"chip\" that `ccbsim chips` lists");
    if (part && named != part)
        return json_fail(top, "it is for the %s, not the %s; use the one or the other", named->name,
                         part->name);
    model_build(model, named);

    const cJSON *transfers = json_get(top, "transfers");
    if (transfers && (!cJSON_IsArray(transfers) || !transfers->child))
        return json_fail(top, "\"transfers\" must be a list of one or more transfers");
    if (transfers)
        model->layout = (struct layout){.address = named->address};
    int index = 0;
    for (const cJSON *item = transfers ? transfers->child : NULL; item; item = item->next) {
        struct json transfer = json_child(top, item, words_of("transfers[%d]", index++));
        if (!load_transfer(model, &transfer))
            return false;
    }
    return load_address(&model->layout, top);
}

bool model_load(struct model *model, const struct part *part, const char *layout_path,
                struct error *error)
{
    if (!layout_path)
        return model_build(model, part);
    cJSON *root = json_load(layout_path, error);
    bool good = root && load_layout(model, part, &(struct json){root, layout_path, {""}, error});
    cJSON_Delete(root);
    return good;
}

cJSON *layout_to_json(const struct part *part)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", LAYOUT_FORMAT);
    if (part->layout_is_provisional)
        cJSON_AddStringToObject(root, "comment", "Provisional: the bit positions are guesses.");
    cJSON_AddStringToObject(root, "chip", part->name);
    cJSON_AddStringToObject(root, "address", words_of("%02XH", part->address).text);
    cJSON *transfers = cJSON_AddArrayToObject(root, "transfers");
    for (const struct transfer_spec *spec = part->transfers; spec->bits; spec++) {
        cJSON *transfer = cJSON_CreateObject();
        cJSON_AddItemToArray(transfers, transfer);
        if (spec->duty != ANY_DUTY)
            cJSON_AddNumberToObject(transfer, "duty", spec->duty);
        if (spec->mode != MODE_ANY)
            cJSON_AddStringToObject(transfer, "mode", mode_name(spec->mode));
        cJSON_AddStringToObject(transfer, "bits", spec->bits);
    }
    return root;
}
