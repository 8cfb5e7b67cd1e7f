// The root of an exponential mean of squares, rounded to nearest, saturated. The parameters are a weight and a shift:
// each new square counts for weight / 2^shift of the mean.
// The state is the mean, and the bits that the last step shifted out. Carrying those leaves the mean no dead band.
#ifndef NFL_EXPONENTIAL_RMS_H
#define NFL_EXPONENTIAL_RMS_H

#include "nfl_kind.h"

NFL_FUNCTION bool nfl_exponential_rms_check(const nfl_parameters *p, nfl_needs *needs) {
    needs->state_words = 4;
    return p->count == 2 && p->words[0] >= 1 && p->words[0] <= INT32_C(65536) && p->words[1] >= 16 && p->words[1] <= 46;
}

NFL_FUNCTION int32_t nfl_exponential_rms_step(const nfl_parameters *p, int32_t *state, int32_t x) {
    const int32_t shift = p->words[1];
    const int64_t sum = ((((int64_t)x * x) - nfl_get64(state)) * p->words[0]) + nfl_get64(state + 2);
    const int64_t mean = nfl_get64(state) + (sum >> shift);
    const int32_t root = nfl_root(p, mean, 1);
    nfl_put64(state, mean);
    nfl_put64(state + 2, sum & ((INT64_C(1) << shift) - 1));
    return mean - ((int64_t)root * root) > root && root < nfl_highest(p) ? root + 1 : root;
}

NFL_FUNCTION int32_t nfl_exponential_rms_prime(const nfl_parameters *p, int32_t *state, int32_t x) {
    nfl_put64(state, (int64_t)x * x);
    return nfl_magnitude(p, x);
}

#endif
