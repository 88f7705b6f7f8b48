/* The results of `ccbsim check`, for people. */
#include "frontends/cli/check.h"
#include "sim/base/memory.h"
#include "sim/design/settings.h"
#include "sim/panel/check.h"

#include <stdlib.h>
#include <string.h>

struct line basis_of(const struct advice *advice, const struct parameters *parameters)
{
    struct line basis = {0};
    struct line load = {0};
    if (!advice->scene->has_load) {
        line_add(&basis, "The outputs are taken as ideal, so DC and current are not checked. Give "
                         "each segment's capacitance for those, as in --load 75pF.");
        return basis;
    }
    describe_load(&load, parameters);
    line_add(&basis,
             "The figures are " LOAD_CAVEAT
             ". Each is the worst that a search among pictures found, with %s.",
             load.text);
    return basis;
}

static void print_clock(FILE *file, const struct advice *advice)
{
    double tolerance = advice->scene->model->part->rc.tolerance;
    struct line line = {0};
    line_add(&line, "%s%s", hertz_words(advice->clock_hz.typical).text,
             gives_rc(&advice->scene->conditions.parameters) ? " (an estimate)" : "");
    if (tolerance > 0)
        line_add(&line, ", checked at both ends of its %.0f%% tolerance: %s and %s",
                 100 * tolerance, hertz_words(advice->clock_hz.min).text,
                 hertz_words(advice->clock_hz.max).text);
    else
        line_add(&line, "; its tolerance is unknown, so none is allowed for");
    print_field(file, "fosc", line.text);
}

static void print_givens(FILE *file, const struct advice *advice)
{
    const struct scene *scene = advice->scene;
    const struct part *part = scene->model->part;
    const struct glass_make *make = &scene->panel->make;
    struct line chip = {0};
    struct line glass = {0};
    line_add(&chip, "%s, VDD %s", capitals(part->name).text,
             volt_words(scene->conditions.vdd).text);
    if (part->supplies.vlcd.max > 0)
        line_item(&chip, "VLCD %s", volt_words(scene->conditions.vlcd).text);
    if (scene->conditions.vlcd4 > 0)
        line_item(&chip, "VLCD4 %s", volt_words(scene->conditions.vlcd4).text);
    line_add(&glass, "%d segment%s at 1/%d duty%s, clear below %s RMS and dark above %s",
             advice->glass_segments, plural(advice->glass_segments), encoder_duty(&advice->encoder),
             make->duty ? "" : " (assumed)", volt_words(scene->glass.crystal.threshold).text,
             volt_words(scene->glass.crystal.saturation).text);
    if (make->crystal.saturation == 0)
        line_add(&glass, " (assumed; give the maker's \"threshold\" and \"saturation\")");
    print_field(file, "chip", chip.text);
    print_field(file, "glass", glass.text);
    print_clock(file, advice);
    print_field(file, "basis", basis_of(advice, &scene->load.parameters).text);
}

static struct line flaws_of(const struct rating *rating)
{
    struct line flaws = {0};
    for (enum flaw flaw = FLAW_COUNT; flaw-- > 0;)
        if (rating->flaws >> flaw & 1)
            line_item(&flaws, "%s", flaw_code(flaw));
    return flaws;
}

static struct words cell(double value, int decimals)
{
    return isnan(value) ? words_of("-") : fixed_words(value, decimals);
}

static void print_ratings(FILE *file, const struct ratings *ratings)
{
    fputs(
        "\nbias  frame      rate, Hz  contrast   on, V  dark  off, V  dark  DC, mV     uA  flaws\n",
        file);
    for (const struct rating *each = ratings->list; each < ratings->list + ratings->count; each++) {
        const struct figures *figures = &each->worst.figures;
        fprintf(file, "1/%d   fosc/%-5d %8s %8d%% %7s %4.0f%% %7s %4.0f%% %7s %6s  %s\n",
                each->bias, each->frame,
                words_of("%.0f-%.0f", each->frame_hz.min, each->frame_hz.max).text, each->contrast,
                cell(figures->on_rms, 3).text, 100 * each->on_darkness,
                cell(figures->off_rms, 3).text, 100 * each->off_darkness,
                cell(1e3 * figures->dc, 1).text, cell(1e6 * figures->amps, 0).text,
                each->flaws ? flaws_of(each).text : "none");
    }
}

/* Whether the contrast steps go from ghosting to weak with nothing good between. */
static bool is_squeezed(const struct ratings *steps)
{
    const unsigned both = 1U << GHOSTS | 1U << IS_WEAK;
    unsigned seen = 0;
    for (int i = 0; i < steps->count; i++) {
        if (!(steps->list[i].flaws & both))
            return false;
        seen |= steps->list[i].flaws & both;
    }
    return seen == both;
}

