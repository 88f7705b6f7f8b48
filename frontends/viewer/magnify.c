/* Zooming into the glass and moving about it, in any mode. */
#include "frontends/viewer/viewer.h"

#define MOST_MAGNIFIED 16.0
#define MOST_PIXELS 10e6 /* the whole picture is drawn, and in several layers */

static struct box glass_pixels(const struct screen *screen)
{
    const struct box *glass = &screen->glass;
    return (struct box){glass->x * screen->zoom, glass->y * screen->zoom,
                        glass->width * screen->zoom, glass->height * screen->zoom};
}

bool points_at_glass(const struct viewer *viewer)
{
    return box_contains(glass_pixels(&viewer->screen), viewer->pointer);
}

const struct shape *pick_in_picture(const struct viewer *viewer)
{
    return renderer_pick(viewer->renderer, (int)(viewer->pointer.x - viewer->picture_at.x),
                         (int)(viewer->pointer.y - viewer->picture_at.y));
}

static double fitted_width(const struct viewer *viewer)
{
    struct box area = glass_pixels(&viewer->screen);
    return MIN(MIN(area.width, area.height / picture_aspect(viewer->scene->panel)),
               MAX_PICTURE_SIDE / 2.0);
}

static double most_magnification(const struct viewer *viewer)
{
    double aspect = picture_aspect(viewer->scene->panel);
    double widest = MIN(sqrt(MOST_PIXELS / aspect), (MAX_PICTURE_SIDE - 1) / MAX(aspect, 1));
    return MAX(MIN(widest / MAX(fitted_width(viewer), 1), MOST_MAGNIFIED), 1);
}

/* A side that is shorter than the area stays centred, and a longer one leaves no gap. */
static double kept_in_sight(double offset, double length, double room)
{
    double most = MAX(length - room, 0) / 2;
    return MAX(MIN(offset, most), -most);
}

struct box place_picture(struct viewer *viewer)
{
    struct box area = glass_pixels(&viewer->screen);
    viewer->magnification = MAX(MIN(viewer->magnification, most_magnification(viewer)), 1);
    double width = MAX(floor(fitted_width(viewer) * viewer->magnification), 1);
    double height = ceil(width * picture_aspect(viewer->scene->panel));
    viewer->pan = (struct point){kept_in_sight(viewer->pan.x, width, area.width),
                                 kept_in_sight(viewer->pan.y, height, area.height)};
    return (struct box){round(box_centre(area).x - width / 2 + viewer->pan.x),
                        round(box_centre(area).y - height / 2 + viewer->pan.y), width, height};
}

/* What is under the pointer stays there. */
void magnify(struct viewer *viewer, double factor)
{
    struct point centre = box_centre(glass_pixels(&viewer->screen));
    struct point fixed = points_at_glass(viewer) ? viewer->pointer : centre;
    double before = viewer->magnification;
    viewer->magnification = MAX(MIN(before * factor, most_magnification(viewer)), 1);
    factor = viewer->magnification / before;
    viewer->pan.x = factor * viewer->pan.x + (1 - factor) * (fixed.x - centre.x);
    viewer->pan.y = factor * viewer->pan.y + (1 - factor) * (fixed.y - centre.y);
}
