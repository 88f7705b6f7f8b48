/* The system functions of vpi.svh. This side watches the inputs and drives the outputs. */
#include "frontends/hdl/registry.h"
#include "frontends/hdl/shutdown.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <vpi_user.h>

/* The arguments of $ccbsim_open, in order. */
enum argument {
    CHIP,
    PANEL,
    LAYOUT,
    FOSC,
    VDD,
    VLCD,
    VLCD4,
    POLL_NS,
    INPUTS,
    COMMONS,
    SEGMENTS,
    PORTS,
    KEY_PINS,
    ARGUMENT_COUNT
};

struct attachment {
    int64_t ticket;
    vpiHandle arguments[ARGUMENT_COUNT];
    bool is_pending;
    picoseconds wake;
};

/* Picoseconds in one step of the simulator. */
static double unit;

static void print(const char *line)
{
    vpi_printf("%s\n", line);
}

static picoseconds now(void)
{
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    uint64_t steps = (uint64_t)time.high << 32 | time.low;
    if (unit < 1)
        return (picoseconds)(steps / (uint64_t)llround(1 / unit));
    return (double)steps * unit < (double)TIME_LIMIT ? (picoseconds)steps * llround(unit)
                                                     : TIME_LIMIT;
}

static void call_back(struct attachment *self, int reason, PLI_INT32 (*routine)(p_cb_data),
                      vpiHandle object, uint64_t delay)
{
    s_vpi_time time = {vpiSimTime, (PLI_UINT32)(delay >> 32), (PLI_UINT32)delay, 0};
    s_vpi_value value = {.format = vpiSuppressVal};
    s_cb_data data = {reason, routine, object, &time, &value, 0, (PLI_BYTE8 *)self};
    vpi_free_object(vpi_register_cb(&data));
}

static s_vpi_value read_value(vpiHandle object, int format)
{
    s_vpi_value value = {.format = format};
    vpi_get_value(object, &value);
    return value;
}

/* Valid until the next value is read. */
static const char *read_text(vpiHandle object)
{
    return trim(read_value(object, vpiStringVal).value.str);
}

/* Icarus 11 leaves a literal's padding, and its bytes outside ASCII, in a string as \ooo. */
static char *copy_string(vpiHandle object)
{
    char *text = copy_text(read_value(object, vpiStringVal).value.str);
    char *end = text;
    for (const char *at = text; *at; end += *end != '\0') {
        bool is_escape = *at == '\\' && strspn(at + 1, "01234567") >= 3;
        int byte = is_escape ? (at[1] - '0') << 6 | (at[2] - '0') << 3 | (at[3] - '0') : *at;
        at += is_escape ? 4 : 1;
        *end = (char)byte;
    }
    *end = '\0';
    return text;
}

static struct input_pins read_inputs(vpiHandle object)
{
    const s_vpi_vecval *vector = read_value(object, vpiVectorVal).value.vector;
    struct logic_word words[2];
    for (int i = 0; i < COUNT_OF(words); i++)
        words[i] = (struct logic_word){(uint32_t)vector[i].aval, (uint32_t)vector[i].bval};
    return unpack_inputs(words);
}

static void drive(vpiHandle object, const uint32_t *values, uint32_t unknown, int count)
{
    s_vpi_vecval words[SEGMENT_WORDS];
    for (int i = 0; i < count; i++)
        words[i] = (s_vpi_vecval){(PLI_INT32)values[i], (PLI_INT32)unknown};
    s_vpi_value value = {vpiVectorVal, .value.vector = words};
    vpi_put_value(object, &value, NULL, vpiNoDelay);
}

static PLI_INT32 on_wake(p_cb_data data);

/* The pins are driven outside the lock, since the design may answer at once with a question. */
static PLI_INT32 on_settled(p_cb_data data)
{
    struct attachment *self = (void *)data->user_data;
    self->is_pending = false;
    registry_lock();
    struct instance *instance = registry_find(self->ticket, now())->instance;
    instance_set_inputs(instance, read_inputs(self->arguments[INPUTS]));
    bool moved = instance_step(instance);
    bool ends = instance_has_failed(instance) || instance->board.over;
    picoseconds wake = instance_deadline(instance);
    registry_unlock();

    const struct output_pins *outputs = &instance->outputs;
    if (moved) {
        drive(self->arguments[COMMONS], outputs->commons, 0, COMMON_WORDS);
        drive(self->arguments[SEGMENTS], outputs->segments, 0, SEGMENT_WORDS);
        drive(self->arguments[PORTS], &outputs->logic.value, outputs->logic.unknown, 1);
        uint32_t key_pins = outputs->logic.value >> LOGIC_PORTS;
        drive(self->arguments[KEY_PINS], &key_pins, outputs->logic.unknown >> LOGIC_PORTS, 1);
    }
    if (ends)
        vpi_control(vpiFinish, 0);
    if (wake != NEVER && wake != self->wake)
        call_back(self, cbAfterDelay, on_wake, NULL, (uint64_t)ceil((double)(wake - now()) / unit));
    self->wake = wake;
    return 0;
}

