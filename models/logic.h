/* The two quantities that everything else is made of: time and the three-valued bit. */
#ifndef MODELS_LOGIC_H
#define MODELS_LOGIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#ifdef __GNUC__
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define PRINTF_LIKE(format_index)
#endif

typedef int64_t picoseconds;

#define NANOSECOND INT64_C(1000)
#define MICROSECOND INT64_C(1000000)
#define MILLISECOND INT64_C(1000000000)
#define SECOND INT64_C(1000000000000)

/* Within 46 days of zero no difference of two times, sentinels included, overflows. */
#define TIME_LIMIT (4000000 * SECOND)
#define LONG_AGO (-TIME_LIMIT - 500000 * SECOND)
#define NEVER (TIME_LIMIT + 500000 * SECOND)

/* One byte for each bit, so that blocks move with memcpy and carry their undefined bits along. */
typedef uint8_t bit;
enum { BIT_UNDEFINED = 2 };

static inline bool is_little_endian(void)
{
    const uint16_t one = 1;
    return *(const uint8_t *)&one == 1;
}

static inline double to_seconds(picoseconds time)
{
    return (double)time / (double)SECOND;
}

#endif
