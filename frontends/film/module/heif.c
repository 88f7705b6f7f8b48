/* Decodes a HEIC photograph through libheif, if the build has that. */
#include "frontends/film/module/heif.h"

#include "sim/base/strings.h"

#include <libavutil/imgutils.h>
#include <string.h>

bool is_heif(AVIOContext *bytes)
{
    char head[sizeof "sizeftypheic"] = "";
    avio_read(bytes, (unsigned char *)head, sizeof head - 1);
    avio_seek(bytes, 0, SEEK_SET);
    return memcmp(head + 4, "ftyp", 4) == 0 && is_one_of(head + 8, "heic heix heim heis mif1");
}

#ifdef CCBSIM_HEIF
#include <libheif/heif.h>

static bool copy_image(const struct heif_image *image, AVFrame *frame)
{
    int stride = 0;
    const uint8_t *rows = heif_image_get_plane_readonly(image, heif_channel_interleaved, &stride);
    frame->format = AV_PIX_FMT_RGB24;
    frame->width = heif_image_get_width(image, heif_channel_interleaved);
    frame->height = heif_image_get_height(image, heif_channel_interleaved);
    if (!rows || av_frame_get_buffer(frame, 0) < 0)
        return false;
    av_image_copy_plane(frame->data[0], frame->linesize[0], rows, stride, 3 * frame->width,
                        frame->height);
    return true;
}

bool decode_heif(const char *path, AVFrame *frame, struct error *error)
{
    struct heif_context *file = heif_context_alloc();
    struct heif_image_handle *handle = NULL;
    struct heif_image *image = NULL;
    struct heif_error result = heif_context_read_from_file(file, path, NULL);
    if (!result.code)
        result = heif_context_get_primary_image_handle(file, &handle);
    if (!result.code)
        result = heif_decode_image(handle, &image, heif_colorspace_RGB, heif_chroma_interleaved_RGB,
                                   NULL);
    if (result.code || !copy_image(image, frame))
        error_set_at(error, path, 0,
                     "libheif cannot read it (%s); copy it from the phone again, or as JPEG",
                     result.code ? result.message : "it is too large");
    heif_image_release(image);
    heif_image_handle_release(handle);
    heif_context_free(file);
    return !failed(error);
}
#else
bool decode_heif(const char *path, AVFrame *frame, struct error *error)
{
    (void)frame;
    return fail_at(error, path, 0,
                   "it is HEIC, and this ccbsim was built without libheif; convert it to JPEG, or "
                   "install libheif-dev and build ccbsim again");
}
#endif
