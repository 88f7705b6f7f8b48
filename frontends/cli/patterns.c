/* ccbsim patterns */
#include "frontends/film/patterns/patterns.h"
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/chip/describe.h"
#include "sim/host/output.h"
#include "sim/host/paths.h"
#include "sim/layout/model_file.h"

#include <stdlib.h>
#include <string.h>

#define SHORTEST_HOLD (100 * MILLISECOND)
#define LONGEST_HOLD (60 * SECOND)

/* A script finds its layout from its own folder. The caller frees the name. */
static char *layout_as_seen_from(const char *script, const char *layout)
{
    char *beside = path_beside(script, base_name(layout));
    char *name =
        is_same_file(beside, layout) ? copy_text(base_name(layout)) : realpath(layout, NULL);
    free(beside);
    return name;
}

static void write_files(const struct options *options, const struct patterns *patterns,
                        struct error *error)
{
    struct output script = {0};
    struct output sketch = {0};
    const char *layout = options->run.layout;
    char *layout_name = layout ? layout_as_seen_from(options->output, layout) : NULL;
    if (output_open_as(&script, options->output, "ccb", error))
        write_pattern_script(script.file, patterns, layout_name);
    if (options->film.sketch && output_open_as(&sketch, options->film.sketch, "ino", error))
        write_pattern_sketch(sketch.file, patterns);
    output_finish(&script, error);
    output_close(&sketch, error);
    output_close(&script, error);
    free(layout_name);
}

static void print_summary(FILE *file, const struct patterns *patterns)
{
    struct line chip = {0};
    struct line round = {0};
    const struct model *model = patterns->encoder.model;
    struct settings settings = encoder_settings(&patterns->encoder);
    line_add(&chip, "%s", capitals(model->part->name).text);
    for (int setting = SET_DUTY; setting <= SET_BIAS; setting++)
        line_item(&chip, "%s", setting_words(setting, settings.of[setting], 0).text);
    line_add(&chip, "; if the glass is made for another drive, give --set");
    line_add(&round, "%d for %d segments; a round takes %s s, and a film needs a whole one",
             patterns->count, patterns->segment_count,
             short_words(to_seconds(patterns_duration(patterns)), 1).text);
    print_field(file, "chip", chip.text);
    print_field(file, "patterns", round.text);
}

static bool check_options(const struct options *options, struct error *error)
{
    const char *const outputs[] = {options->output, options->film.sketch};
    const char *const inputs[] = {options->run.layout, options->run.panel};
    if (!options->output)
        return fail(error,
                    "patterns needs -o SCRIPT.ccb; add it, and keep that script for `ccbsim map`");
    if (options->film.hold < SHORTEST_HOLD || options->film.hold > LONGEST_HOLD)
        return fail(
            error,
            "--hold must be from 100ms to 60s; give a time that glass can follow, such as 500ms");
    return refuse_overlap(outputs, COUNT_OF(outputs), inputs, COUNT_OF(inputs), error);
}

enum status run_patterns(const struct options *options, struct error *error)
{
    const struct run_options *run = &options->run;
    if (!check_options(options, error))
        return TROUBLE;
    struct panel *panel = run->panel ? panel_load(run->panel, error) : NULL;
    const struct part *part = panel && !run->layout ? panel->part : NULL;
    if (panel)
        print_remarks(stderr, &panel->remarks);
    if (run->chip)
        part = choose_part(run->chip, error);
    if (!part && !run->layout)
        error_set(error, "patterns needs a part; give --chip NAME or --layout FILE");

    struct model *model = NEW(struct model);
    struct patterns patterns;
    if (!failed(error) && model_load(model, part, run->layout, error) &&
        patterns_make(&patterns, model, panel, options->film.settings, options->film.hold, error)) {
        const char *sketch = options->film.sketch ? options->film.sketch : "";
        bool is_piped = strcmp(options->output, "-") == 0 || strcmp(sketch, "-") == 0;
        write_files(options, &patterns, error);
        if (!failed(error))
            print_summary(is_piped ? stderr : stdout, &patterns);
    }
    free(model);
    panel_free(panel);
    return DONE;
}
