/* Unpacking and decoding text, and cutting it into lines. */
#include "sim/text/text.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/*
 * A chunk stays in the processor's cache between being read and being parsed. They start small and
 * grow, so that a look at the start of a file costs little.
 */
enum { CHUNK = 1 << 17, SMALL_CHUNK = 1 << 12, GZIP_WINDOW = 16 + MAX_WBITS };

struct text_decoder {
    bool in_member;
    z_stream gzip;
    struct text_form *form;
    size_t held; /* bytes of `units` left over from the last chunk */
    int64_t decoded;
    size_t chunk, largest_chunk, capacity;
    unsigned char *packed, *units; /* a chunk each, if they are needed */
    char *buffer;
};

static size_t read_gzip(struct text *text, void *buffer, size_t size)
{
    struct text_decoder *decoder = text->decoder;
    z_stream *gzip = &decoder->gzip;
    gzip->next_out = buffer;
    gzip->avail_out = (uInt)size;
    while (gzip->avail_out == size) {
        if (gzip->avail_in == 0) {
            gzip->next_in = decoder->packed;
            gzip->avail_in = (uInt)input_read(text->input, decoder->packed, decoder->chunk);
        }
        if (!decoder->in_member && (gzip->avail_in == 0 || gzip->next_in[0] == 0))
            break;
        int status = inflate(gzip, Z_NO_FLUSH);
        decoder->in_member = status != Z_STREAM_END;
        if (status == Z_STREAM_END) {
            inflateReset(gzip);
        } else if (status != Z_OK) {
            text->cut_short = status == Z_BUF_ERROR && !input_broke_off(text->input);
            if (status != Z_BUF_ERROR)
                error_set_at(text->input->error, text->input->name, 0,
                             "the gzip data is damaged (%s); compress or copy the file again",
                             gzip->msg ? gzip->msg : "no reason given");
            break;
        }
    }
    return size - gzip->avail_out;
}

static size_t read_bytes(struct text *text, void *buffer, size_t size)
{
    if (failed(text->input->error))
        return 0;
    return text->form.is_gzipped ? read_gzip(text, buffer, size)
                                 : input_read(text->input, buffer, size);
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint8_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[extra] | code >> 6 * extra);
    while (extra-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * extra & 0x3F));
    return out;
}

static uint32_t unit_at(const struct text_decoder *decoder, size_t at)
{
    size_t low = decoder->form->encoding == UTF16_BIG;
    return (uint32_t)decoder->units[at + 1 - low] << 8 | decoder->units[at + low];
}

static size_t convert_units(struct text_decoder *decoder, char *into)
{
    char *out = into;
    size_t at = 0;
    for (; at + 2 <= decoder->held; at += 2) {
        uint32_t code = unit_at(decoder, at);
        if (code >> 10 == 0xD800 >> 10) {
            if (at + 4 > decoder->held)
                break;
            at += 2;
            decoder->form->is_damaged |= unit_at(decoder, at) >> 10 != 0xDC00 >> 10;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(decoder, at) & 0x3FF));
        }
        out = put_utf8(out, code);
    }
    decoder->held -= at;
    memmove(decoder->units, decoder->units + at, decoder->held);
    return (size_t)(out - into);
}

static size_t decode(struct text *text, char *into)
{
    struct text_decoder *decoder = text->decoder;
    if (decoder->form->encoding == UTF8)
        return read_bytes(text, into, decoder->chunk);
    for (;;) {
        size_t got =
            read_bytes(text, decoder->units + decoder->held, decoder->chunk - decoder->held);
        decoder->held += got;
        size_t made = convert_units(decoder, into);
        if (made > 0 || got == 0)
            return made;
    }
}

/* UTF-16 can grow by half on its way to UTF-8. */
static void reserve(struct text_decoder *decoder, size_t unused)
{
    size_t needed = unused + 2 * decoder->largest_chunk + TEXT_PADDING;
    if (needed <= decoder->capacity)
        return;
    decoder->capacity = needed + unused + SMALL_CHUNK;
    decoder->buffer = reallocate(decoder->buffer, decoder->capacity, 1);
}

bool text_fill(struct text *text)
{
    struct text_decoder *decoder = text->decoder;
    const struct input *input = text->input;
    size_t unused = (size_t)(text->end - text->at);
    if (unused > MAX_LINE)
        return fail_at(input->error, input->name, text->line,
                       "a line or word is past the limit of 1 MiB; is this the right file?");
    if (decoder->decoded > MAX_UNPACKED)
        return fail_at(input->error, input->name, 0,
                       "the text is past the limit of 256 GiB; split the capture");
    memmove(decoder->buffer, text->at, unused);
    reserve(decoder, unused);
    size_t fresh = decode(text, decoder->buffer + unused);
    decoder->decoded += (int64_t)fresh;
    decoder->chunk = MIN(MAX(decoder->chunk, (size_t)decoder->decoded / 2), decoder->largest_chunk);
    text->at = decoder->buffer;
    text->end = decoder->buffer + unused + fresh;
    memset(text->end, 0, TEXT_PADDING);
    return fresh > 0;
}

static void restart_bytes(struct text *text)
{
    struct text_decoder *decoder = text->decoder;
    text->input->offset = 0;
    if (text->form.is_gzipped)
        inflateReset(&decoder->gzip);
    decoder->gzip.avail_in = 0;
    decoder->in_member = text->form.is_gzipped;
    decoder->held = 0;
    decoder->decoded = 0;
    decoder->chunk = SMALL_CHUNK;
    text->at = text->end = decoder->buffer;
    memset(text->end, 0, TEXT_PADDING);
    text->cut_short = false;
}

