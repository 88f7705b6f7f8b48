/* Encodes the frames of a scene as a GIF. */
#include "frontends/render/gif/gif.h"

#include "frontends/graphics.h"
#include "frontends/render/gif/palette.h"
#include "frontends/render/renderer.h"
#include "sim/base/memory.h"

#include <gif_lib.h>
#include <math.h>
#include <stdlib.h>

enum { UNCHANGED = 0, LONGEST_DELAY = 60000, MAX_FRAMES = 6000 };

/* The part of the picture that a frame changes. */
struct patch {
    int left, top, right, bottom;
    int64_t since;
};

struct gif {
    GifFileType *file;
    struct error *error;
    const struct scene *scene;
    struct renderer *renderer;
    int edition;
    int width, height;
    cairo_surface_t *surface;
    uint32_t *shown;  /* each pixel as it was when it was last written */
    uint8_t *entries; /* each pixel of the patch, in the palette */

    /* A frame says how long it lasts, so it is held back until the next one differs. */
    struct patch patch;
    int frame_count;
    struct palette palette;
};

static int put_bytes(GifFileType *file, const GifByteType *bytes, int size)
{
    /* A failed write stays in the file's error flag, where its owner will look. */
    fwrite(bytes, 1, (size_t)size, file->UserData);
    return size;
}

static void check(struct gif *gif, int status)
{
    if (status == GIF_ERROR)
        error_set(gif->error, "cannot make the GIF: %s; try a smaller --width",
                  GifErrorString(gif->file->Error));
}

/* The grid changes with the duty, and a GIF has one size. */
static double tallest_aspect(const struct scene *scene)
{
    double aspect = picture_aspect(scene->panel);
    for (int duty = 1; scene->grid && duty <= MAX_DUTY; duty++) {
        if (!scene->model->pinout.display_bits[duty])
            continue;
        struct panel *grid = panel_grid(scene->model, duty, scene->roles);
        aspect = MAX(aspect, picture_aspect(grid));
        panel_free(grid);
    }
    return aspect;
}

static void put_header(struct gif *gif)
{
    static const uint8_t loop_for_ever[] = {1, 0, 0};
    static const char application[] = "NETSCAPE2.0";
    EGifSetGifVersion(gif->file, true);
    check(gif, EGifPutScreenDesc(gif->file, gif->width, gif->height, 8, 0, NULL));
    check(gif, EGifPutExtensionLeader(gif->file, APPLICATION_EXT_FUNC_CODE));
    check(gif, EGifPutExtensionBlock(gif->file, sizeof application - 1, application));
    check(gif, EGifPutExtensionBlock(gif->file, sizeof loop_for_ever, loop_for_ever));
    check(gif, EGifPutExtensionTrailer(gif->file));
}

struct gif *gif_open(FILE *file, const struct scene *scene, int width, struct error *error)
{
    struct renderer *renderer = renderer_new(scene->panel, width, error);
    GifFileType *encoder = renderer ? EGifOpen(file, put_bytes, NULL) : NULL;
    if (!encoder) {
        renderer_free(renderer);
        error_set(error, "there is no memory to make the GIF");
        return NULL;
    }
    struct gif *gif = NEW(struct gif);
    gif->file = encoder;
    gif->error = error;
    gif->scene = scene;
    gif->renderer = renderer;
    gif->edition = scene->edition;
    gif->width = width;
    gif->height = (int)MIN(ceil(width * tallest_aspect(scene)), MAX_PICTURE_SIDE);
    gif->surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, gif->height);
    gif->shown = allocate((size_t)width * (size_t)gif->height, sizeof *gif->shown);
    gif->entries = allocate((size_t)width * (size_t)gif->height, 1);
    put_header(gif);
    return gif;
}

static void put_patch(struct gif *gif, int delay)
{
    const struct patch *patch = &gif->patch;
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay, UNCHANGED};
    GifByteType extension[4];
    int size = (int)EGifGCBToExtension(&control, extension);
    check(gif, EGifPutExtension(gif->file, GRAPHICS_EXT_FUNC_CODE, size, extension));

    GifColorType colors[MAX_PALETTE + 1] = {{0}};
    for (int i = 1; i <= gif->palette.count; i++) {
        uint32_t color = gif->palette.entries[i];
        colors[i] = (GifColorType){color >> 16 & 0xFF, color >> 8 & 0xFF, color & 0xFF};
    }
    int bits = GifBitSize(gif->palette.count + 1);
    ColorMapObject map = {1 << bits, bits, false, colors};
    int width = patch->right - patch->left;
    check(gif, EGifPutImageDesc(gif->file, patch->left, patch->top, width,
                                patch->bottom - patch->top, false, &map));
    for (int y = patch->top; y < patch->bottom && !failed(gif->error); y++)
        check(gif, EGifPutLine(gif->file, &gif->entries[y * gif->width + patch->left], width));
}

