/*
 * A panel's artwork as masks, by the same rules as frontends/render/artwork.c. Only the page can
 * draw an SVG, so each answer is an image for it to draw, and the next request has the pixels.
 * One image shows as many elements as lie well apart.
 */
#include "sim/picture/artwork.h"

#include "frontends/web/engine/glass.h"
#include "sim/base/memory.h"
#include "sim/geometry/drawing.h"
#include "sim/picture/ink.h"

#include <stdlib.h>
#include <string.h>

#define MARGIN_SHARE 0.012 /* of the width, for strokes */
#define ONLY_CHOSEN                                                                                \
    ":root{visibility:hidden !important}clipPath,mask,pattern,marker{visibility:visible}"          \
    "[visibility=visible],[style*='visibility:visible']{visibility:inherit !important}"

enum { PIXEL_SIZE = sizeof(uint32_t) };

struct area {
    int left, top, right, bottom;
};

struct element {
    struct area area;
    bool is_due, is_in_image;
    struct raster mask; /* once it has been found */
};

static struct job {
    const struct panel *panel;
    int width, height;
    enum { ELEMENTS, WHOLE, REST } stage;
    int attempt;
    char *revealing; /* the styles of the attempts so far */
    struct element *elements;
    struct color *colors;
    struct artwork_layers layers;
} job;

static struct raster new_raster(int width, int height, int pixel_size)
{
    return (struct raster){allocate((size_t)width * (size_t)height + 1, (size_t)pixel_size), width,
                           height, width * pixel_size};
}

static uint8_t *pixel_of(const struct raster *raster, int x, int y)
{
    return raster->bytes + (size_t)y * (size_t)raster->stride + (size_t)x * PIXEL_SIZE;
}

/* The size of text is only a guess. */
static struct area area_of(const struct drawing *drawing, const char *id)
{
    int index = 0;
    while (index < drawing->count &&
           !(drawing->figures[index].id && strcmp(drawing->figures[index].id, id) == 0))
        index++;
    if (index == drawing->count ||
        drawing->figures[index].box.width + drawing->figures[index].box.height <= 0)
        return (struct area){0, 0, job.width, job.height};
    struct box box = drawing->figures[index].box;
    double margin = MARGIN_SHARE * job.panel->width;
    for (int i = index; i < MAX(drawing->figures[index].end, index + 1); i++)
        if (drawing->figures[i].is_rough)
            margin =
                MAX(margin, MAX(drawing->figures[i].box.width / 2, drawing->figures[i].box.height));
    double scale = job.width / job.panel->width;
    return (struct area){(int)fmin(fmax((box.x - margin) * scale, 0), job.width),
                         (int)fmin(fmax((box.y - margin) * scale, 0), job.height),
                         (int)fmin(fmax((box.x + box.width + margin) * scale, 0), job.width),
                         (int)fmin(fmax((box.y + box.height + margin) * scale, 0), job.height)};
}

static void start(int width, int height)
{
    const struct panel *panel = shown_scene()->panel;
    struct drawing drawing = drawing_read(panel->svg);
    job = (struct job){panel,
                       width,
                       height,
                       .revealing = copy_text(""),
                       .elements = allocate((size_t)panel->shape_count + 1, sizeof *job.elements),
                       .colors = allocate((size_t)panel->shape_count + 1, sizeof *job.colors),
                       .layers.segments = new_raster(width, height, PIXEL_SIZE)};
    for (int i = 0; i < panel->shape_count; i++) {
        job.colors[i] = panel->shapes[i].color;
        if (panel->shapes[i].kind == SHAPE_ARTWORK)
            job.elements[i] = (struct element){area_of(&drawing, panel->shapes[i].text), true};
    }
    drawing_free(&drawing);
}

static bool has_room(struct area area, int before)
{
    for (const struct element *other = job.elements; other < job.elements + before; other++)
        if (other->is_in_image && area.left < other->area.right && other->area.left < area.right &&
            area.top < other->area.bottom && other->area.top < area.bottom)
            return false;
    return true;
}

/* The sheet that shows the next few elements. NULL if this attempt has none left. */
static char *choose_elements(void)
{
    char *sheet = NULL;
    for (int i = 0; i < job.panel->shape_count; i++) {
        const struct shape *shape = &job.panel->shapes[i];
        struct element *element = &job.elements[i];
        element->is_in_image = element->is_due && has_room(element->area, i);
        if (!element->is_in_image)
            continue;
        if (!sheet)
            sheet = copy_text(ONLY_CHOSEN);
        style_element(&sheet, shape, "visibility:visible !important");
        for (int k = 1; k <= job.attempt; k++)
            style_with_parts(&sheet, shape, ATTEMPTS[k].style);
    }
    return sheet;
}

static void start_next_attempt(void)
{
    if (++job.attempt == ATTEMPT_COUNT) {
        job.stage = WHOLE;
        return;
    }
    for (int i = 0; i < job.panel->shape_count; i++) {
        job.elements[i].is_due =
            is_drawn_segment(&job.panel->shapes[i]) && !job.elements[i].mask.bytes;
        if (job.elements[i].is_due)
            style_with_parts(&job.revealing, &job.panel->shapes[i], ATTEMPTS[job.attempt].style);
    }
}

