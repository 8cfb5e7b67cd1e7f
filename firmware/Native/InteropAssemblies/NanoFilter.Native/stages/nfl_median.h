// The middle one of the latest samples. The parameter is their number, which is odd.
// The state is a ring after its position, and then the same samples in rising order.
#ifndef NFL_MEDIAN_H
#define NFL_MEDIAN_H

#include "nfl_kind.h"

NFL_FUNCTION bool nfl_median_check(const nfl_parameters *p, nfl_needs *needs) {
    if (p->count != 1 || p->words[0] > NFL_MAX_LENGTH || p->words[0] % 2 != 1) {
        return false;
    }
    needs->state_words = 1 + (2 * p->words[0]);
    return true;
}

// The gap that the oldest sample leaves in the sorted window moves to where x belongs.
NFL_FUNCTION int32_t nfl_median_step(const nfl_parameters *p, int32_t *state, int32_t x) {
    const int32_t length = p->words[0];
    const int32_t leaving = nfl_exchange(state + 1, length, x);
    int32_t *sorted = state + 1 + length;
    int32_t gap = 0;
    for (int32_t high = length - 1; gap < high;) {
        const int32_t middle = (gap + high) >> 1;
        if (sorted[middle] < leaving) {
            gap = middle + 1;
        } else {
            high = middle;
        }
    }
    for (; gap > 0 && sorted[gap - 1] > x; gap--) {
        sorted[gap] = sorted[gap - 1];
    }
    for (; gap < length - 1 && sorted[gap + 1] < x; gap++) {
        sorted[gap] = sorted[gap + 1];
    }
    sorted[gap] = x;
    return sorted[length >> 1];
}

NFL_FUNCTION int32_t nfl_median_prime(const nfl_parameters *p, int32_t *state, int32_t x) {
    nfl_fill(state + 1, 2 * p->words[0], x);
    return x;
}

#endif
