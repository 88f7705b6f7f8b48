/* Stimulus from a readable script. The language is described in docs/scripts.md. */
#ifndef SIM_SCRIPT_SCRIPT_H
#define SIM_SCRIPT_SCRIPT_H

#include "sim/host/input.h"
#include "sim/script/job.h"

bool script_run(struct input *input, struct script_job *job);

bool looks_like_script(const char *head);

#endif
