/* Faster stand-ins for two functions that GTKWave's reader calls on each block. */
#include "frontends/fst/convert.h"
#include "sim/host/buffer.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <zlib.h>

/* Its tables of times take megabytes, all written, so page faults are a tenth of its work. */
void *fst_calloc(size_t count, size_t size)
{
    void *block = calloc(count, size);
    if (block)
        prefer_huge_pages(block, count * size);
    return block;
}

int fst_uncompress(unsigned char *out, unsigned long *size, const unsigned char *packed,
                   unsigned long packed_size)
{
    static struct libdeflate_decompressor *decompressor;
    if (!decompressor)
        decompressor = or_exit(libdeflate_alloc_decompressor());
    size_t made = 0;
    bool is_good = libdeflate_zlib_decompress(decompressor, packed, packed_size, out, *size,
                                              &made) == LIBDEFLATE_SUCCESS;
    *size = made;
    return is_good ? Z_OK : Z_DATA_ERROR;
}