/* A wait too long for one frame goes on in frames of a single unchanged pixel. */
static void put_frame(struct gif *gif, int64_t until)
{
    int64_t left = gif->frame_count > 0 ? until - gif->patch.since : 0;
    while (left > 0 && !failed(gif->error)) {
        int delay = left > UINT16_MAX ? LONGEST_DELAY : (int)left;
        put_patch(gif, delay);
        left -= delay;
        gif->patch = (struct patch){.right = 1, .bottom = 1};
        gif->entries[0] = UNCHANGED;
    }
}

/* The pixels, with no gap between rows, as is cairo's way at four bytes each. NULL on an error. */
static const uint32_t *draw(struct gif *gif)
{
    if (gif->edition != gif->scene->edition) {
        renderer_free(gif->renderer);
        gif->renderer = renderer_new(gif->scene->panel, gif->width, gif->error);
        gif->edition = gif->scene->edition;
    }
    if (!gif->renderer)
        return NULL;
    cairo_t *cr = cairo_create(gif->surface);
    if (gif->renderer->canvas.height < gif->height)
        cairo_paint(cr);
    renderer_draw(gif->renderer, cr, gif->scene);
    cairo_destroy(cr);
    cairo_surface_flush(gif->surface);
    const void *pixels = cairo_image_surface_get_data(gif->surface);
    if (!pixels)
        error_set(gif->error, "there is no memory to make the GIF; try a smaller --width");
    return pixels;
}

static uint32_t rgb(uint32_t pixel)
{
    return pixel & 0xFFFFFF;
}

static bool has_changed(const struct gif *gif, const uint32_t *pixels, int index)
{
    return gif->frame_count == 0 || !colors_are_alike(rgb(pixels[index]), gif->shown[index]);
}

/* Also asks the palette for their colours. */
static struct patch find_changes(struct gif *gif, const uint32_t *pixels)
{
    struct patch patch = {gif->width, gif->height, 0, 0, 0};
    for (int y = 0; y < gif->height; y++) {
        for (int x = 0; x < gif->width; x++) {
            if (!has_changed(gif, pixels, y * gif->width + x))
                continue;
            palette_want(&gif->palette, rgb(pixels[y * gif->width + x]));
            patch = (struct patch){MIN(patch.left, x), MIN(patch.top, y), MAX(patch.right, x + 1),
                                   y + 1, 0};
        }
    }
    return patch;
}

static void take_changes(struct gif *gif, const uint32_t *pixels)
{
    palette_choose(&gif->palette);
    for (int y = gif->patch.top; y < gif->patch.bottom; y++) {
        for (int x = gif->patch.left; x < gif->patch.right; x++) {
            int i = y * gif->width + x;
            gif->entries[i] = UNCHANGED;
            if (has_changed(gif, pixels, i)) {
                gif->shown[i] = rgb(pixels[i]);
                gif->entries[i] = gif->palette.entry_of[gif->shown[i]];
            }
        }
    }
    palette_clear(&gif->palette);
}

void gif_add(struct gif *gif, int64_t hundredths)
{
    const uint32_t *pixels = failed(gif->error) ? NULL : draw(gif);
    if (!pixels)
        return;
    struct patch patch = find_changes(gif, pixels);
    if (patch.bottom == 0)
        return;
    put_frame(gif, hundredths);
    gif->patch = patch;
    gif->patch.since = hundredths;
    take_changes(gif, pixels);
    if (++gif->frame_count > MAX_FRAMES)
        error_set(gif->error,
                  "the GIF is past the limit of %d frames after %s; choose a shorter part with "
                  "--from and --until",
                  MAX_FRAMES, time_words(hundredths * 10 * MILLISECOND).text);
}

void gif_close(struct gif *gif, int64_t hundredths)
{
    put_frame(gif, hundredths);
    EGifCloseFile(gif->file, NULL);
    renderer_free(gif->renderer);
    cairo_surface_destroy(gif->surface);
    free(gif->shown);
    free(gif->entries);
    free(gif);
}
