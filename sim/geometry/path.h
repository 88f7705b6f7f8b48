/* SVG's paths, as chains of straight lines. */
#ifndef SIM_GEOMETRY_PATH_H
#define SIM_GEOMETRY_PATH_H

#include "sim/geometry/plane.h"

/* From a path's data. As in any renderer, a mistake ends the path there. */
struct outline path_read(const char *data);

/* From a polygon's or a polyline's points. */
struct outline path_through(const char *points, bool is_closed);

/* With elliptical corners. If they are as large as can be, it is an ellipse. */
struct outline path_round_box(struct box box, struct point radii);

/* What a pen of that width covers along the path. A cap adds half the width at each end. */
struct outline path_stroked(const struct outline *path, double width, bool has_caps);

#endif
