/*
 * Vector instructions, chosen at run time. A scanner is written once, as an INLINE function that is
 * given its few primitives, and is compiled once with the portable ones and once under AVX2.
 */
#ifndef SIM_BASE_VECTORS_H
#define SIM_BASE_VECTORS_H

#include <stdbool.h>

#define INLINE static inline __attribute__((always_inline))
#define SELDOM __attribute__((cold, noinline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

AVX2 INLINE __m256i load_block(const char *text)
{
    return _mm256_loadu_si256((const __m256i *)text);
}

static inline bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
}
#endif

#endif
