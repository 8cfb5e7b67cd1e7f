// Keeps the last of every so many samples. The parameter is their number, and the state counts them.
#ifndef NFL_DOWNSAMPLE_H
#define NFL_DOWNSAMPLE_H

#include "nfl_kind.h"

NFL_FUNCTION bool nfl_downsample_check(const nfl_parameters *p, nfl_needs *needs) {
    if (p->count != 1 || p->words[0] < 2) {
        return false;
    }
    needs->state_words = 1;
    needs->factor = p->words[0];
    return true;
}

NFL_FUNCTION int32_t nfl_downsample_step(const nfl_parameters *p, int32_t *state, int32_t x) {
    if (++*state != p->words[0]) {
        return NFL_NO_OUTPUT;
    }
    *state = 0;
    return x;
}

NFL_FUNCTION int32_t nfl_downsample_prime(const nfl_parameters *p, const int32_t *state, int32_t x) {
    (void)p;
    (void)state;
    return x;
}

#endif