static char *next_sheet(void)
{
    char *sheet = NULL;
    while (job.stage == ELEMENTS && !(sheet = choose_elements()))
        start_next_attempt();
    if (!sheet)
        sheet = copy_text(job.revealing);
    if (job.stage == REST)
        hide_segments(&sheet, job.panel);
    return sheet;
}

/* A canvas gives red, green, blue and alpha, not multiplied. Our words are little-endian. */
static struct raster take_pixels(const cJSON *request)
{
    uint8_t *bytes = (uint8_t *)(uintptr_t)number_in(request, "pixels"); // NOLINT: an address
    for (uint8_t *at = bytes; at < bytes + (size_t)job.width * (size_t)job.height * PIXEL_SIZE;
         at += PIXEL_SIZE) {
        uint8_t red = at[0];
        if (at[3] == 0)
            continue;
        at[0] = (uint8_t)(at[2] * at[3] / UINT8_MAX);
        at[1] = (uint8_t)(at[1] * at[3] / UINT8_MAX);
        at[2] = (uint8_t)(red * at[3] / UINT8_MAX);
    }
    return (struct raster){bytes, job.width, job.height, job.width * PIXEL_SIZE};
}

static struct area inked_part(const struct raster *image, struct area area)
{
    struct area ink = {area.right, area.bottom, area.left, area.top};
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            if (pixel_of(image, x, y)[3])
                ink =
                    (struct area){MIN(ink.left, x), MIN(ink.top, y), MAX(ink.right, x + 1), y + 1};
    return ink.right > ink.left ? ink : (struct area){0};
}

static void lay_on_segments(const struct raster *drawn, struct area area)
{
    for (int y = 0; y < drawn->height; y++) {
        for (int x = 0; x < drawn->width; x++) {
            const uint8_t *own = pixel_of(drawn, x, y);
            uint8_t *under = pixel_of(&job.layers.segments, area.left + x, area.top + y);
            for (int i = 0; i < PIXEL_SIZE; i++)
                under[i] = (uint8_t)(own[i] + under[i] * (UINT8_MAX - own[3]) / UINT8_MAX);
        }
    }
}

static void take_element(const struct raster *image, int index)
{
    struct element *element = &job.elements[index];
    struct area ink = inked_part(image, element->area);
    struct raster drawn = {pixel_of(image, ink.left, ink.top), ink.right - ink.left,
                           ink.bottom - ink.top, image->stride};
    bool is_lit = is_segment(&job.panel->shapes[index]);
    element->is_due = false;
    if (drawn.width == 0 || (is_lit && peak_alpha(&drawn) < ATTEMPTS[job.attempt].least_alpha))
        return;
    if (is_lit) {
        lay_on_segments(&drawn, ink);
        clear_cut_outs(&drawn, job.panel->negative);
    }
    job.colors[index] = ink_color(&drawn);
    element->area = ink;
    element->mask = new_raster(drawn.width, drawn.height, 1);
    for (int i = 0; i < drawn.width * drawn.height; i++)
        element->mask.bytes[i] = pixel_of(&drawn, i % drawn.width, i / drawn.width)[3];
}

static void finish(cJSON *masks)
{
    for (int i = 0; i < job.panel->shape_count; i++) {
        const struct raster *mask = &job.elements[i].mask;
        struct area area = job.elements[i].area;
        if (!mask->bytes)
            continue;
        if (is_segment(&job.panel->shapes[i]))
            clear_covered(mask, area.left, area.top, &job.layers);
        cJSON *item = add_object(masks);
        put_number(item, "shape", i);
        put_box(item, "box", (struct box){area.left, area.top, mask->width, mask->height});
        put_bytes(item, "alpha", mask->bytes, (size_t)mask->width * (size_t)mask->height);
    }
    set_shape_colors(job.colors);
    free(job.elements);
    free(job.revealing);
    free(job.layers.whole.bytes);
    free(job.layers.segments.bytes);
    free(job.layers.rest.bytes);
}

/* The last image is the artwork without its segments, which the page keeps. */
void answer_artwork(const cJSON *request, cJSON *answer)
{
    if (!cJSON_GetObjectItem(request, "pixels")) {
        start((int)number_in(request, "width"), (int)number_in(request, "height"));
    } else if (job.stage == ELEMENTS) {
        struct raster image = take_pixels(request);
        for (int i = 0; i < job.panel->shape_count; i++)
            if (job.elements[i].is_in_image)
                take_element(&image, i);
        free(image.bytes);
    } else if (job.stage == WHOLE) {
        job.layers.whole = take_pixels(request);
        job.stage = REST;
    } else {
        job.layers.rest = take_pixels(request);
        finish(cJSON_AddArrayToObject(answer, "masks"));
        return;
    }
    char *sheet = next_sheet();
    put_own_text(answer, "svg", artwork_as_image(job.panel, sheet, ""));
    free(sheet);
}
