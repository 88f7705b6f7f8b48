/* What `map` found, as text and as JSON. */
#include "frontends/cli/map.h"
#include "sim/base/memory.h"

#include <stdlib.h>

static const struct {
    enum bit_state state;
    const char *label, *key, *meaning;
} STATES[] = {
    {MAPPED, "mapped", "mapped", ""},
    {UNSURE, "unsure", "unsure", ", whose shapes may be another bit's"},
    {SHAPELESS, "no shape", "no_shape", " that changed, with nothing seen to follow"},
    {ALWAYS_ON, "always on", "always_on", " that never changed"},
    {NEVER_ON, "never on", "never_on", " that never changed"},
};

static void print_bits(FILE *file, const char *label, const char *lead, const int *bits, int count)
{
    char *list = bit_list(bits, count);
    char *text = new_text("%s: %s", lead, list);
    print_field(file, label, text);
    free(text);
    free(list);
}

static void print_film(FILE *file, const struct mapping *mapping)
{
    struct line film = {0};
    struct line timing = {0};
    line_add(&film, "%d %s of %d by %d pixels", mapping->frames,
             mapping->duration > 0 ? "frames" : "pictures", mapping->film_width,
             mapping->film_height);
    if (mapping->duration > 0)
        line_add(&film, " in %s s", short_words(mapping->duration, 1).text);
    line_item(&film, "%s glass", mapping->is_negative ? "negative" : "positive");
    if (!mapping->is_squared)
        line_item(&film, "whose edges were not found, so the panel keeps any tilt");
    if (mapping->is_banded)
        line_add(&film, "; the bands of a flickering backlight were evened out");

    line_add(&timing, "it begins %s s into the traffic", fixed_words(mapping->start, 2).text);
    if (mapping->duration > 0)
        line_item(&timing, "which runs at %s%% of its speed%s",
                  fixed_words(100 * mapping->speed, 1).text,
                  mapping->speed < 0.6 ? " (slow motion)" : "");
    line_item(&timing, "and the bits explain %.0f%% of what changes", 100 * mapping->explained);
    if (mapping->unused > 0)
        line_add(&timing, "; left out, as past the traffic or unlike it: %d of %d pictures studied",
                 mapping->unused, mapping->shots);
    for (int i = 0; mapping->unused_names && i < mapping->unused; i++)
        line_item(&timing, "%s", mapping->unused_names[i]);
    print_field(file, "film", film.text);
    print_field(file, "timing", timing.text);
}

static void print_doubt(FILE *file, const struct mapping *mapping)
{
    struct line line = {0};
    for (int i = 0; i < mapping->doubt.count; i++) {
        const struct rival *rival = &mapping->doubt.rivals[i];
        line_add(&line, "%s %s s",
                 i ? " or" : "it fits about as well, with other bits, if it begins at",
                 fixed_words(rival->start, 2).text);
        if (fabs(rival->speed - mapping->speed) > 0.001)
            line_add(&line, " (at %s%% speed)", fixed_words(100 * rival->speed, 1).text);
        else if (rival->speed == 0 && fabs(rival->start - mapping->start) < 0.01)
            line_add(&line, " (with a photograph missed or repeated)");
    }
    line_add(&line, "; to tell which, %s",
             mapping->duration > 0 ? "light every segment for a moment before the rest, and after"
                                   : "photograph `ccbsim patterns`");
    if (mapping->doubt.count > 0)
        print_field(file, "doubt", line.text);
}

static void print_marks(FILE *file, const struct mapping *mapping)
{
    int bits[MAX_DISPLAY_BITS];
    struct line line = {0};
    line_add(&line, "%d shape%s that never changed", mapping->print_count,
             plural(mapping->print_count));
    if (bits_with_state(mapping, ALWAYS_ON, bits) > 0)
        line_item(&line, "which may include those of the bits that were always on");
    if (mapping->print_count > 0)
        print_field(file, "print", line.text);
}

static void print_groups(FILE *file, const struct mapping *mapping)
{
    int bits[MAX_DISPLAY_BITS];
    if (mapping->group_count > 0)
        fputs("\nThese bits always change together, so the film cannot tell them apart:\n", file);
    for (int group = 1; group <= mapping->group_count; group++) {
        int shapes = 0;
        for (int k = 0; k < mapping->piece_count; k++)
            shapes += piece_group(mapping, &mapping->pieces[k]) == group;
        print_bits(file, words_of("G%d", group).text,
                   words_of("%d shape%s", shapes, plural(shapes)).text, bits,
                   bits_of_group(mapping, group, bits));
    }
}

