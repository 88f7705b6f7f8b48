/* The scene that the page shows, of a run or of a design. */
#ifndef FRONTENDS_WEB_ENGINE_GLASS_H
#define FRONTENDS_WEB_ENGINE_GLASS_H

#include "frontends/web/engine/requests.h"

void show_scene(const struct scene *scene);
const struct scene *shown_scene(void);

/* The colours that its artwork turned out to have. This takes them over. */
void set_shape_colors(struct color *colors);

/* Its coats and its text, and the shape that the request probes. */
void describe_frame(cJSON *answer, double clock_hz, uint32_t keys, const cJSON *request);

#endif
