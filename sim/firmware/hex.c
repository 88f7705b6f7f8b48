/* Intel HEX. A record is a colon, then in hex: a count, an address, a type, data and a checksum. */
#include "sim/base/strings.h"
#include "sim/firmware/image.h"
#include "sim/text/text.h"

#include <string.h>

enum record_type { DATA, END, SEGMENT, START_SEGMENT, UPPER_ADDRESS, START_ADDRESS };
enum { HEAD = 4, LONGEST_RECORD = HEAD + UINT8_MAX + 1 };

static int hex_digit(char digit)
{
    static const char digits[] = "0123456789abcdef0123456789ABCDEF";
    const char *found = digit ? strchr(digits, digit) : NULL;
    return found ? (int)(found - digits) % 16 : -1;
}

/* Returns what is wrong with the line, or NULL. */
static const char *decode_record(const char *line, uint8_t record[LONGEST_RECORD])
{
    int count = 0;
    uint8_t sum = 0;
    if (*line++ != ':')
        return "it does not start with a colon";
    for (; count < LONGEST_RECORD && hex_digit(line[0]) >= 0 && hex_digit(line[1]) >= 0; line += 2)
        sum += record[count++] = (uint8_t)(16 * hex_digit(line[0]) + hex_digit(line[1]));
    if (*line || count != HEAD + record[0] + 1)
        return "it is not as many hex digits as it says";
    if (sum != 0)
        return "its checksum is wrong";
    return record[3] > START_ADDRESS ? "it is of an unknown type" : NULL;
}

bool image_read_hex(struct image *image, struct input *input)
{
    struct text text;
    uint32_t base = 0;
    bool has_ended = false;
    text_open(&text, input);
    int64_t number = text.line;
    for (char *line = NULL; !failed(input->error) && (line = text_line(&text)); number++) {
        uint8_t record[LONGEST_RECORD] = {0};
        line = trim(line);
        /* Files are joined by `cat`, so one may go on after its end, but only with more records. */
        if (!*line || (has_ended && *line != ':'))
            continue;
        const char *flaw = decode_record(line, record);
        uint32_t address = base + 256U * record[1] + record[2];
        has_ended = record[3] == END;
        if (flaw)
            error_set_at(input->error, input->name, number,
                         "this HEX record is damaged: %s; build or export the firmware again",
                         flaw);
        else if (record[3] == DATA && !image_store(image, address, record + HEAD, record[0]))
            error_set_at(input->error, input->name, number,
                         "no AVR has the address 0x%08X, so this is firmware for another "
                         "processor; capture its bus with an analyzer instead",
                         address);
        else if (record[3] == SEGMENT || record[3] == UPPER_ADDRESS)
            base = (256U * record[HEAD] + record[HEAD + 1]) << (record[3] == SEGMENT ? 4 : 16);
        base = has_ended ? 0 : base;
    }
    text_close(&text);
    return !failed(input->error) &&
           (has_ended || fail_at(input->error, input->name, 0,
                                 "it is cut short, for it has no end record; build or export the "
                                 "firmware again"));
}
