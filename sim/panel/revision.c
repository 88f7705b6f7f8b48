/* Changing a text file, and saving it as it was saved. */
#include "sim/panel/revision.h"

#include "sim/base/memory.h"
#include "sim/text/gzip.h"

#include <stdlib.h>

enum { MAX_TEXT = 16 << 20 };

bool revision_open(struct revision *revision, const char *path, struct error *error)
{
    *revision = (struct revision){path, error};
    revision->text = text_load_with_form(path, MAX_TEXT, &revision->form, error);
    if (revision->form.is_damaged)
        error_set_at(error, path, 0, "it cannot be written back as it is; save it as UTF-8 first");
    return !failed(error);
}

void revision_replace(struct revision *revision, struct passage passage, const char *with)
{
    char *text = revision->text;
    revision->text = new_text("%.*s%s%s", (int)passage.start, text, with, text + passage.end);
    free(text);
}

static void put_unit(FILE *file, uint32_t unit, enum encoding encoding)
{
    fputc((int)(encoding == UTF16_BIG ? unit >> 8 : unit & 0xFF), file);
    fputc((int)(encoding == UTF16_BIG ? unit & 0xFF : unit >> 8), file);
}

/* UTF-8 goes out as the bytes that came in, good or not. What came from UTF-16 is well formed. */
static void put_text(FILE *file, const char *text, enum encoding encoding)
{
    if (encoding == UTF8) {
        fputs(text, file);
        return;
    }
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        int extra = (*at >= 0xC0) + (*at >= 0xE0) + (*at >= 0xF0);
        uint32_t code = *at++ & 0x7FU >> extra;
        for (; extra > 0 && *at; extra--)
            code = code << 6 | (*at++ & 0x3F);
        if (code >= 0x10000)
            put_unit(file, 0xD800 | (code - 0x10000) >> 10, encoding);
        put_unit(file, code >= 0x10000 ? 0xDC00 | (code & 0x3FF) : code, encoding);
    }
}

bool revision_close(struct revision *revision)
{
    struct output output = {0};
    if (!failed(revision->error) && output_open(&output, revision->path, revision->error)) {
        if (revision->form.is_gzipped)
            output_gzip(&output);
        for (int i = 0; i < revision->form.marks; i++)
            put_text(output.file, BYTE_ORDER_MARK, revision->form.encoding);
        put_text(output.file, revision->text, revision->form.encoding);
    }
    free(revision->text);
    return output_close(&output, revision->error);
}
