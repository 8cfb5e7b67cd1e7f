// A comparator with hysteresis and a hold-off. Its output is 0 or the highest sample. The parameters are the levels on
// and off, then the hold-off and the warm-up in samples. With on below off it watches for low values.
// The state is the output, and the samples until it may rise less the warm-up, which makes that zero at rest.
#ifndef NFL_THRESHOLD_H
#define NFL_THRESHOLD_H

#include "nfl_kind.h"

NFL_FUNCTION bool nfl_threshold_check(const nfl_parameters *p, nfl_needs *needs) {
    const int32_t top = nfl_highest(p);
    needs->state_words = 2;
    return p->count == 4 && p->words[0] <= top && p->words[0] >= ~top && p->words[1] <= top && p->words[1] >= ~top &&
           p->words[0] != p->words[1] && p->words[2] >= 0 && p->words[3] >= 0;
}

NFL_FUNCTION bool nfl_threshold_is_on(const nfl_parameters *p, int32_t x) {
    return p->words[0] > p->words[1] ? x >= p->words[0] : x <= p->words[0];
}

NFL_FUNCTION int32_t nfl_threshold_step(const nfl_parameters *p, int32_t *state, int32_t x) {
    const int32_t no_wait = -p->words[3];
    state[1] -= state[1] > no_wait;
    if (state[0] != 0) {
        const bool is_off = p->words[0] > p->words[1] ? x <= p->words[1] : x >= p->words[1];
        state[0] = is_off ? 0 : state[0];
    } else if (state[1] == no_wait && nfl_threshold_is_on(p, x)) {
        state[0] = nfl_highest(p);
        state[1] = no_wait + p->words[2];
    }
    return state[0];
}

// A sample of 0 means rest, which is low wherever the levels are.
NFL_FUNCTION int32_t nfl_threshold_prime(const nfl_parameters *p, int32_t *state, int32_t x) {
    state[0] = x != 0 && nfl_threshold_is_on(p, x) ? nfl_highest(p) : 0;
    state[1] = x != 0 ? -p->words[3] : 0;
    return state[0];
}

#endif
