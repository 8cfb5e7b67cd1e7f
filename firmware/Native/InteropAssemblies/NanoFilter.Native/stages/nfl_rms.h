// The root of the mean square of the latest samples, both rounded down, saturated. The parameter is their number.
// The state is the exact sum of their squares, which never drifts, and then a ring after its position.
#ifndef NFL_RMS_H
#define NFL_RMS_H

#include "nfl_kind.h"

NFL_FUNCTION bool nfl_rms_check(const nfl_parameters *p, nfl_needs *needs) {
    if (p->count != 1 || p->words[0] < 1 || p->words[0] > NFL_MAX_LENGTH) {
        return false;
    }
    needs->state_words = 3 + p->words[0];
    return true;
}

NFL_FUNCTION int32_t nfl_rms_step(const nfl_parameters *p, int32_t *state, int32_t x) {
    const int32_t length = p->words[0];
    const int32_t leaving = nfl_exchange(state + 3, length, x);
    const int64_t squares = nfl_get64(state) + ((int64_t)(x - leaving) * (x + leaving));
    nfl_put64(state, squares);
    return nfl_root(p, squares, length);
}

NFL_FUNCTION int32_t nfl_rms_prime(const nfl_parameters *p, int32_t *state, int32_t x) {
    nfl_put64(state, (int64_t)x * x * p->words[0]);
    nfl_fill(state + 3, p->words[0], x);
    return nfl_magnitude(p, x);
}

#endif
