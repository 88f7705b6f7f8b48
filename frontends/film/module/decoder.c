/* Frames from a file, through FFmpeg. */
#include "frontends/film/maths/numbers.h"
#include "frontends/film/module/exports.h"
#include "frontends/film/module/heif.h"
#include "sim/base/format.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libswscale/swscale.h>
#include <stdlib.h>
#include <unistd.h>

/* Spare threads decode ahead while a frame is worked on, but each holds frames of its own. */
enum { MOST_THREADS = 4, MOST_PIXELS = 1 << 27 };

/*
 * What sets a stored frame upright: it is mirrored along either axis, and then those are swapped.
 */
struct orientation {
    bool flips_x, flips_y, swaps;
};

struct decoder {
    char *path;
    struct error *error;
    AVIOContext *bytes;
    AVFormatContext *file; /* NULL for HEIC */
    AVStream *stream;
    AVCodecContext *codec;
    AVPacket *packet;
    AVFrame *frame;
    struct SwsContext *scalers[2]; /* to grey, and to colour */
    struct orientation orientation;
    int frames;
    double time;
};

static struct words reason(int code)
{
    struct words words;
    av_strerror(code, words.text, sizeof words.text);
    return words;
}

static bool check_read(const struct decoder *decoder, int code)
{
    return code >= 0 || fail_at(decoder->error, decoder->path, 0,
                                "FFmpeg cannot read it (%s); give a whole video, a GIF, or a "
                                "folder of photographs",
                                reason(code).text);
}

/* FFmpeg is handed the open file and no protocol, so nothing in it can lead to another. */
static bool open_container(struct decoder *decoder)
{
    const AVInputFormat *format = NULL;
    int code = av_probe_input_buffer(decoder->bytes, &format, decoder->path, NULL, 0, 0);
    if (!check_read(decoder, code))
        return false;
    if (is_one_of(format->name, "concat hls dash imf sdp"))
        return fail_at(decoder->error, decoder->path, 0,
                       "it is a playlist, which only names other files; give the video itself");
    decoder->file = avformat_alloc_context();
    if (!decoder->file)
        return check_read(decoder, AVERROR(ENOMEM));
    decoder->file->pb = decoder->bytes;

    AVDictionary *options = NULL;
    av_dict_set(&options, "protocol_whitelist", "none", 0);
    av_dict_set(&options, "pattern_type", "none", 0); /* % in a name is a %  */
    av_dict_set(&options, "min_delay", "1", 0); /* or a GIF's 10 ms becomes 100, as in browsers */
    code = avformat_open_input(&decoder->file, decoder->path, format, &options);
    av_dict_free(&options);
    return check_read(decoder, code < 0 ? code : avformat_find_stream_info(decoder->file, NULL));
}

