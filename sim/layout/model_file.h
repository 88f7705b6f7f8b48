/* Choosing a part by name, and layout files, which replace its transfers or describe a new part. */
#ifndef SIM_LAYOUT_MODEL_FILE_H
#define SIM_LAYOUT_MODEL_FILE_H

#include "models/model.h"
#include "sim/text/json.h"

enum { LAYOUT_FORMAT = 1 };

/* NULL, with an error, if there is none. "draft" is the part of any layout that names no chip. */
const struct part *choose_part(const char *name, struct error *error);

/* Either may be NULL, but not both: a layout file can name its part, or else it is a draft. */
bool model_load(struct model *model, const struct part *part, const char *layout_path,
                struct error *error);

/* A part's built-in layout, as a layout file. The caller deletes it. */
cJSON *layout_to_json(const struct part *part);

/* A layout file with no transfers yet, and one more for its list. A NULL part makes a draft. */
cJSON *layout_new_json(const struct part *part, uint8_t address, const char *comment);
cJSON *layout_add_json(cJSON *transfers, const struct transfer_spec *spec);

#endif
