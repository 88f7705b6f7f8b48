/* The results of `ccbsim check`, as JSON. */
#include "frontends/cli/check.h"
#include "sim/chip/describe.h"
#include "sim/design/settings.h"

static void add_range(cJSON *json, const char *key, struct range range)
{
    cJSON *object = cJSON_AddObjectToObject(json, key);
    add_rounded(object, "min", range.min, 2);
    add_rounded(object, "typical", range.typical, 2);
    add_rounded(object, "max", range.max, 2);
}

static cJSON *rating_json(const struct rating *rating)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "bias", setting_value(SET_BIAS, rating->bias).text);
    cJSON_AddStringToObject(json, "frame", setting_value(SET_FRAME, rating->frame).text);
    cJSON_AddStringToObject(json, "contrast", setting_value(SET_CONTRAST, rating->contrast).text);
    add_range(json, "frame_rate", rating->frame_hz);
    add_figures(json, &rating->worst.figures);
    add_rounded(json, "on_darkness", rating->on_darkness, 3);
    add_rounded(json, "off_darkness", rating->off_darkness, 3);
    cJSON *flaws = cJSON_AddArrayToObject(json, "flaws");
    for (enum flaw flaw = FLAW_COUNT; flaw-- > 0;)
        if (rating->flaws >> flaw & 1)
            cJSON_AddItemToArray(flaws, cJSON_CreateString(flaw_code(flaw)));
    return json;
}

static cJSON *recommended_json(const struct advice *advice)
{
    const struct parameters *parts = &advice->parameters;
    struct line script = {0};
    struct line bits = {0};
    describe_choices(&script, &bits, &advice->encoder);
    cJSON *json = rating_json(&advice->best);
    cJSON_AddStringToObject(json, "script", script.text);
    cJSON_AddStringToObject(json, "bits", bits.text);
    cJSON_AddBoolToObject(json, "changes_parts", advice->changes_parts);
    for (enum parameter which = PARAM_BIAS_RESISTORS; which <= PARAM_BIAS_CAPACITORS; which++)
        add_rounded(json, parameter_key(which), parts->has[which] ? parts->of[which] : (double)NAN,
                    which == PARAM_BIAS_RESISTORS ? 1 : 12);
    return json;
}

static cJSON *pin_json(const struct pin_row *row, int duty)
{
    cJSON *json = cJSON_CreateObject();
    add_rounded(json, "pin", row->number ? row->number : (double)NAN, 0);
    cJSON_AddStringToObject(json, "name", row->name);
    cJSON_AddStringToObject(json, "use", row->use);
    cJSON *segments = cJSON_AddArrayToObject(json, "segments");
    for (int i = 0; i < duty; i++)
        cJSON_AddItemToArray(segments,
                             row->d[i] ? cJSON_CreateNumber(row->d[i]) : cJSON_CreateNull());
    cJSON_AddStringToObject(json, "labels", row->labels.text);
    return json;
}

cJSON *check_json(const struct panel_check *check)
{
    const struct advice *advice = &check->advice;
    const struct board_plan *plan = &check->plan;
    cJSON *json = new_json();
    cJSON_AddStringToObject(json, "chip", advice->scene->model->part->name);
    cJSON_AddStringToObject(json, "duty", setting_value(SET_DUTY, plan->duty).text);
    add_range(json, "fosc", advice->clock_hz);
    cJSON_AddStringToObject(json, "basis", basis_of(advice, &advice->scene->load.parameters).text);
    cJSON_AddBoolToObject(json, "works", glass_works(check));
    cJSON_AddItemToObject(json, "recommended", recommended_json(advice));
    cJSON *list = cJSON_AddArrayToObject(json, "settings");
    for (int i = 0; i < advice->ratings.count; i++)
        cJSON_AddItemToArray(list, rating_json(&advice->ratings.list[i]));
    list = cJSON_AddArrayToObject(json, "board");
    for (int i = 0; i < plan->need_count; i++)
        cJSON_AddItemToArray(list, cJSON_CreateString(plan->needs[i].text));
    list = cJSON_AddArrayToObject(json, "pins");
    for (int i = 0; i < plan->row_count; i++)
        cJSON_AddItemToArray(list, pin_json(&plan->rows[i], plan->duty));
    cJSON_AddItemToObject(json, "diagnostics", diagnostics_json(&check->board.chip.diagnostics));
    return json;
}
