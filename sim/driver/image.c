/* Laying the encoder's transfers out as a driver's image. */
#include "sim/driver/image.h"

#include "sim/base/memory.h"
#include "sim/chip/describe.h"

enum { PER_LINE = 16, LISTED = 8000 };

static void note_places(struct image *image, const struct transfer *transfer, int start)
{
    const struct span *spans = image->encoder->model->layout.spans + transfer->first_span;
    for (const struct span *span = spans; span < spans + transfer->span_count; span++) {
        int *places = span->kind == SPAN_DISPLAY ? image->display : image->control;
        for (int i = 0; span->kind != SPAN_ZERO && i < span->count; i++)
            places[span->index + i] = start + span->position + i;
    }
}

/* Returns how many bytes it takes. */
static int add_block(struct image *image, const struct packet *packet, int start)
{
    struct words remark = transfer_words(packet->transfer);
    int size = (packet->length + 7) / 8;
    note_places(image, packet->transfer, start);
    FILL(image->blanks, "blocks", "    {%d, %d}, /* %s */\n", start, packet->length, remark.text);
    for (int i = 0, ones = 0; i < packet->length; i++) {
        if (packet->bits[i] == 1)
            FILL(image->blanks, "ones", "%s%d,", ones++ ? " " : "    ", start + i);
        if (ones > 0 && i == packet->length - 1)
            FILL(image->blanks, "ones", " /* %s */\n", remark.text);
    }
    return size;
}

static void add_runs(struct image *image)
{
    int last = 0;
    for (int d = 1; d <= MAX_DISPLAY_BITS; d++) {
        int first = d;
        int place = segment_place(image, d);
        if (place == NO_PLACE)
            continue;
        while (segment_place(image, d + 1) == place + d + 1 - first)
            d++;
        FILL(image->blanks, "runs", "    {%d, %d, %d},\n", first, d - first + 1, place);
        last = d;
    }
    FILL(image->blanks, "last_d", "%d", last);
}

void image_lay_out(struct image *image, const struct encoder *encoder, struct blanks *blanks)
{
    *image = (struct image){encoder, blanks};
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        image->display[i] = NO_PLACE;
    for (int i = 0; i < MAX_CONTROL_BITS; i++)
        image->control[i] = NO_PLACE;

    struct packet packet;
    int size = 0;
    int count = 0;
    for (; encoder_packet(encoder, count, &packet); count++)
        size += add_block(image, &packet, 8 * size);
    FILL(blanks, "image_size", "%d", size);
    FILL(blanks, "changed_bits", "%d", count > 8 ? 16 : 8);
    FILL(blanks, "control", "%d", FIRST_CONTROL_NUMBER);
    FILL(blanks, "listed", "%d", LISTED);
    add_runs(image);
}

int segment_place(const struct image *image, int d)
{
    if (d < 1 || d > MAX_DISPLAY_BITS || image->display[d - 1] == NO_PLACE)
        return NO_PLACE;
    const struct model *model = image->encoder->model;
    struct settings settings = encoder_settings(image->encoder);
    int pin = pinout_locate(&model->pinout, settings.of[SET_DUTY], d).pin;
    bool is_driven = pin != NO_PIN && pin_role(model, &settings, pin) == ROLE_SEGMENT;
    return is_driven ? image->display[d - 1] : NO_PLACE;
}

int binding_d(const struct image *image, struct binding binding)
{
    return binding_d_number(&image->encoder->model->pinout, encoder_duty(image->encoder), binding);
}

static bool counts_up(const int *numbers, int count)
{
    for (int i = 1; i < count; i++)
        if (numbers[i] != numbers[0] + i)
            return false;
    return true;
}

struct words add_bits(struct image *image, const int *numbers, int count, const char *remark)
{
    int first = image->list_length;
    FILL(image->blanks, "has_bits", "yes");
    if (counts_up(numbers, count))
        return numbers[0] < FIRST_CONTROL_NUMBER
                   ? words_of("%d", numbers[0])
                   : words_of("CONTROL + %d", numbers[0] - FIRST_CONTROL_NUMBER);
    for (int i = 0; i < count; i++) {
        FILL(image->blanks, "lists", "%s%d,", i % PER_LINE ? " " : "    ", numbers[i]);
        if (i == count - 1)
            FILL(image->blanks, "lists", " /* %d: %s */\n", first, remark);
        else if (i % PER_LINE == PER_LINE - 1)
            FILL(image->blanks, "lists", "\n");
    }
    image->list_length += count;
    return words_of("LISTED + %d", first);
}
