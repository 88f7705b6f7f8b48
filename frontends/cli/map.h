/* What `ccbsim map` found, for people and as JSON. */
#ifndef FRONTENDS_CLI_MAP_H
#define FRONTENDS_CLI_MAP_H

#include "frontends/cli/commands.h"
#include "frontends/film/mapping.h"

void print_mapping(FILE *file, const struct mapping *mapping);
cJSON *mapping_json(const struct mapping *mapping);

#endif
