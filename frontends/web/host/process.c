/* In place of sim/host/process.c. The one helper here is the AVR core, in runtime/avr.ts. */
#include "sim/host/process.h"

#include "frontends/web/host/absent.h"
#include "frontends/web/host/linkage.h"

#include <string.h>

/* Zero if the build has left the core out. */
IMPORT(startCore) int host_start_core(void);
IMPORT(sendToCore) bool host_send_to_core(int id, const void *bytes, size_t size);
IMPORT(receiveFromCore) bool host_receive_from_core(int id, void *bytes, size_t size);
IMPORT(stopCore) void host_stop_core(int id);

bool process_start(struct process *process, const char *const *words, FILE *file,
                   struct error *reason)
{
    (void)file;
    if (strcmp(words[0], "ccbsim-avr") != 0)
        return fail(reason, "FST " NEEDS_NATIVE ", or convert with GTKWave's fst2vcd and vcd2fst");
    process->id = host_start_core();
    return process->id ||
           fail(reason, "this ccbsim was built without its AVR core, so it cannot run firmware; "
                        "build it again without -DCCBSIM_AVR=OFF");
}

bool process_send(const struct process *process, const void *bytes, size_t size)
{
    return host_send_to_core(process->id, bytes, size);
}

bool process_receive(const struct process *process, void *bytes, size_t size)
{
    return host_receive_from_core(process->id, bytes, size);
}

void process_stop(struct process *process)
{
    host_stop_core(process->id);
    process->id = 0;
}
