/* Choosing a part by name, and layout files that replace its address and transfers. */
#ifndef SIM_LAYOUT_MODEL_FILE_H
#define SIM_LAYOUT_MODEL_FILE_H

#include "models/model.h"
#include "sim/base/json.h"

enum { LAYOUT_FORMAT = 1 };

/* NULL, with the nearest name in the error, if there is none. */
const struct part *choose_part(const char *name, struct error *error);

/* Either may be NULL, but not both: a layout file can name its part. */
bool model_load(struct model *model, const struct part *part, const char *layout_path,
                struct error *error);

/* A part's built-in layout, as a layout file. The caller deletes it. */
cJSON *layout_to_json(const struct part *part);

const char *mode_name(enum mode mode);

#endif