static bool open_codec(struct decoder *decoder)
{
    int index = av_find_best_stream(decoder->file, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    if (index < 0)
        return fail_at(decoder->error, decoder->path, 0,
                       "it holds no pictures; give a video, a GIF or a folder of photographs");
    decoder->stream = decoder->file->streams[index];
    const AVCodecParameters *parameters = decoder->stream->codecpar;
    const AVCodec *codec = avcodec_find_decoder(parameters->codec_id);
    decoder->codec = codec ? avcodec_alloc_context3(codec) : NULL;
    decoder->packet = av_packet_alloc();
    bool is_ready = decoder->codec && decoder->packet &&
                    avcodec_parameters_to_context(decoder->codec, parameters) >= 0;
    if (is_ready) {
        decoder->codec->thread_count = (int)MIN(sysconf(_SC_NPROCESSORS_ONLN) + 2, MOST_THREADS);
        decoder->codec->max_pixels = MOST_PIXELS;
    }
    return (is_ready && avcodec_open2(decoder->codec, codec, NULL) >= 0) ||
           fail_at(decoder->error, decoder->path, 0,
                   "this FFmpeg cannot decode its %s; convert it to H.264 or JPEG",
                   avcodec_get_name(parameters->codec_id));
}

struct decoder *decoder_open(const char *path, struct error *error)
{
    av_log_set_level(AV_LOG_QUIET);
    struct decoder *decoder = NEW(struct decoder);
    decoder->path = copy_text(path);
    decoder->error = error;
    decoder->frame = av_frame_alloc();
    char *url = new_text("file:%s", path);
    int code = decoder->frame ? avio_open(&decoder->bytes, url, AVIO_FLAG_READ) : AVERROR(ENOMEM);
    free(url);
    if (check_read(decoder, code) &&
        (is_heif(decoder->bytes) || (open_container(decoder) && open_codec(decoder))))
        return decoder;
    decoder_close(decoder);
    return NULL;
}

void decoder_close(struct decoder *decoder)
{
    if (!decoder)
        return;
    sws_freeContext(decoder->scalers[0]);
    sws_freeContext(decoder->scalers[1]);
    av_frame_free(&decoder->frame);
    av_packet_free(&decoder->packet);
    avcodec_free_context(&decoder->codec);
    avformat_close_input(&decoder->file);
    avio_closep(&decoder->bytes);
    free(decoder->path);
    free(decoder);
}

static const void *stream_display_matrix(const AVStream *stream)
{
#if LIBAVFORMAT_VERSION_MAJOR >= 61
    const AVPacketSideData *data =
        av_packet_side_data_get(stream->codecpar->coded_side_data,
                                stream->codecpar->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
    return data ? data->data : NULL;
#else
    return av_stream_get_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX, NULL);
#endif
}

/* A photograph says which way is up in its frame, and a video in its stream. */
static struct orientation find_orientation(const struct decoder *decoder)
{
    const AVFrameSideData *data =
        av_frame_get_side_data(decoder->frame, AV_FRAME_DATA_DISPLAYMATRIX);
    const int32_t *m = data ? (const void *)data->data : stream_display_matrix(decoder->stream);
    if (!m)
        return (struct orientation){0};
    bool swaps = llabs(m[1]) > llabs(m[0]);
    return (struct orientation){m[swaps ? 1 : 0] < 0, m[swaps ? 3 : 4] < 0, swaps};
}

/* Damaged packets are passed over, as a player does. */
static bool decode(struct decoder *decoder)
{
    for (bool is_drained = false;;) {
        int code = avcodec_receive_frame(decoder->codec, decoder->frame);
        if (code >= 0 || code == AVERROR_EOF || is_drained)
            return code >= 0;
        is_drained = av_read_frame(decoder->file, decoder->packet) < 0;
        if (is_drained || decoder->packet->stream_index == decoder->stream->index)
            avcodec_send_packet(decoder->codec, is_drained ? NULL : decoder->packet);
        av_packet_unref(decoder->packet);
    }
}

static bool next_of_heif(struct decoder *decoder, struct film_frame *frame)
{
    if (decoder->frames++ > 0 || !decode_heif(decoder->path, decoder->frame, decoder->error))
        return false;
    *frame = (struct film_frame){0, 1, decoder->frame->width, decoder->frame->height, 1, SDR};
    return true;
}

static enum dynamic_range range_of(const AVFrame *frame)
{
    return frame->color_trc == AVCOL_TRC_ARIB_STD_B67 ? HLG
           : frame->color_trc == AVCOL_TRC_SMPTE2084  ? PQ
                                                      : SDR;
}

bool decoder_next(struct decoder *decoder, struct film_frame *frame)
{
    if (!decoder->file)
        return next_of_heif(decoder, frame);
    if (!decode(decoder)) {
        if (decoder->frames == 0)
            error_set_at(decoder->error, decoder->path, 0,
                         "FFmpeg can decode no picture in it; copy it from the camera again");
        return false;
    }
    AVFrame *decoded = decoder->frame;
    AVRational rate = decoder->stream->avg_frame_rate;
    double time = (double)decoded->best_effort_timestamp * av_q2d(decoder->stream->time_base);
    bool is_timed = decoded->best_effort_timestamp != AV_NOPTS_VALUE &&
                    (decoder->frames == 0 || time > decoder->time);
    decoder->time = is_timed ? time : decoder->time + (rate.num > 0 ? 1 / av_q2d(rate) : 0.04);
    decoder->orientation = find_orientation(decoder);
    decoder->frames++;

    int64_t size = avio_size(decoder->bytes);
    AVRational pixel = av_guess_sample_aspect_ratio(decoder->file, decoder->stream, decoded);
    double aspect = pixel.num > 0 ? clamp(av_q2d(pixel), 0.25, 4) : 1;
    bool swaps = decoder->orientation.swaps;
    *frame = (struct film_frame){decoder->time,
                                 size > 0 ? (double)avio_tell(decoder->bytes) / (double)size : 0,
                                 swaps ? decoded->height : decoded->width,
                                 swaps ? decoded->width : decoded->height,
                                 swaps ? 1 / aspect : aspect,
                                 range_of(decoded)};
    return true;
}

static bool crop(AVFrame *frame, struct area area, struct orientation way)
{
    if (way.swaps)
        area = (struct area){area.y, area.x, area.height, area.width};
    const int across[] = {area.x, frame->width - area.x - area.width};
    const int down[] = {area.y, frame->height - area.y - area.height};
    frame->crop_left = (size_t)across[way.flips_x];
    frame->crop_right = (size_t)across[!way.flips_x];
    frame->crop_top = (size_t)down[way.flips_y];
    frame->crop_bottom = (size_t)down[!way.flips_y];
    return av_frame_apply_cropping(frame, AV_FRAME_CROP_UNALIGNED) >= 0;
}

static bool scale(struct SwsContext **scaler, const AVFrame *from, AVFrame *to)
{
    *scaler = sws_getCachedContext(*scaler, from->width, from->height, from->format, to->width,
                                   to->height, to->format, SWS_AREA, NULL, NULL, NULL);
    if (!*scaler || av_frame_get_buffer(to, 0) < 0)
        return false;
    sws_setColorspaceDetails(*scaler, sws_getCoefficients((int)from->colorspace),
                             from->color_range == AVCOL_RANGE_JPEG,
                             sws_getCoefficients(SWS_CS_DEFAULT), 1, 0, 1 << 16, 1 << 16);
    return sws_scale(*scaler, (const uint8_t *const *)from->data, from->linesize, 0, from->height,
                     to->data, to->linesize) > 0;
}

static void copy_upright(const AVFrame *frame, struct orientation way, struct raster *image)
{
    ptrdiff_t channels = image->channels;
    ptrdiff_t across = way.flips_x ? -channels : channels;
    ptrdiff_t down = way.flips_y ? -frame->linesize[0] : frame->linesize[0];
    const uint8_t *row =
        frame->data[0] - MIN(across, 0) * (frame->width - 1) - MIN(down, 0) * (frame->height - 1);
    ptrdiff_t step = way.swaps ? down : across;
    uint8_t *out = image->at;
    for (int y = 0; y < image->height; y++, out += channels * image->width) {
        const uint8_t *in = row + y * (way.swaps ? across : down);
        if (step == channels)
            memcpy(out, in, (size_t)(channels * image->width));
        for (int x = 0; step != channels && x < image->width; x++)
            for (int channel = 0; channel < channels; channel++)
                out[x * channels + channel] = in[x * step + channel];
    }
}

bool decoder_cut(struct decoder *decoder, struct area area, struct raster *image)
{
    bool is_colour = image->channels == 3;
    AVFrame *part = av_frame_clone(decoder->frame);
    AVFrame *scaled = av_frame_alloc();
    if (scaled) {
        scaled->format = is_colour ? AV_PIX_FMT_RGB24 : AV_PIX_FMT_GRAY8;
        scaled->width = decoder->orientation.swaps ? image->height : image->width;
        scaled->height = decoder->orientation.swaps ? image->width : image->height;
    }
    if (part && scaled && crop(part, area, decoder->orientation) &&
        scale(&decoder->scalers[is_colour], part, scaled))
        copy_upright(scaled, decoder->orientation, image);
    else
        error_set_at(decoder->error, decoder->path, 0,
                     "FFmpeg cannot scale its pictures; convert it to H.264 or JPEG");
    av_frame_free(&part);
    av_frame_free(&scaled);
    return !failed(decoder->error);
}
