/* The public interface: it checks its arguments and hands over to the board. */
#include "sim/api.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_VOLTS = 100 };

_Static_assert((int)CCBSIM_OSC == (int)WIRE_OSC && (int)CCBSIM_UNDEFINED == (int)BIT_UNDEFINED,
               "the public enums mirror the models'");

const char *ccbsim_version(void)
{
    return CCBSIM_VERSION;
}

const char *ccbsim_part_name(int index)
{
    return part_at(index) ? part_at(index)->name : NULL;
}

/* An input that a C caller leaves undefined is most often a mask that was taken for a level. */
static void add_likely_cause(struct diagnostic *diagnostic)
{
    size_t used = strlen(diagnostic->message);
    if (strcmp(diagnostic->finding.code, "unknown-input") == 0)
        snprintf(diagnostic->message + used, sizeof diagnostic->message - used,
                 ". The level given was 2, which is CCBSIM_UNDEFINED; for a mask such as "
                 "`byte & 2`, pass `(byte & 2) != 0`");
}

static ccbsim_diagnostic publish(const struct diagnostic *diagnostic)
{
    const struct finding *finding = &diagnostic->finding;
    return (ccbsim_diagnostic){finding->code, diagnostic->message, finding->severity == WARNING,
                               finding->count, finding->time};
}

static void forward_diagnostic(void *context, const struct diagnostic *diagnostic)
{
    ccbsim *self = context;
    struct diagnostic *list = self->board.chip.diagnostics.list;
    add_likely_cause(&list[diagnostic - list]);
    ccbsim_diagnostic published = publish(diagnostic);
    if (self->on_diagnostic)
        self->on_diagnostic(self->diagnostic_user, &published);
}

static void hear_diagnostics(ccbsim *self)
{
    self->board.chip.diagnostics.on_first = forward_diagnostic;
    self->board.chip.diagnostics.context = self;
}

static void forward_pins(void *context, picoseconds time, const struct outputs *outputs)
{
    ccbsim *self = context;
    for (int pin = 0; self->on_pin && pin < self->board.chip.model.pinout.count; pin++) {
        double volts = outputs->volts[outputs->levels[pin]];
        if (volts != self->reported[pin] && !(isnan(volts) && isnan(self->reported[pin]))) {
            self->reported[pin] = volts;
            self->on_pin(self->pin_user, time, pin, volts);
        }
    }
}

ccbsim *ccbsim_create(const char *part)
{
    const struct part *found = part ? part_find(part) : NULL;
    ccbsim *self = found ? calloc(1, sizeof *self) : NULL;
    struct model model;
    if (!self || !model_build(&model, found)) {
        free(self);
        return NULL;
    }
    struct chip_setup setup = {.conditions = typical_conditions(found)};
    board_power_on(&self->board, &model, &setup, &self->error);
    return self;
}

void ccbsim_destroy(ccbsim *chip)
{
    if (chip && chip->close_board)
        chip->close_board(chip);
    free(chip);
}

ccbsim_status ccbsim_configure(ccbsim *chip, ccbsim_parameter parameter, double value)
{
    if (!chip)
        return CCBSIM_BAD_ARGUMENT;
    if (chip->board.chip.started || chip->busy)
        return CCBSIM_WRONG_STATE;
    struct chip_setup setup = chip->board.chip.setup;
    bool is_volts = value >= 0 && value <= MAX_VOLTS;
    if (parameter == CCBSIM_FOSC && value >= 1 && value <= MAX_FOSC)
        setup.conditions.fosc = llround(value);
    else if (parameter == CCBSIM_VDD && is_volts)
        setup.conditions.vdd = value;
    else if (parameter == CCBSIM_VLCD && is_volts)
        setup.conditions.vlcd = value;
    else if (parameter == CCBSIM_VLCD4 && is_volts)
        setup.conditions.vlcd4 = value;
    else if (parameter == CCBSIM_SAMPLE_PERIOD && value >= 0 && value <= 1)
        setup.sample_period = llround(value * (double)SECOND);
    else
        return CCBSIM_BAD_ARGUMENT;
    chip->busy = true;
    board_change_setup(&chip->board, &setup);
    chip->busy = false;
    return CCBSIM_OK;
}

/* On success the chip has reached `time` and is busy until leave(). */
static ccbsim_status enter(ccbsim *self, ccbsim_time time)
{
    if (!self)
        return CCBSIM_BAD_ARGUMENT;
    if (self->busy)
        return CCBSIM_WRONG_STATE;
    if (time < self->board.chip.now || time > TIME_LIMIT)
        return CCBSIM_BAD_TIME;
    self->busy = true;
    if (!self->board.chip.started) {
        hear_diagnostics(self);
        chip_feed(&self->board.chip, &(struct sample){0, IDLE_WIRES}, 1);
    }
    chip_advance(&self->board.chip, time);
    return CCBSIM_OK;
}

static ccbsim_status leave(ccbsim *self, ccbsim_status status)
{
    if (status == CCBSIM_OK)
        self->busy = false;
    return status;
}

