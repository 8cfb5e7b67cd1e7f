// The absolute value of each sample, saturated. It has no parameters and no state.
#ifndef NFL_RECTIFY_H
#define NFL_RECTIFY_H

#include "nfl_kind.h"

NFL_FUNCTION bool nfl_rectify_check(const nfl_parameters *p, nfl_needs *needs) {
    needs->state_words = 0;
    return p->count == 0;
}

NFL_FUNCTION int32_t nfl_rectify_step(const nfl_parameters *p, const int32_t *state, int32_t x) {
    (void)state;
    return nfl_magnitude(p, x);
}

NFL_FUNCTION int32_t nfl_rectify_prime(const nfl_parameters *p, const int32_t *state, int32_t x) {
    return nfl_rectify_step(p, state, x);
}

#endif
