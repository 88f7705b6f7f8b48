/* The converter's jobs. Each has the FST as its file, and the VCD on its socket. */
#ifndef FRONTENDS_FST_CONVERT_H
#define FRONTENDS_FST_CONVERT_H

#include "models/logic.h"

#include <stddef.h>

/* `name` is the input's, if it has one. */
void print_declarations(const char *name);

/* The socket first brings a byte for each signal: whether it is wanted. */
void print_changes(const char *name);

/* From one of ccbsim's own dumps. */
void write_fst(void);

_Noreturn PRINTF_LIKE(1) void give_up(const char *format, ...);

/* What GTKWave's code gets for calloc() and zlib's uncompress(). */
void *fst_calloc(size_t count, size_t size);
int fst_uncompress(unsigned char *out, unsigned long *size, const unsigned char *packed,
                   unsigned long packed_size);

#endif