/* Looks at the first bytes, however few a pipe delivers at a time. */
static void peek(struct text *text, unsigned char head[4])
{
    restart_bytes(text);
    memset(head, 0xAA, 4);
    for (size_t have = 0, got = 1; got > 0 && have < 4; have += got)
        got = read_bytes(text, head + have, 4 - have);
    restart_bytes(text);
}

void text_open_plain(struct text *text, struct input *input)
{
    struct text_decoder *decoder = NEW(struct text_decoder);
    decoder->largest_chunk = !input->is_stream && input->size < CHUNK ? SMALL_CHUNK : CHUNK;
    decoder->chunk = SMALL_CHUNK;
    reserve(decoder, 0);
    *text = (struct text){input, decoder->buffer, decoder->buffer, .line = 1, .decoder = decoder};
    decoder->form = &text->form;
    memset(text->end, 0, TEXT_PADDING);
}

void text_open(struct text *text, struct input *input)
{
    text_open_plain(text, input);
    struct text_decoder *decoder = text->decoder;
    unsigned char head[4];
    peek(text, head);
    if (head[0] == 0x1F && head[1] == 0x8B && inflateInit2(&decoder->gzip, GZIP_WINDOW) == Z_OK) {
        text->form.is_gzipped = true;
        decoder->packed = allocate(decoder->largest_chunk, 1);
        peek(text, head);
    }
    if ((head[0] == 0xFF && head[1] == 0xFE) || (head[0] && !head[1] && head[2] && !head[3]))
        decoder->form->encoding = UTF16_LITTLE;
    if ((head[0] == 0xFE && head[1] == 0xFF) || (!head[0] && head[1] && !head[2] && head[3]))
        decoder->form->encoding = UTF16_BIG;
    if (decoder->form->encoding != UTF8)
        decoder->units = allocate(decoder->largest_chunk, 1);

    while (text->end - text->at < 6 && text_fill(text))
        continue;
    for (; strncmp(text->at, BYTE_ORDER_MARK, 3) == 0; text->at += 3)
        text->form.marks++;
}

void text_close(struct text *text)
{
    struct text_decoder *decoder = text->decoder;
    if (!decoder)
        return;
    if (text->form.is_gzipped)
        inflateEnd(&decoder->gzip);
    free(decoder->packed);
    free(decoder->units);
    free(decoder->buffer);
    free(decoder);
    text->decoder = NULL;
}

struct text_mark text_mark(const struct text *text)
{
    return (struct text_mark){text->decoder->decoded - (text->end - text->at), text->line};
}

void text_return(struct text *text, struct text_mark mark)
{
    restart_bytes(text);
    while (text->decoder->decoded < mark.offset && text_fill(text))
        text->at = text->end - MAX(text->decoder->decoded - mark.offset, 0);
    text->line = mark.line;
}

/* What follows a CR must be in sight too, for it may be the rest of a CRLF or a CRCRLF. */
static bool shows_line_end(const char *stop, const char *end)
{
    return stop < end && (stop[0] != '\r' || stop[1] == '\n' || end - stop >= 3);
}

char *text_line(struct text *text)
{
    size_t length = strcspn(text->at, "\r\n");
    while (!shows_line_end(text->at + length, text->end) && text_fill(text))
        length += strcspn(text->at + length, "\r\n");
    if (!shows_line_end(text->at + length, text->end) && input_broke_off(text->input))
        return NULL;
    char *line = text->at;
    char *stop = line + length;
    if (stop < text->end && !*stop)
        error_set_at(text->input->error, text->input->name, text->line,
                     "there is a zero byte, which no text has; is this the right file?");
    if (line == text->end || failed(text->input->error))
        return NULL;

    text->line_was_open = stop == text->end;
    int returns = stop[0] == '\r' ? 1 + (stop[1] == '\r' && stop[2] == '\n') : 0;
    text->at = stop + returns + (stop[returns] == '\n');
    text->line++;
    *stop = '\0';
    return line;
}

char *text_load(const char *path, size_t limit, struct error *error)
{
    return text_load_with_form(path, limit, &(struct text_form){0}, error);
}

char *text_load_with_form(const char *path, size_t limit, struct text_form *form,
                          struct error *error)
{
    struct input input = input_open(path, error);
    struct text text = {0};
    char *whole = allocate(1, 1);
    if (input.kind) {
        text_open(&text, &input);
        size_t size = 0;
        do {
            size_t fresh = (size_t)(text.end - text.at);
            if (size + fresh > limit || memchr(text.at, 0, fresh)) {
                error_set_at(
                    error, path, 0,
                    "it is not text, or is past the limit of %zu MiB; is this the right file?",
                    limit >> 20);
                break;
            }
            whole = reallocate(whole, size + fresh + 1, 1);
            memcpy(whole + size, text.at, fresh + 1);
            size += fresh;
            text.at = text.end;
        } while (text_fill(&text));
        *form = text.form;
        form->is_damaged |= text.cut_short || text.decoder->held > 0;
    }
    text_close(&text);
    input_close(&input);
    if (!failed(error))
        return whole;
    free(whole);
    return NULL;
}
