/* Memory for megabytes that will all be written, where page faults would cost the most. */
#ifndef SIM_HOST_BUFFER_H
#define SIM_HOST_BUFFER_H

#include "sim/base/memory.h"

/* Not zeroed. */
NEVER_NULL void *allocate_buffer(size_t size);

/* The same saving for memory that came from elsewhere. */
void prefer_huge_pages(void *block, size_t size);

#endif
