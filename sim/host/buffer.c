/* Large buffers, on huge pages where the system has them. */
#define _DEFAULT_SOURCE // NOLINT: madvise is not in POSIX
#include "sim/host/buffer.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

void *allocate_buffer(size_t size)
{
    if (size < HUGE_PAGE)
        return reallocate(NULL, size, 1);
    size_t rounded = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *block = or_exit(aligned_alloc(HUGE_PAGE, rounded));
#ifdef MADV_HUGEPAGE
    madvise(block, rounded, MADV_HUGEPAGE);
#endif
    return block;
}