/* Most changes of one time are taken together, once the simulator has made them. */
static PLI_INT32 on_wake(p_cb_data data)
{
    struct attachment *self = (void *)data->user_data;
    if (!self->is_pending)
        call_back(self, cbReadWriteSynch, on_settled, NULL, 0);
    self->is_pending = true;
    return 0;
}

/* Every change is passed on at once too, which shows if time stands still. */
static PLI_INT32 on_input(p_cb_data data)
{
    const struct attachment *self = (void *)data->user_data;
    registry_lock();
    instance_set_inputs(registry_find(self->ticket, now())->instance,
                        read_inputs(self->arguments[INPUTS]));
    registry_unlock();
    return on_wake(data);
}

static PLI_INT32 on_end(p_cb_data data)
{
    const struct attachment *self = (void *)data->user_data;
    registry_lock();
    if (!registry_finish_by_exit(registry_find(self->ticket, now())))
        vpip_set_return_value(1);
    registry_unlock();
    return 0;
}

/* What follows the prefix, or `absent`. */
static const char *plusarg(const char *prefix, const char *absent)
{
    s_vpi_vlog_info info = {0};
    vpi_get_vlog_info(&info);
    for (int i = 0; i < info.argc; i++)
        if (after_prefix(info.argv[i], prefix))
            return info.argv[i] + strlen(prefix);
    return absent;
}

static void check_plusargs(const struct entry *entry)
{
    s_vpi_vlog_info info = {0};
    vpi_get_vlog_info(&info);
    for (int i = 0; i < info.argc; i++)
        plusargs_check(&entry->plusargs, info.argv[i], &entry->instance->board.chip.diagnostics);
}

static void take_arguments(vpiHandle *arguments, int count)
{
    vpiHandle list = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, NULL));
    for (int i = 0; i < count; i++)
        arguments[i] = vpi_scan(list);
    vpi_free_object(list);
}

static PLI_INT32 give(s_vpi_value value)
{
    vpi_put_value(vpi_handle(vpiSysTfCall, NULL), &value, NULL, vpiNoDelay);
    return 0;
}

/* Without a `timescale, Icarus counts in whole seconds. */
static void check_timescale(struct instance *instance, vpiHandle module)
{
    vpiHandle parent = vpi_handle(vpiScope, module);
    if (parent && vpi_get(vpiTimeUnit, parent) == 0 && vpi_get(vpiTimePrecision, parent) == 0)
        report(&instance->board.chip.diagnostics, warning_of("no-timescale", 0, 0),
               "the module round this one has no `timescale, so each #1 lasts a second, and the "
               "run may seem to hang; begin its file with `timescale 1ns/1ns");
}

static struct entry *add_entry(const vpiHandle *arguments)
{
    char *texts[FOSC];
    double numbers[INPUTS];
    for (int i = CHIP; i < FOSC; i++)
        texts[i] = copy_text(read_text(arguments[i]));
    for (int i = FOSC; i < INPUTS; i++)
        numbers[i] = read_value(arguments[i], vpiRealVal).value.real;
    struct plusargs plusargs =
        plusargs_from(plusarg("+ccbsim_vcd=", ""), plusarg("+ccbsim_png=", ""),
                      plusarg("+ccbsim_view=", plusarg("+ccbsim_view", NULL) ? "*" : ""));
    vpiHandle module = vpi_handle(vpiScope, arguments[PORTS]);
    struct entry *entry = registry_add(
        &(struct instance_setup){vpi_get_str(vpiFullName, module), texts[CHIP], texts[PANEL],
                                 texts[LAYOUT], numbers[FOSC], numbers[VDD], numbers[VLCD],
                                 numbers[VLCD4], numbers[POLL_NS], print},
        &plusargs);
    for (int i = CHIP; i < FOSC; i++)
        free(texts[i]);
    if (entry) {
        check_timescale(entry->instance, module);
        check_plusargs(entry);
        chain_host_signals();
    }
    return entry;
}

