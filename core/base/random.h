/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef SL_CORE_BASE_RANDOM_H
#define SL_CORE_BASE_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} sl_random_t;

/* Spreads every input bit over the result, so it also serves as a hash. */
static inline uint64_t sl_mix(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

static inline uint32_t sl_random_bits(sl_random_t *self)
{
    self->state += UINT64_C(0x9e3779b97f4a7c15);
    return (uint32_t)(sl_mix(self->state) >> 32);
}

/* From 0 to count - 1. */
static inline int sl_random_below(sl_random_t *self, int count)
{
    return (int)(((uint64_t)sl_random_bits(self) * (uint64_t)count) >> 32);
}

/* From 0 up to, but not including, 1. */
static inline double sl_random_unit(sl_random_t *self)
{
    return sl_random_bits(self) * 0x1p-32;
}

static inline bool sl_random_chance(sl_random_t *self, double probability)
{
    return sl_random_unit(self) < probability;
}

#endif
