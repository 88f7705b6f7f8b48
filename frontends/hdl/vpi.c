/* ccbsim_lcd.sv under Icarus Verilog. This side watches the inputs and drives the outputs. */
#include "frontends/hdl/instance.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <vpi_user.h>

enum { TEXT_BYTES = 64 };

/* The arguments of $ccbsim_open, in order. */
enum argument {
    CHIP,
    PANEL,
    LAYOUT,
    FOSC,
    VDD,
    VLCD,
    VLCD4,
    INPUTS,
    KEYS,
    COMMONS,
    SEGMENTS,
    LOGIC,
    ARGUMENT_COUNT
};

struct attachment {
    struct instance *instance;
    vpiHandle arguments[ARGUMENT_COUNT];
    double unit; /* picoseconds in one step of the simulator */
    bool is_pending;
    picoseconds wake;
    int number;
    struct attachment *next;
};

/* Verilog can hold a number but not a pointer. */
static struct attachment *attachments;

static void print(const char *line)
{
    vpi_printf("%s\n", line);
}

static picoseconds now(const struct attachment *self)
{
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    uint64_t steps = (uint64_t)time.high << 32 | time.low;
    if (self->unit < 1)
        return (picoseconds)(steps / (uint64_t)llround(1 / self->unit));
    return (double)steps * self->unit < (double)TIME_LIMIT
               ? (picoseconds)steps * llround(self->unit)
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

static void drive(vpiHandle object, const uint32_t *high, uint32_t unknown, int count)
{
    s_vpi_vecval words[SEGMENT_WORDS];
    for (int i = 0; i < count; i++)
        words[i] = (s_vpi_vecval){(PLI_INT32)(high[i] | unknown), (PLI_INT32)unknown};
    s_vpi_value value = {vpiVectorVal, .value.vector = words};
    vpi_put_value(object, &value, NULL, vpiNoDelay);
}

static PLI_INT32 on_wake(p_cb_data data);

static PLI_INT32 on_settled(p_cb_data data)
{
    struct attachment *self = (void *)data->user_data;
    s_vpi_vecval inputs = *read_value(self->arguments[INPUTS], vpiVectorVal).value.vector;
    s_vpi_vecval keys = *read_value(self->arguments[KEYS], vpiVectorVal).value.vector;
    const struct instance_outputs *outputs = &self->instance->outputs;
    self->is_pending = false;
    if (instance_step(self->instance, now(self),
                      wires_from((unsigned)inputs.aval, (unsigned)inputs.bval),
                      (uint32_t)(keys.aval & ~keys.bval))) {
        drive(self->arguments[COMMONS], outputs->commons, 0, COMMON_WORDS);
        drive(self->arguments[SEGMENTS], outputs->segments, 0, SEGMENT_WORDS);
        drive(self->arguments[LOGIC], &outputs->high, outputs->unknown, 1);
    }
    if (self->instance->board.over)
        vpi_control(vpiFinish, 0);

    picoseconds wake = instance_deadline(self->instance);
    if (wake != NEVER && wake != self->wake)
        call_back(self, cbAfterDelay, on_wake, NULL,
                  (uint64_t)ceil((double)(wake - now(self)) / self->unit));
    self->wake = wake;
    return 0;
}

/* Changes at one time are taken together, once the simulator has made them all. */
static PLI_INT32 on_wake(p_cb_data data)
{
    struct attachment *self = (void *)data->user_data;
    if (!self->is_pending)
        call_back(self, cbReadWriteSynch, on_settled, NULL, 0);
    self->is_pending = true;
    return 0;
}

static PLI_INT32 on_end(p_cb_data data)
{
    struct attachment *self = (void *)data->user_data;
    if (!instance_finish(self->instance, now(self)))
        vpip_set_return_value(1);
    instance_free(self->instance);
    self->instance = NULL;
    return 0;
}

static const char *plusarg(const char *prefix)
{
    s_vpi_vlog_info info = {0};
    vpi_get_vlog_info(&info);
    for (int i = 0; i < info.argc; i++)
        if (after_prefix(info.argv[i], prefix))
            return info.argv[i] + strlen(prefix);
    return NULL;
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

static struct instance *open_instance(const vpiHandle *arguments)
{
    char *texts[FOSC];
    double numbers[INPUTS];
    for (int i = CHIP; i < FOSC; i++)
        texts[i] = copy_text(read_value(arguments[i], vpiStringVal).value.str);
    for (int i = FOSC; i < INPUTS; i++)
        numbers[i] = read_value(arguments[i], vpiRealVal).value.real;
    const char *vcd = plusarg("+ccbsim_vcd=");
    const char *png = plusarg("+ccbsim_png=");
    const char *view = plusarg("+ccbsim_view=");
    view = view ? view : plusarg("+ccbsim_view") ? "*" : "";
    struct instance *instance = instance_open(&(struct instance_setup){
        vpi_get_str(vpiFullName, vpi_handle(vpiScope, arguments[LOGIC])), trim(texts[CHIP]),
        trim(texts[PANEL]), trim(texts[LAYOUT]), numbers[FOSC], numbers[VDD], numbers[VLCD],
        numbers[VLCD4], vcd ? vcd : "", png ? png : "", view, print});
    for (int i = CHIP; i < FOSC; i++)
        free(texts[i]);
    return instance;
}

// NOLINTBEGIN(readability-non-const-parameter): the signatures are VPI's
static PLI_INT32 call_open(PLI_BYTE8 *unused)
{
    (void)unused;
    struct attachment *self = NEW(struct attachment);
    take_arguments(self->arguments, ARGUMENT_COUNT);
    self->unit = pow(10, 12 + vpi_get(vpiTimePrecision, NULL));
    self->number = attachments ? attachments->number + 1 : 1;
    self->next = attachments;
    attachments = self;
    self->instance = open_instance(self->arguments);
    if (self->instance) {
        call_back(self, cbValueChange, on_wake, self->arguments[INPUTS], 0);
        call_back(self, cbValueChange, on_wake, self->arguments[KEYS], 0);
        call_back(self, cbEndOfSimulation, on_end, NULL, 0);
        on_wake(&(s_cb_data){.user_data = (PLI_BYTE8 *)self});
    }
    return give((s_vpi_value){vpiIntVal, .value.integer = self->instance ? self->number : 0});
}

/* The instance that a query's first argument names, up to date; NULL before it is open. */
static struct instance *queried(vpiHandle *arguments, int count)
{
    take_arguments(arguments, count);
    const struct attachment *self = attachments;
    while (self && self->number != read_value(arguments[0], vpiIntVal).value.integer)
        self = self->next;
    if (!self || !self->instance)
        return NULL;
    instance_catch_up(self->instance, now(self));
    return self->instance;
}

static PLI_INT32 call_segment(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle arguments[2];
    struct instance *instance = queried(arguments, 2);
    int d = read_value(arguments[1], vpiIntVal).value.integer;
    return give((s_vpi_value){vpiIntVal, .value.integer = instance ? instance_segment(instance, d)
                                                                   : BIT_UNDEFINED});
}

static PLI_INT32 call_text(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle arguments[2];
    struct instance *instance = queried(arguments, 2);
    const char *row = instance ? trim(read_value(arguments[1], vpiStringVal).value.str) : "";
    struct words text = words_of("%.*s", TEXT_BYTES, instance ? instance_text(instance, row) : "");
    return give((s_vpi_value){vpiStringVal, .value.str = text.text});
}

static PLI_INT32 call_warnings(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle argument = NULL;
    const struct instance *instance = queried(&argument, 1);
    return give(
        (s_vpi_value){vpiIntVal, .value.integer = instance ? instance_warnings(instance) : 0});
}

static PLI_INT32 text_size(PLI_BYTE8 *unused)
{
    (void)unused;
    return 8 * TEXT_BYTES;
}
// NOLINTEND(readability-non-const-parameter)

static void register_functions(void)
{
    s_vpi_systf_data functions[] = {
        {vpiSysFunc, vpiIntFunc, "$ccbsim_open", call_open},
        {vpiSysFunc, vpiIntFunc, "$ccbsim_segment", call_segment},
        {vpiSysFunc, vpiSizedFunc, "$ccbsim_text", call_text, NULL, text_size},
        {vpiSysFunc, vpiIntFunc, "$ccbsim_warnings", call_warnings},
    };
    for (int i = 0; i < COUNT_OF(functions); i++)
        vpi_register_systf(&functions[i]);
}

__attribute__((visibility("default"))) void (*vlog_startup_routines[])(void) = {register_functions,
                                                                                NULL};
