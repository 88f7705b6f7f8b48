/* No output may replace an input, or another output. */
#include "frontends/cli/commands.h"
#include "sim/base/output.h"

#include <string.h>

bool refuse_overlap(const char *const *outputs, int output_count, const char *const *inputs,
                    int input_count, struct error *error)
{
    for (int i = 0; i < output_count; i++) {
        for (int k = 0; outputs[i] && k < input_count; k++)
            if (inputs[k] && is_same_file(inputs[k], outputs[i]))
                return fail_at(
                    error, outputs[i], 0,
                    "it is an input too, and would be overwritten; give the output another name");
        for (int k = 0; outputs[i] && k < i; k++)
            if (outputs[k] &&
                (strcmp(outputs[k], outputs[i]) == 0 || is_same_file(outputs[k], outputs[i])))
                return fail_at(error, outputs[i], 0,
                               "two outputs have this name; give each its own");
    }
    return true;
}
