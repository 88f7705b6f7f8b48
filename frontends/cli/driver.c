/* ccbsim driver: writes a library that prints on a panel's glass. */
#include "sim/driver/driver.h"
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/host/output.h"

#include <stdlib.h>
#include <string.h>

static bool check_options(const struct options *options, struct error *error)
{
    if (!options->name)
        return fail(
            error,
            "driver needs --name, for its class and its files; add one such as --name Radio");
    if (!options->output || strcmp(options->output, "-") == 0)
        return fail(error, "driver needs -o FOLDER; name a folder for the library's files");
    return true;
}

/* None is kept until all are complete. */
static void write_files(const struct driver *driver, char *const *paths, struct error *error)
{
    struct output files[DRIVER_FILE_COUNT] = {0};
    for (int i = 0; i < DRIVER_FILE_COUNT && output_open(&files[i], paths[i], error); i++) {
        write_template(files[i].file, driver->files[i].text, &driver->blanks);
        if (!output_finish(&files[i], error))
            break;
    }
    for (int i = 0; i < DRIVER_FILE_COUNT; i++)
        output_close(&files[i], error);
}

static bool write_library(const struct driver *driver, const struct options *options,
                          const struct panel *panel, struct error *error)
{
    const char *const inputs[] = {panel->path, panel->svg_path, options->run.layout};
    char *examples = new_text("%s/" DRIVER_EXAMPLE_FOLDER, options->output);
    char *paths[DRIVER_FILE_COUNT];
    for (int i = 0; i < DRIVER_FILE_COUNT; i++)
        paths[i] = new_text("%s/%s", options->output, driver->files[i].path.text);
    if (refuse_overlap((const char *const *)paths, DRIVER_FILE_COUNT, inputs, COUNT_OF(inputs),
                       error) &&
        make_folders(options->output, error) && make_folders(examples, error))
        write_files(driver, paths, error);
    for (int i = 0; i < DRIVER_FILE_COUNT; i++)
        free(paths[i]);
    free(examples);
    return !failed(error);
}

static void print_summary(const struct driver *driver, const struct board *board)
{
    const struct diagnostics *diagnostics = &board->chip.diagnostics;
    const char *ports = blank_text(&driver->blanks, "port_list");
    struct line files = {0};
    struct line rows = {0};
    for (int i = 0; i < DRIVER_FILE_COUNT; i++)
        line_item(&files, "%s", driver->files[i].path.text);
    for (int i = 0; i < board->panel->row_count; i++)
        line_item(&rows, "%s", board->panel->rows[i]);
    print_field(stdout, "chip", capitals(board->chip.model.part->name).text);
    if (driver->settings.length > 0)
        print_field(stdout, "settings", driver->settings.text);
    print_field(stdout, "rows", rows.length ? make_plain(rows.text) : "none");
    print_field(stdout, "ports", *ports ? ports + 1 : "none");
    print_field(stdout, "files", files.text);
    for (int i = 0; i < driver->caveat_count; i++)
        print_field(stdout, "beware", driver->caveats[i].text);
    for (int i = 0; i < diagnostics->count; i++)
        print_field(stdout, "beware", diagnostics->list[i].message);
}

enum status run_driver(const struct options *options, struct error *error)
{
    const struct run_options *run = &options->run;
    if (!check_options(options, error))
        return TROUBLE;
    struct board_request request = {run->chip, run->layout, options->files[0],
                                    conditions_asked(run), .measure_areas = run->measure_areas};
    struct board *board = NEW(struct board);
    struct driver driver = {0};
    if (board_open(board, &request, error) &&
        driver_make(&driver, board, options->name, options->film.settings) &&
        write_library(&driver, options, board->panel, error))
        print_summary(&driver, board);
    driver_free(&driver);
    board_close(board);
    free(board);
    return DONE;
}