ccbsim_status ccbsim_set_input(ccbsim *chip, ccbsim_time time, ccbsim_input input,
                               ccbsim_level level)
{
    if ((unsigned)input > CCBSIM_OSC || (unsigned)level > CCBSIM_UNDEFINED)
        return CCBSIM_BAD_ARGUMENT;
    ccbsim_status status = enter(chip, time);
    if (status != CCBSIM_OK)
        return status;
    if (input == CCBSIM_OSC)
        chip_wire_osc(&chip->board.chip);
    struct sample sample = {time, with_wire(chip->board.chip.wires, (int)input, (bit)level)};
    chip_feed(&chip->board.chip, &sample, 1);
    return leave(chip, status);
}

ccbsim_status ccbsim_set_key(ccbsim *chip, ccbsim_time time, int key, int pressed)
{
    if (!chip || !chip->board.chip.model.part->key_address || key < 1 || key > KEY_COUNT)
        return CCBSIM_BAD_ARGUMENT;
    ccbsim_status status = enter(chip, time);
    if (status == CCBSIM_OK)
        board_set_key(&chip->board, time, key, pressed);
    return leave(chip, status);
}

ccbsim_status ccbsim_advance(ccbsim *chip, ccbsim_time time)
{
    return leave(chip, enter(chip, time));
}

ccbsim_status ccbsim_tick(ccbsim *chip)
{
    return chip ? ccbsim_advance(chip, chip_next_tick(&chip->board.chip)) : CCBSIM_BAD_ARGUMENT;
}

ccbsim_status ccbsim_finish(ccbsim *chip)
{
    ccbsim_status status = enter(chip, ccbsim_now(chip));
    if (status == CCBSIM_OK)
        board_finish(&chip->board, NOTE);
    return leave(chip, status);
}

ccbsim_time ccbsim_now(const ccbsim *chip)
{
    return chip ? chip->board.chip.now : 0;
}

ccbsim_time ccbsim_next_change(ccbsim *chip)
{
    picoseconds next = chip ? chip_next_change(&chip->board.chip, NULL) : NEVER;
    return next == NEVER ? CCBSIM_NEVER : next;
}

const char *ccbsim_pin_name(const ccbsim *chip, int pin)
{
    bool exists = chip && pin >= 0 && pin < chip->board.chip.model.pinout.count;
    return exists ? chip->board.chip.model.pinout.pins[pin].name : NULL;
}

int ccbsim_pin_find(const ccbsim *chip, const char *name)
{
    return chip && name ? pinout_find(&chip->board.chip.model.pinout, name) : NO_PIN;
}

double ccbsim_pin_volts(ccbsim *chip, int pin)
{
    if (!ccbsim_pin_name(chip, pin))
        return NAN;
    const struct outputs *outputs = chip_outputs(&chip->board.chip);
    return outputs->volts[outputs->levels[pin]];
}

ccbsim_level ccbsim_latch(const ccbsim *chip, const char *name)
{
    if (!chip || !name)
        return CCBSIM_UNDEFINED;
    int d = name_number(name, "D");
    if (d > 0 && d <= MAX_DISPLAY_BITS)
        return (ccbsim_level)chip->board.chip.drive.display[d - 1];
    int index = control_find(&chip->board.chip.model.control, name);
    return index < 0 ? CCBSIM_UNDEFINED : (ccbsim_level)chip->board.chip.latches.control[index];
}

int ccbsim_has_latch(const ccbsim *chip, const char *name)
{
    if (!chip || !name)
        return false;
    const struct model *model = &chip->board.chip.model;
    int d = name_number(name, "D");
    return (d > 0 && d <= model_display_bits(model, 0)) || control_find(&model->control, name) >= 0;
}

int64_t ccbsim_transfers(const ccbsim *chip)
{
    return chip ? chip->board.chip.tally.latched + chip->board.chip.tally.key_reads : 0;
}

void ccbsim_on_pin_change(ccbsim *chip, ccbsim_pin_callback *callback, void *user)
{
    if (!chip)
        return;
    for (int pin = 0; !chip->on_pin && pin < chip->board.chip.model.pinout.count; pin++)
        chip->reported[pin] = ccbsim_pin_volts(chip, pin);
    chip->on_pin = callback;
    chip->pin_user = user;
    chip->listener.context = chip;
    chip->listener.on_outputs = forward_pins;
    if (callback)
        chip_listen(&chip->board.chip, &chip->listener);
    else
        chip_unlisten(&chip->board.chip, &chip->listener);
}

void ccbsim_on_diagnostic(ccbsim *chip, ccbsim_diagnostic_callback *callback, void *user)
{
    if (!chip)
        return;
    chip->on_diagnostic = callback;
    chip->diagnostic_user = user;
    hear_diagnostics(chip);
}

const ccbsim_diagnostic *ccbsim_diagnostic_at(ccbsim *chip, int index)
{
    if (!chip || index < 0 || index >= chip->board.chip.diagnostics.count)
        return NULL;
    chip->lent = publish(&chip->board.chip.diagnostics.list[index]);
    return &chip->lent;
}
