/* ccbsim map */
#include "frontends/cli/map.h"
#include "frontends/cli/panel.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/output.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Firmware must run for as long as a film does. */
#define FIRMWARE_TIME (30 * SECOND)

struct map_job {
    const struct options *options;
    struct error *error;
    char *proof_path;
    struct output panel, proof;
    struct clip clip;
    struct session session;
    struct traffic traffic;
    struct mapping mapping;
    struct found_panel found;
};

/* With no stage, it clears the line. */
static void show_stage(const char *stage, double fraction)
{
    static struct words shown;
    struct words line = words_of("%s: %d%%", stage ? stage : "", (int)(100 * MIN(fraction, 1)));
    if (strcmp(line.text, shown.text) != 0)
        fprintf(stderr, "\033[K%s\r", stage ? line.text : "");
    shown = line;
}

/* panel.svg has panel-proof.png. */
static char *proof_beside(const char *panel)
{
    size_t length = strlen(panel) - (has_suffix(panel, ".svg") ? strlen(".svg") : 0);
    return new_text("%.*s-proof.png", (int)length, panel);
}

static bool check_options(const struct options *options, struct error *error)
{
    if (!options->film.capture)
        return fail(error, "map needs --capture, the traffic that was on the bus; give a capture, "
                           "firmware, or the script from `ccbsim patterns`");
    if (!options->output || strcmp(options->output, "-") == 0 ||
        (options->film.proof && strcmp(options->film.proof, "-") == 0))
        return fail(error,
                    "map prints a report, so it needs files for the rest; give -o PANEL.svg");
    return true;
}

/* Before the long work, so that a wrong name costs no time. */
static bool open_outputs(struct map_job *job)
{
    const struct options *options = job->options;
    const char *const outputs[] = {options->output, job->proof_path};
    const char *const inputs[] = {options->files[0], options->film.capture, options->run.layout,
                                  job->session.source.capture.layout};
    return refuse_overlap(outputs, COUNT_OF(outputs), inputs, COUNT_OF(inputs), job->error) &&
           refuse_overlap(outputs, COUNT_OF(outputs), (const char *const *)job->clip.photographs,
                          job->clip.photograph_count, job->error) &&
           output_open_as(&job->panel, options->output, "svg", job->error) &&
           output_open_as(&job->proof, job->proof_path, "png", job->error);
}

static bool write_outputs(struct map_job *job)
{
    char *svg = NULL;
    size_t size = 0;
    FILE *memory = or_exit(open_memstream(&svg, &size));
    write_panel_svg(memory, &job->mapping);
    fclose(memory);
    if (!find_panel_rows(&job->found, or_exit(svg), job->options->output, job->error))
        return false;
    fputs(job->found.svg, job->panel.file);
    return job->clip.module->write_proof(job->proof.file, &job->mapping, job->error) &&
           output_finish(&job->panel, job->error) && output_finish(&job->proof, job->error);
}

static void print_report(const struct map_job *job)
{
    const struct diagnostics *diagnostics = &job->session.chip->diagnostics;
    if (job->options->json) {
        cJSON *json = mapping_json(&job->mapping);
        add_rows_json(json, &job->found, NULL);
        cJSON_AddStringToObject(json, "proof", job->proof_path);
        cJSON_AddItemToObject(json, "diagnostics", diagnostics_json(diagnostics));
        print_json(stdout, json);
        return;
    }
    print_choices(stdout, &job->session);
    print_mapping(stdout, &job->mapping);
    putchar('\n');
    print_rows(stdout, &job->found);
    putchar('\n');
    print_field(stdout, "panel", job->options->output);
    print_field(stdout, "proof", job->proof_path);
    if (diagnostics->count > 0)
        putchar('\n');
    print_diagnostics(stdout, diagnostics);
}

enum status run_map(const struct options *options, struct error *error)
{
    const struct film_options *film = &options->film;
    const struct film_module *module =
        check_options(options, error) ? film_module_load(error) : NULL;
    if (!module)
        return TROUBLE;
    struct map_job *job = NEW(struct map_job);
    job->options = options;
    job->error = error;
    job->proof_path = film->proof ? copy_text(film->proof) : proof_beside(options->output);
    job->clip =
        (struct clip){module, options->files[0], error, isatty(STDERR_FILENO) ? show_stage : NULL};
    struct run_options run = options->run;
    run.span = FIRMWARE_TIME;
    bool is_done = clip_open(&job->clip) &&
                   session_open_chip(&job->session, input_open(film->capture, error), &run) &&
                   open_outputs(job) && traffic_record(&job->traffic, &job->session) &&
                   mapping_make(&job->mapping, &job->clip, &job->traffic,
                                film->start == NEVER ? NAN : to_seconds(film->start)) &&
                   write_outputs(job);
    output_close(&job->panel, error);
    if (output_close(&job->proof, error) && is_done)
        print_report(job);

    found_panel_free(&job->found);
    mapping_free(&job->mapping);
    free(job->traffic.displays);
    session_close(&job->session);
    clip_close(&job->clip);
    free(job->proof_path);
    free(job);
    return DONE;
}