void print_mapping(FILE *file, const struct mapping *mapping)
{
    int bits[MAX_DISPLAY_BITS];
    print_film(file, mapping);
    print_doubt(file, mapping);
    fputc('\n', file);
    for (int i = 0; i < COUNT_OF(STATES); i++) {
        int count = bits_with_state(mapping, STATES[i].state, bits);
        if (count > 0)
            print_bits(file, STATES[i].label,
                       words_of("%d bit%s%s", count, plural(count), STATES[i].meaning).text, bits,
                       count);
    }
    print_marks(file, mapping);
    print_groups(file, mapping);
    if (bits_with_state(mapping, UNSURE, bits) > 0)
        fputs("\nTo settle an unsure shape, click it in `ccbsim view --panel PANEL`, or film "
              "`ccbsim patterns`.\n",
              file);
}

static cJSON *numbers_json(const int *bits, int count)
{
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < count; i++)
        cJSON_AddItemToArray(list, cJSON_CreateNumber(bits[i] + 1));
    return list;
}

static double rounded(double value, double per_unit)
{
    return round(value * per_unit) / per_unit;
}

static cJSON *point_json(struct point p)
{
    const double both[] = {rounded(p.x, 10), rounded(p.y, 10)};
    return cJSON_CreateDoubleArray(both, COUNT_OF(both));
}

static cJSON *add_timing(cJSON *object, const struct mapping *mapping, double start, double speed)
{
    cJSON_AddNumberToObject(object, "start", rounded(start, 1e3));
    if (mapping->duration > 0)
        cJSON_AddNumberToObject(object, "speed", rounded(speed, 1e4));
    return object;
}

static cJSON *film_json(const struct mapping *mapping)
{
    cJSON *film = cJSON_CreateObject();
    cJSON_AddNumberToObject(film, "frames", mapping->frames);
    add_timing(film, mapping, mapping->start, mapping->speed);
    cJSON_AddNumberToObject(film, "explained", rounded(mapping->explained, 1e3));
    cJSON_AddNumberToObject(film, "left_out", mapping->unused);
    if (mapping->unused_names)
        cJSON_AddItemToObject(film, "left_out_files",
                              cJSON_CreateStringArray(mapping->unused_names, mapping->unused));
    cJSON_AddNumberToObject(film, "frame", mapping->frame);
    cJSON_AddBoolToObject(film, "flicker", mapping->is_banded);
    cJSON *rivals = cJSON_AddArrayToObject(film, "other_timings");
    for (int i = 0; i < mapping->doubt.count; i++) {
        const struct rival *rival = &mapping->doubt.rivals[i];
        cJSON_AddItemToArray(rivals,
                             add_timing(cJSON_CreateObject(), mapping, rival->start, rival->speed));
    }
    return film;
}

cJSON *mapping_json(const struct mapping *mapping)
{
    int bits[MAX_DISPLAY_BITS];
    cJSON *report = new_json();
    cJSON_AddStringToObject(report, "chip", mapping->traffic->model->part->name);
    cJSON_AddItemToObject(report, "film", film_json(mapping));
    cJSON_AddStringToObject(report, "mode", mapping->is_negative ? "negative" : "positive");
    cJSON_AddItemToObject(report, "size",
                          point_json((struct point){mapping->width, mapping->height}));
    for (int i = 0; i < COUNT_OF(STATES); i++)
        cJSON_AddItemToObject(report, STATES[i].key,
                              numbers_json(bits, bits_with_state(mapping, STATES[i].state, bits)));
    cJSON *groups = cJSON_AddArrayToObject(report, "groups");
    for (int group = 1; group <= mapping->group_count; group++)
        cJSON_AddItemToArray(groups, numbers_json(bits, bits_of_group(mapping, group, bits)));

    cJSON *print = cJSON_AddArrayToObject(report, "print");
    for (int k = 0; k < mapping->print_count; k++)
        cJSON_AddItemToArray(print, point_json(mapping->print[k].centre));

    cJSON *shapes = cJSON_AddArrayToObject(report, "shapes");
    for (int k = 0; k < mapping->piece_count; k++) {
        const struct piece *piece = &mapping->pieces[k];
        cJSON *shape = cJSON_CreateObject();
        cJSON_AddItemToObject(shape, "bits", numbers_json(piece->bits, piece->bit_count));
        cJSON_AddItemToObject(shape, "at", point_json(piece->centre));
        cJSON_AddItemToObject(shape, "in_frame",
                              point_json(pose_apply(&mapping->to_frame, piece->centre)));
        cJSON_AddItemToArray(shapes, shape);
    }
    return report;
}
