/* Large buffers, on huge pages where the system has them. */
#define _DEFAULT_SOURCE // NOLINT: madvise is not in POSIX
#include "sim/host/buffer.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

void prefer_huge_pages(void *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    size_t lead = -(uintptr_t)block % HUGE_PAGE;
    if (size >= lead + HUGE_PAGE)
        madvise((char *)block + lead, (size - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)block, (void)size;
#endif
}

void *allocate_buffer(size_t size)
{
    if (size < HUGE_PAGE)
        return reallocate(NULL, size, 1);
    size_t rounded = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *block = or_exit(aligned_alloc(HUGE_PAGE, rounded));
    prefer_huge_pages(block, rounded);
    return block;
}
