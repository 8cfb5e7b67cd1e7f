// What the stages that a few integers define have in common. Each has these functions, and state that is zero at rest:
//
//   check   Whether the parameters are valid, and if so what the stage needs. Nothing else is given any that are not.
//   step    Filters one sample, and returns the output or NFL_NO_OUTPUT.
//   prime   Takes the state from rest to where a steady input leads it, and returns the output there.
//
// The native engine and exported C share these files, so they are C99 and need no library.
#ifndef NFL_KIND_H
#define NFL_KIND_H

#include <stdbool.h>
#include <stdint.h>

// The engine never primes, and exported C never checks.
#ifdef __GNUC__
#define NFL_FUNCTION static inline __attribute__((unused))
#else
#define NFL_FUNCTION static inline
#endif

// What a stage that decimates gives for an input whose output is not kept.
#define NFL_NO_OUTPUT (INT32_MIN + 1)

#define NFL_MAX_LENGTH 8191

typedef struct {
    const int32_t *words;
    int32_t count;
    int32_t sample_bits;
} nfl_parameters;

typedef struct {
    int32_t state_words;
    int32_t factor; // The inputs for each output. It is 1 unless the check sets it.
} nfl_needs;

NFL_FUNCTION int32_t nfl_highest(const nfl_parameters *p) { return (INT32_C(1) << (p->sample_bits - 1)) - 1; }

// The absolute value, saturated.
NFL_FUNCTION int32_t nfl_magnitude(const nfl_parameters *p, int32_t x) {
    const int32_t size = x < 0 ? -x : x;
    return size > nfl_highest(p) ? nfl_highest(p) : size;
}

// State is aligned only for 32 bits, so a 64-bit value is kept in two words.
NFL_FUNCTION int64_t nfl_get64(const int32_t *at) {
    return (int64_t)((uint64_t)(uint32_t)at[1] << 32 | (uint32_t)at[0]);
}

NFL_FUNCTION void nfl_put64(int32_t *at, int64_t value) {
    at[0] = (int32_t)(uint32_t)value;
    at[1] = (int32_t)(value >> 32);
}

// The square root of sum / count, rounded down and saturated. It is found a bit at a time, which needs no division.
NFL_FUNCTION int32_t nfl_root(const nfl_parameters *p, int64_t sum, int32_t count) {
    uint32_t root = 0;
    if (p->sample_bits <= 16) {
        // The square fits 32 bits here, which saves a long multiplication for each bit.
        for (uint32_t bit = UINT32_C(1) << 14; bit != 0; bit >>= 1) {
            const uint32_t square = (root | bit) * (root | bit);
            root |= (uint64_t)square * (uint32_t)count <= (uint64_t)sum ? bit : 0;
        }
        return (int32_t)root;
    }
    for (uint32_t bit = UINT32_C(1) << 22; bit != 0; bit >>= 1) {
        root |= (uint64_t)(root | bit) * (root | bit) * (uint32_t)count <= (uint64_t)sum ? bit : 0;
    }
    return (int32_t)root;
}

// Puts x in the place of a ring's oldest sample, and returns that one. The word before the ring holds its position.
NFL_FUNCTION int32_t nfl_exchange(int32_t *ring, int32_t length, int32_t x) {
    const int32_t at = (ring[-1] == 0 ? length : ring[-1]) - 1;
    const int32_t oldest = ring[at];
    ring[-1] = at;
    ring[at] = x;
    return oldest;
}

NFL_FUNCTION void nfl_fill(int32_t *words, int32_t count, int32_t value) {
    for (int32_t i = 0; i < count; i++) {
        words[i] = value;
    }
}

#endif
