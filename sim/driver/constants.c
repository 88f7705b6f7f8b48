/* Naming the rows and the legends, for C, for the Arduino class and in its example. */
#include "sim/driver/constants.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/driver/names.h"
#include "sim/panel/fonts.h"
#include "sim/panel/scene.h"

#include <stdlib.h>
#include <string.h>

/* The class itself uses these, and not every Arduino core makes them macros. */
#define CLASS_WORDS "NO_PIN CONTRAST_STEPS LOW HIGH OUTPUT INPUT_PULLUP"

static bool has_short_name(const char *row, const char *library)
{
    return is_letter(*row) && !after_prefix(row, "ROW_") && !after_prefix(row, "LEGEND_") &&
           !is_one_of(row, CLASS_WORDS) && strcmp(row, library) != 0;
}

/* Arduino.h defines DISPLAY and SERIAL and never uses them. The macro SIGNAL needs brackets. */
static void add_short_name(struct blanks *blanks, const char *row)
{
    if (is_one_of(row, "DISPLAY SERIAL"))
        FILL(blanks, "undefines", "\n#undef %s /* Arduino's is unused, and a row has its name */\n",
             row);
    if (is_one_of(row, "DISPLAY SERIAL SIGNAL"))
        FILL(blanks, "class_rows", "        %s = ROW_%s,\n", row, row);
    else
        FILL(blanks, "class_rows", "#ifndef %s\n        %s = ROW_%s,\n#endif\n", row, row, row);
}

#define GREETING "HELLO"

/* A row of plain digits is left to show digits. */
static bool can_greet(const struct image *image, const struct panel *panel, int row)
{
    const struct encoder *encoder = image->encoder;
    const struct segment_font *digits = segment_font_find("7-segment");
    bool has_letters = false;
    for (int i = 0; i < panel->character_count; i++) {
        const struct character *each = &panel->characters[i];
        has_letters |= each->row == row && each->kind <= CHARACTER_MATRIX && each->font != digits;
    }
    bit display[MAX_DISPLAY_BITS];
    struct line trouble = {0};
    panel_write(panel, encoder->model, encoder_duty(encoder), row, GREETING, 0, display, &trouble,
                &trouble);
    return has_letters && trouble.length == 0;
}

/* Digits counting up, a bar half full, or else the first legend that is a plain word. */
static struct words sample_text(const struct panel *panel, int row)
{
    struct line digits = {0};
    struct words legend = {""};
    for (int i = panel->character_count - 1; i >= 0; i--) {
        const struct character *each = &panel->characters[i];
        if (each->row != row)
            continue;
        if (each->kind == CHARACTER_BAR)
            return words_of("%d", (each->binding_count + 1) / 2);
        if (each->kind != CHARACTER_MARK)
            line_add(&digits, "%d", (int)(digits.length + 1) % 10);
        else if (!strpbrk(each->reads, "\"\\?") &&
                 strcmp(comment_text(each->reads).text, each->reads) == 0)
            legend = words_of("%s", each->reads);
    }
    return words_of("%s", digits.length ? digits.text : trim(legend.text));
}

static void name_rows(struct image *image, const struct panel *panel, const char *library)
{
    struct blanks *blanks = image->blanks;
    struct identifiers made = {0};
    struct words prefix = in_capitals(library);
    for (int row = 0; row < panel->row_count; row++) {
        struct words name = new_identifier(&made, panel->rows[row]);
        FILL(blanks, "row_names", "    %s_ROW_%s, /* \"%s\" */\n", prefix.text, name.text,
             comment_text(panel->rows[row]).text);
        FILL(blanks, "class_rows", "        ROW_%s = %s_ROW_%s,\n", name.text, prefix.text,
             name.text);
        if (has_short_name(name.text, library))
            add_short_name(blanks, name.text);
        FILL(blanks, "example", "    glass.row(%s::ROW_%s).print(\"%s\");\n", library, name.text,
             can_greet(image, panel, row) ? GREETING : sample_text(panel, row).text);
    }
    free(made.list);
}

static void name_legends(struct image *image, const struct panel *panel, const char *library)
{
    struct identifiers made = {0};
    struct words prefix = in_capitals(library);
    for (int i = 0; i < panel->character_count; i++) {
        const struct character *mark = &panel->characters[i];
        if (mark->kind != CHARACTER_MARK || mark->binding_count == 0 || *mark->reads != ' ')
            continue;
        struct words reads = words_of("%s", mark->reads);
        const char *text = trim(reads.text);
        int d = binding_d(image, mark->bindings[0]);
        if (!d || !*text || strcmp(text, "*") == 0) /* a plain shape has no words */
            continue;
        struct words name = new_identifier(&made, text);
        FILL(image->blanks, "legend_names", "    %s_LEGEND_%s = %d, /* \"%s\" */\n", prefix.text,
             name.text, d, comment_text(text).text);
        FILL(image->blanks, "class_legends", "        LEGEND_%s = %s_LEGEND_%s,\n", name.text,
             prefix.text, name.text);
    }
    free(made.list);
}

void add_constants(struct image *image, const struct panel *panel, const char *library)
{
    name_rows(image, panel, library);
    name_legends(image, panel, library);
}
