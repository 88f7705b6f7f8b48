/* What firmware has written to its serial port. */
#ifndef SIM_FIRMWARE_SERIAL_LOG_H
#define SIM_FIRMWARE_SERIAL_LOG_H

#include "sim/base/format.h"

/* When it is full, the older half is dropped. */
enum { SERIAL_LOG_SIZE = 1 << 20 };

struct serial_log {
    size_t size;
    char bytes[SERIAL_LOG_SIZE];
};

void serial_log_add(struct serial_log *log, char byte);

/* The last lines that are not blank, oldest first and fit to be shown. Returns how many. */
int serial_log_tail(const struct serial_log *log, struct line *lines, int most);

/* All of it, with '?' for what is not text. The caller frees it. */
char *serial_log_text(const struct serial_log *log);

#endif
