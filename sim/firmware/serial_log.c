/* The serial port's output, kept and made fit to show. */
#include "sim/firmware/serial_log.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <string.h>

void serial_log_add(struct serial_log *log, char byte)
{
    if (log->size == SERIAL_LOG_SIZE) {
        log->size /= 2;
        memcpy(log->bytes, log->bytes + log->size, log->size);
    }
    log->bytes[log->size++] = (char)(byte ? byte : '?');
}

static bool ends_line(char byte)
{
    return byte == '\n' || byte == '\r';
}

/* Of a line that is too long, the end is the news. */
static struct line plain_line(const char *start, size_t length)
{
    struct line line = {.length = MIN(length, sizeof line.text - 1)};
    memcpy(line.text, start + length - line.length, line.length);
    for (char *tab = line.text; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    make_plain(line.text);
    return line;
}

int serial_log_tail(const struct serial_log *log, struct line *lines, int most)
{
    int count = 0;
    for (size_t end = log->size; end > 0 && count < most;) {
        size_t start = end;
        while (start > 0 && !ends_line(log->bytes[start - 1]))
            start--;
        if (start < end)
            lines[most - ++count] = plain_line(log->bytes + start, end - start);
        end = start - (start > 0);
    }
    memmove(lines, lines + most - count, (size_t)count * sizeof *lines);
    return count;
}

char *serial_log_text(const struct serial_log *log)
{
    char *text = allocate(log->size + 1, 1);
    memcpy(text, log->bytes, log->size);
    make_plain(text);
    for (size_t i = 0; i < log->size; i++)
        if (ends_line(log->bytes[i]) || log->bytes[i] == '\t')
            text[i] = log->bytes[i];
    return text;
}