// NOLINTBEGIN(readability-non-const-parameter): the signatures are VPI's
static PLI_INT32 call_open(PLI_BYTE8 *unused)
{
    (void)unused;
    struct attachment opened = {0};
    take_arguments(opened.arguments, ARGUMENT_COUNT);
    unit = pow(10, 12 + vpi_get(vpiTimePrecision, NULL));
    registry_lock();
    struct entry *entry = add_entry(opened.arguments);
    if (entry) {
        opened.ticket = entry->ticket;
        struct attachment *self = entry->binding = NEW(struct attachment);
        *self = opened;
        call_back(self, cbValueChange, on_input, self->arguments[INPUTS], 0);
        call_back(self, cbEndOfSimulation, on_end, NULL, 0);
        on_wake(&(s_cb_data){.user_data = (PLI_BYTE8 *)self});
    }
    registry_unlock();
    s_vpi_vecval words[] = {{(PLI_INT32)opened.ticket, 0}, {(PLI_INT32)(opened.ticket >> 32), 0}};
    return give((s_vpi_value){vpiVectorVal, .value.vector = words});
}

/* The instance that a question's first argument names, up to date; NULL if it could not start. */
static struct instance *asked(vpiHandle *arguments, int count)
{
    take_arguments(arguments, count);
    const s_vpi_vecval *words = read_value(arguments[0], vpiVectorVal).value.vector;
    uint64_t ticket = (uint64_t)(uint32_t)words[1].aval << 32 | (uint32_t)words[0].aval;
    const struct entry *entry = registry_find((int64_t)ticket, now());
    return entry ? entry->instance : NULL;
}

static PLI_INT32 call_segment(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle arguments[2];
    registry_lock();
    struct instance *instance = asked(arguments, 2);
    int d = read_value(arguments[1], vpiIntVal).value.integer;
    bit state = instance ? instance_segment(instance, d) : BIT_UNDEFINED;
    registry_unlock();
    return give((s_vpi_value){vpiIntVal, .value.integer = state});
}

static const char *text_of(struct instance *instance, vpiHandle row)
{
    char *name = copy_string(row);
    const char *text = instance ? instance_text(instance, trim(name)) : "";
    free(name);
    return text;
}

/* A system function cannot give a string, so the text goes into the last argument. */
static PLI_INT32 call_text(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle arguments[3];
    registry_lock();
    struct instance *instance = asked(arguments, 3);
    char *text = copy_text(text_of(instance, arguments[1]));
    if (instance && vpi_get(vpiType, arguments[2]) == vpiReg) {
        size_t room = (size_t)vpi_get(vpiSize, arguments[2]) / 8;
        if (strlen(text) > room) {
            report(&instance->board.chip.diagnostics, warning_of("cut-value", 0, instance->now),
                   "text() is cut to its vector's %zu bytes; leave CCBSIM_VECTOR_TEXT out", room);
            text[room] = '\0';
        }
    }
    registry_unlock();
    vpi_put_value(arguments[2], &(s_vpi_value){vpiStringVal, .value.str = text}, NULL, vpiNoDelay);
    free(text);
    return 0;
}

static PLI_INT32 call_reads(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle arguments[3];
    registry_lock();
    struct instance *instance = asked(arguments, 3);
    char *expected = copy_string(arguments[2]);
    bool is_same = strcmp(text_of(instance, arguments[1]), expected) == 0;
    registry_unlock();
    free(expected);
    return give((s_vpi_value){vpiIntVal, .value.integer = is_same});
}

static PLI_INT32 call_warnings(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle argument = NULL;
    registry_lock();
    const struct instance *instance = asked(&argument, 1);
    int count = instance ? instance_warnings(instance) : 0;
    registry_unlock();
    return give((s_vpi_value){vpiIntVal, .value.integer = count});
}

static PLI_INT32 ticket_size(PLI_BYTE8 *unused)
{
    (void)unused;
    return 64;
}
// NOLINTEND(readability-non-const-parameter)

static void register_functions(void)
{
    s_vpi_systf_data functions[] = {
        {vpiSysFunc, vpiSizedFunc, "$ccbsim_open", call_open, NULL, ticket_size},
        {vpiSysFunc, vpiIntFunc, "$ccbsim_segment", call_segment},
        {vpiSysTask, 0, "$ccbsim_text", call_text},
        {vpiSysFunc, vpiIntFunc, "$ccbsim_reads", call_reads},
        {vpiSysFunc, vpiIntFunc, "$ccbsim_warnings", call_warnings},
    };
    for (int i = 0; i < COUNT_OF(functions); i++)
        vpi_register_systf(&functions[i]);
}

__attribute__((visibility("default"))) void (*vlog_startup_routines[])(void) = {register_functions,
                                                                                NULL};