/* The search keeps to the fosc that was given, though another R and C would change it. */
static void add_frame_advice(struct line *verdict, const struct advice *advice)
{
    const struct rating *best = &advice->best;
    const struct part *part = advice->scene->model->part;
    double slowest = advice->clock_hz.typical * POSSIBLE_FLICKER_HZ / best->frame_hz.min;
    slowest = 1e3 * ceil(MAX(slowest, part->fosc.min) / 1e3);
    if (best->flaws >> MAY_FLICKER & 1)
        line_add(verdict, " It may flicker: the frame rate is typically %s, and can fall to %s.",
                 hertz_words(round(best->frame_hz.typical)).text,
                 hertz_words(round(best->frame_hz.min)).text);
    else if (!works(best) && advice->scene->has_load && part->rc.ohms > 0 &&
             slowest < 0.95 * advice->clock_hz.typical)
        line_add(
            verdict,
            " A slower oscillator loads the driver less, and was not tried; try --fosc %.0fkHz.",
            slowest / 1e3);
}

static struct line verdict_of(const struct panel_check *check)
{
    static const char *const remedies[FLAW_COUNT] = {
        [FLICKERS] = "It flickers; raise fosc.",
        [IS_WEAK] = "Lit segments are weak; raise the supply, or use glass for a lower voltage.",
        [GHOSTS] = "Clear segments show; lower the supply, or use glass for a higher voltage.",
        [HAS_DC] = "The DC is past its limit; use a slower frame, or smaller segments."};
    const struct advice *advice = &check->advice;
    struct line verdict = {0};
    if (!works(&advice->best))
        line_add(&verdict, "No setting makes this glass work; the nearest is below.");
    else if (!glass_works(check))
        line_add(&verdict, "The voltages suit this glass, but see the warnings.");
    else
        line_add(&verdict, "This glass should work%s.",
                 advice->changes_parts ? ", but only with the parts that the board's list gives"
                                       : "");
    unsigned flaws = advice->best.flaws;
    if (is_squeezed(&advice->steps)) {
        flaws &= ~(1U << GHOSTS | 1U << IS_WEAK);
        line_add(&verdict,
                 " The on and off voltages are too close for any contrast step; use glass "
                 "with a steeper curve%s.",
                 advice->scene->has_load ? " or less capacitance" : "");
    }
    for (enum flaw flaw = FLAW_COUNT; flaw-- > FLICKERS;)
        if (flaws >> flaw & 1)
            line_add(&verdict, " %s", remedies[flaw]);
    add_frame_advice(&verdict, advice);
    return verdict;
}

static void print_advice(FILE *file, const struct panel_check *check)
{
    const struct advice *advice = &check->advice;
    struct line script = {0};
    struct line bits = {0};
    struct line figures = {0};
    describe_choices(&script, &bits, &advice->encoder);
    describe_figures(&figures, &advice->best.worst.figures);
    line_add(&figures, advice->scene->has_load ? " (worst case)" : " (ideal)");
    print_field(file, "verdict", verdict_of(check).text);
    print_field(file, "settings", script.text);
    print_field(file, "bits", bits.text);
    print_field(file, "they give", figures.text);
    for (int i = 0; i < check->plan.need_count; i++)
        print_field(file, i ? "" : "board", check->plan.needs[i].text);
}

static void print_pin(FILE *file, const struct pin_row *first, const struct pin_row *last, int duty)
{
    struct words number = first == last ? words_of("%d", first->number)
                                        : words_of("%d-%d", first->number, last->number);
    struct words name =
        first == last ? words_of("%s", first->name) : words_of("%s-%s", first->name, last->name);
    struct line line = {0};
    line_add(&line, "%-8s %-15s %-11s", first->number ? number.text : "?", name.text, first->use);
    for (int i = 0; strcmp(first->use, "segment") == 0 && i < duty; i++)
        line_add(&line, "%-6s", first->d[i] ? words_of("D%d", first->d[i]).text : "-");
    line_add(&line, "%s", first->labels.text);
    fprintf(file, "%s\n", trim(line.text));
}

/* A run of open pins takes one line. */
static void print_pins(FILE *file, const struct board_plan *plan)
{
    fprintf(file, "\n%-8s %-15s %-11s", "pin", "name", "use");
    for (int common = 1; common <= plan->duty; common++)
        fprintf(file, "COM%-3d", common);
    fputs("labels\n", file);
    const struct pin_row *end = plan->rows + plan->row_count;
    for (const struct pin_row *row = plan->rows; row < end; row++) {
        const struct pin_row *first = row;
        while (row + 1 < end && strcmp(row->use, "open") == 0 && strcmp(row[1].use, "open") == 0)
            row++;
        print_pin(file, first, row, plan->duty);
    }
    if (!plan->rows[0].number)
        fputs("ccbsim does not have this part's package pins.\n", file);
}

/* Nothing has run, so they have no times. The basis has told of the load. */
static void print_findings(FILE *file, const struct diagnostics *diagnostics)
{
    struct findings *findings = NEW(struct findings);
    findings_make(findings, diagnostics);
    for (const struct diagnostic *each = findings->list; each < findings->list + findings->count;
         each++)
        if (strcmp(each->finding.code, "load-model") != 0)
            fprintf(file, "%s [%s]: %s\n", severity_name(each->finding.severity),
                    each->finding.code, each->message);
    free(findings);
}

void print_check(FILE *file, const struct panel_check *check)
{
    print_givens(file, &check->advice);
    print_ratings(file, &check->advice.ratings);
    print_pins(file, &check->plan);
    fputc('\n', file);
    print_advice(file, check);
    print_findings(file, &check->board.chip.diagnostics);
}
