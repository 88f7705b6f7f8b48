/* Frames from a file, through FFmpeg. */
#include "frontends/film/module/exports.h"
#include "sim/base/format.h"
#include "sim/base/memory.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/display.h>
#include <libswscale/swscale.h>
#include <stdlib.h>
#include <unistd.h>

/* Spare threads decode ahead while a frame is worked on, but each holds frames of its own. */
enum { MOST_THREADS = 4, MOST_PIXELS = 1 << 27 };

struct decoder {
    char *path;
    struct error *error;
    AVFormatContext *file;
    const AVStream *stream;
    AVCodecContext *codec;
    AVPacket *packet;
    AVFrame *frame;
    struct SwsContext *scalers[2]; /* to grey, and to colour */
    int turns;                     /* clockwise quarter turns that set the frame upright */
    int frames;
    double time;
};

static struct words reason(int code)
{
    struct words words;
    av_strerror(code, words.text, sizeof words.text);
    return words;
}

static bool open_file(struct decoder *decoder)
{
    AVDictionary *options = NULL;
    av_dict_set(&options, "protocol_whitelist", "file", 0); /* a playlist may name a server */
    av_dict_set(&options, "pattern_type", "none", 0);       /* % in a name is a %  */
    av_dict_set(&options, "min_delay", "1", 0); /* or a GIF's 10 ms becomes 100, as in browsers */
    char *url = new_text("file:%s", decoder->path);
    int code = avformat_open_input(&decoder->file, url, NULL, &options);
    free(url);
    av_dict_free(&options);
    if (code >= 0)
        code = avformat_find_stream_info(decoder->file, NULL);
    return code >= 0 || fail_at(decoder->error, decoder->path, 0,
                                "FFmpeg cannot read it (%s); give a whole video, a GIF, or a "
                                "folder of JPEG or PNG photographs",
                                reason(code).text);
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
    decoder->frame = av_frame_alloc();
    bool is_ready = decoder->codec && decoder->packet && decoder->frame &&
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
    if (open_file(decoder) && open_codec(decoder))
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
static int upright_turns(const struct decoder *decoder)
{
    const AVFrameSideData *data =
        av_frame_get_side_data(decoder->frame, AV_FRAME_DATA_DISPLAYMATRIX);
    const void *matrix = data ? data->data : stream_display_matrix(decoder->stream);
    double degrees = matrix ? av_display_rotation_get(matrix) : 0;
    return isfinite(degrees) ? (int)(lround(-degrees / 90) + 4) % 4 : 0;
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

bool decoder_next(struct decoder *decoder, struct film_frame *frame)
{
    if (!decode(decoder)) {
        if (decoder->frames == 0)
            error_set_at(decoder->error, decoder->path, 0,
                         "FFmpeg can decode no picture in it; copy it from the camera again");
        return false;
    }
    const AVFrame *decoded = decoder->frame;
    AVRational rate = decoder->stream->avg_frame_rate;
    double time = (double)decoded->best_effort_timestamp * av_q2d(decoder->stream->time_base);
    bool is_timed = decoded->best_effort_timestamp != AV_NOPTS_VALUE &&
                    (decoder->frames == 0 || time > decoder->time);
    decoder->time = is_timed ? time : decoder->time + (rate.num > 0 ? 1 / av_q2d(rate) : 0.04);
    decoder->turns = upright_turns(decoder);
    decoder->frames++;

    AVIOContext *bytes = decoder->file->pb;
    int64_t size = bytes ? avio_size(bytes) : 0;
    bool is_sideways = decoder->turns % 2;
    *frame =
        (struct film_frame){decoder->time, size > 0 ? (double)avio_tell(bytes) / (double)size : 0,
                            is_sideways ? decoded->height : decoded->width,
                            is_sideways ? decoded->width : decoded->height};
    return true;
}

/* The margins round an upright area, handed to the sides that they have as the frame is stored. */
static bool crop(AVFrame *frame, struct area area, int turns)
{
    int width = turns % 2 ? frame->height : frame->width;
    int height = turns % 2 ? frame->width : frame->height;
    const int clockwise[] = {area.x, area.y, width - area.x - area.width,
                             height - area.y - area.height};
    frame->crop_left = (size_t)clockwise[turns];
    frame->crop_top = (size_t)clockwise[(turns + 1) % 4];
    frame->crop_right = (size_t)clockwise[(turns + 2) % 4];
    frame->crop_bottom = (size_t)clockwise[(turns + 3) % 4];
    return av_frame_apply_cropping(frame, AV_FRAME_CROP_UNALIGNED) >= 0;
}

static bool scale(struct SwsContext **scaler, const AVFrame *from, AVFrame *to)
{
    *scaler = sws_getCachedContext(*scaler, from->width, from->height, from->format, to->width,
                                   to->height, to->format, SWS_AREA, NULL, NULL, NULL);
    if (!*scaler || av_frame_get_buffer(to, 0) < 0)
        return false;
    if (to->format == AV_PIX_FMT_RGB24)
        sws_setColorspaceDetails(*scaler, sws_getCoefficients((int)from->colorspace),
                                 from->color_range == AVCOL_RANGE_JPEG,
                                 sws_getCoefficients(SWS_CS_DEFAULT), 1, 0, 1 << 16, 1 << 16);
    return sws_scale(*scaler, (const uint8_t *const *)from->data, from->linesize, 0, from->height,
                     to->data, to->linesize) > 0;
}

static void copy_upright(const AVFrame *frame, int turns, struct raster *image)
{
    ptrdiff_t across = image->channels;
    ptrdiff_t down = frame->linesize[0];
    ptrdiff_t right = across * (frame->width - 1);
    ptrdiff_t bottom = down * (frame->height - 1);
    const struct {
        ptrdiff_t origin, x, y;
    } steps[] = {{0, across, down},
                 {bottom, -down, across},
                 {bottom + right, -across, -down},
                 {right, down, -across}};
    uint8_t *out = image->at;
    for (int y = 0; y < image->height; y++) {
        const uint8_t *row = frame->data[0] + steps[turns].origin + y * steps[turns].y;
        if (turns == 0)
            memcpy(out, row, (size_t)(across * image->width));
        for (int x = 0; turns != 0 && x < image->width; x++)
            for (int channel = 0; channel < across; channel++)
                out[x * across + channel] = row[x * steps[turns].x + channel];
        out += across * image->width;
    }
}

bool decoder_cut(struct decoder *decoder, struct area area, struct raster *image)
{
    bool is_colour = image->channels == 3;
    AVFrame *part = av_frame_clone(decoder->frame);
    AVFrame *scaled = av_frame_alloc();
    if (scaled) {
        scaled->format = is_colour ? AV_PIX_FMT_RGB24 : AV_PIX_FMT_GRAY8;
        scaled->width = decoder->turns % 2 ? image->height : image->width;
        scaled->height = decoder->turns % 2 ? image->width : image->height;
    }
    if (part && scaled && crop(part, area, decoder->turns) &&
        scale(&decoder->scalers[is_colour], part, scaled))
        copy_upright(scaled, decoder->turns, image);
    else
        error_set_at(decoder->error, decoder->path, 0,
                     "FFmpeg cannot scale its pictures; convert it to H.264 or JPEG");
    av_frame_free(&part);
    av_frame_free(&scaled);
    return !failed(decoder->error);
}
