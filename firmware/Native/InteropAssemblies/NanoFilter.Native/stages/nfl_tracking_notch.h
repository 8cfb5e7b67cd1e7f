// Notches at the multiples of one frequency, which a frequency-locked loop moves to the tone. Each notch subtracts the
// output of a resonator. A second resonator listens to that output, and shows how far off they both are tuned.
// A frequency w is held as its versine, 1 - cos w, in Q29. Sums are unsigned, since parameters that no design gives
// can make them wrap around.
#ifndef NFL_TRACKING_NOTCH_H
#define NFL_TRACKING_NOTCH_H

#include "nfl_kind.h"

// The parameters. A weight follows for each harmonic.
enum {
    NFL_TN_DAMPING,
    NFL_TN_LOWEST,
    NFL_TN_CENTRE,
    NFL_TN_HIGHEST,
    NFL_TN_BLOCK,
    NFL_TN_BLOCK_SHIFT,
    NFL_TN_LOOP_GAIN,
    NFL_TN_ERROR_WEIGHT,
    NFL_TN_WEIGHTS
};

// The loop's state, after the count of samples in this block; and then that of each harmonic.
enum {
    NFL_TN_CORRELATION = 1,
    NFL_TN_POWER = 3,
    NFL_TN_HELD = 5,
    NFL_TN_SLOPE = 7,
    NFL_TN_OFFSET = 9,
    NFL_TN_LOOP = 11
};
enum { NFL_TN_VERSINE = 0, NFL_TN_SCALE = 2, NFL_TN_CANCELS = 4, NFL_TN_LISTENS = 8, NFL_TN_HARMONIC = 12 };

NFL_FUNCTION uint64_t nfl_tn_get(const int32_t *at) { return (uint64_t)nfl_get64(at); }

NFL_FUNCTION void nfl_tn_put(int32_t *at, uint64_t value) { nfl_put64(at, (int64_t)value); }

NFL_FUNCTION uint64_t nfl_tn_shift(uint64_t value, int32_t bits) { return (uint64_t)((int64_t)value >> bits); }

// Adds value / 2^bits, rounded toward 0.
NFL_FUNCTION void nfl_tn_add(int32_t *at, uint64_t value, int32_t bits) {
    const uint32_t bias = (int64_t)value < 0 ? (UINT32_C(1) << bits) - 1 : 0;
    nfl_tn_put(at, nfl_tn_get(at) + nfl_tn_shift(value + bias, bits));
}

NFL_FUNCTION bool nfl_tracking_notch_check(const nfl_parameters *p, nfl_needs *needs) {
    const int32_t *w = p->words;
    if (p->count <= NFL_TN_WEIGHTS || p->count > NFL_TN_WEIGHTS + 32) {
        return false;
    }
    needs->state_words = NFL_TN_LOOP + (NFL_TN_HARMONIC * (p->count - NFL_TN_WEIGHTS));
    return w[NFL_TN_DAMPING] > 0 && w[NFL_TN_DAMPING] < INT32_C(1) << 28 && w[NFL_TN_LOWEST] > 0 &&
           w[NFL_TN_CENTRE] >= w[NFL_TN_LOWEST] && w[NFL_TN_HIGHEST] >= w[NFL_TN_CENTRE] &&
           w[NFL_TN_HIGHEST] < INT32_C(1) << 30 && w[NFL_TN_BLOCK] > 1 && w[NFL_TN_BLOCK_SHIFT] > 0 &&
           w[NFL_TN_BLOCK_SHIFT] < 31;
}

// Gives each harmonic its versine, by Chebyshev's recurrence.
NFL_FUNCTION void nfl_tn_tune(const nfl_parameters *p, int32_t *state) {
    const uint64_t first = (uint64_t)(p->words[NFL_TN_CENTRE] + (nfl_get64(state + NFL_TN_OFFSET) >> 16));
    uint64_t versine = first;
    uint64_t previous = 0;
    int32_t *at = state + NFL_TN_LOOP;
    for (int32_t i = NFL_TN_WEIGHTS; i < p->count; i++, at += NFL_TN_HARMONIC) {
        nfl_tn_put(at + NFL_TN_VERSINE, versine);
        nfl_tn_put(at + NFL_TN_SCALE, nfl_tn_shift(((UINT64_C(1) << 30) - versine) * (uint64_t)p->words[i], 29));
        const uint64_t next =
            (2 * (versine + first)) - previous - nfl_tn_shift((versine * first) + (UINT64_C(1) << 27), 28);
        previous = versine;
        versine = next;
    }
}

// correlation / ((held >> 12) + 1), clamped to 8192 either way. It has so few bits that it needs no 64-bit division.
NFL_FUNCTION int32_t nfl_tn_ratio(int64_t correlation, int64_t held) {
    const uint64_t divisor = (uint64_t)(held >> 12) + 1;
    uint64_t rest = correlation < 0 ? 0 - (uint64_t)correlation : (uint64_t)correlation;
    int32_t ratio = rest >> 13 >= divisor ? 8192 : 0;
    for (int32_t bit = 12; bit >= 0 && ratio != 8192; bit--) {
        if (rest >> bit >= divisor) {
            rest -= divisor << bit;
            ratio |= INT32_C(1) << bit;
        }
    }
    return correlation < 0 ? -ratio : ratio;
}

// Moves the frequency by what a block has shown.
NFL_FUNCTION void nfl_tn_steer(const int32_t *w, int32_t *state) {
    const int64_t power = nfl_get64(state + NFL_TN_POWER);
    int64_t held = nfl_get64(state + NFL_TN_HELD);
    held -= held >> 3;
    held = power > held ? power : held;

    const int64_t step = (int64_t)nfl_tn_ratio(nfl_get64(state + NFL_TN_CORRELATION), held) * w[NFL_TN_LOOP_GAIN];
    int64_t slope = nfl_get64(state + NFL_TN_SLOPE);
    slope += step - (slope / 128);
    int64_t offset = nfl_get64(state + NFL_TN_OFFSET) + step + (slope / 64);
    const int64_t limit = (int64_t)(w[offset < 0 ? NFL_TN_LOWEST : NFL_TN_HIGHEST] - w[NFL_TN_CENTRE]) * 65536;
    if (offset < 0 ? offset < limit : offset > limit) {
        offset = limit;
        slope = 0;
    }

    nfl_put64(state + NFL_TN_CORRELATION, 0);
    nfl_put64(state + NFL_TN_POWER, 0);
    nfl_put64(state + NFL_TN_HELD, held);
    nfl_put64(state + NFL_TN_SLOPE, slope);
    nfl_put64(state + NFL_TN_OFFSET, offset);
}

// Corrects a resonator by its error, turns it by one sample, and returns its output.
NFL_FUNCTION uint64_t nfl_tn_resonate(int32_t *at, uint64_t correction, uint64_t versine) {
    const uint64_t band = nfl_tn_get(at) + correction;
    const uint64_t tone = band + correction;
    const uint64_t quadrature = nfl_tn_get(at + 2);
    const uint64_t turned = tone + quadrature - (versine * nfl_tn_shift(tone + quadrature, 29));
    nfl_tn_put(at, turned + quadrature);
    nfl_tn_put(at + 2, turned - tone);
    return nfl_tn_shift(band, 29);
}

NFL_FUNCTION int32_t nfl_tracking_notch_step(const nfl_parameters *p, int32_t *state, int32_t x) {
    const int32_t *w = p->words;
    const int32_t guard_bits = 28 - p->sample_bits;
    const uint32_t damping = (uint32_t)w[NFL_TN_DAMPING];
    if (state[0] == 0) {
        nfl_tn_tune(p, state);
    }

    uint64_t v = (uint64_t)(int32_t)((uint32_t)x << guard_bits);
    int32_t *at = state + NFL_TN_LOOP;
    for (int32_t i = NFL_TN_WEIGHTS; i < p->count; i++, at += NFL_TN_HARMONIC) {
        const uint64_t versine = nfl_tn_get(at + NFL_TN_VERSINE);
        uint64_t error = v - nfl_tn_shift(nfl_tn_get(at + NFL_TN_CANCELS), 29);
        const uint64_t band = nfl_tn_resonate(at + NFL_TN_CANCELS, damping * error, versine);
        v -= band;

        const uint64_t heard = nfl_tn_shift(nfl_tn_get(at + NFL_TN_LISTENS), 29);
        const uint64_t quadrature = nfl_tn_shift(nfl_tn_get(at + NFL_TN_LISTENS + 2), 29);
        error = band - heard;
        (void)nfl_tn_resonate(at + NFL_TN_LISTENS, damping * error, versine);
        const uint64_t correlation = error * nfl_tn_shift(quadrature * nfl_tn_get(at + NFL_TN_SCALE), 16);
        const uint64_t power = (heard * heard) + ((uint64_t)w[NFL_TN_ERROR_WEIGHT] * error * error);
        nfl_tn_add(state + NFL_TN_CORRELATION, correlation, w[NFL_TN_BLOCK_SHIFT]);
        nfl_tn_add(state + NFL_TN_POWER, power, w[NFL_TN_BLOCK_SHIFT]);
    }

    if (++state[0] == w[NFL_TN_BLOCK]) {
        state[0] = 0;
    } else if (state[0] == w[NFL_TN_BLOCK] - 1) {
        nfl_tn_steer(w, state);
    }

    const int32_t highest = nfl_highest(p);
    int32_t y = (int32_t)((uint32_t)nfl_tn_shift(v, guard_bits - 1) + 1) >> 1;
    y = y > highest ? highest : y;
    return y < ~highest ? ~highest : y;
}

// A steady level leaves every resonator's output at 0, at any tuning.
NFL_FUNCTION int32_t nfl_tracking_notch_prime(const nfl_parameters *p, int32_t *state, int32_t x) {
    const int64_t damping = p->words[NFL_TN_DAMPING];
    const int64_t steady = -damping * (x * (INT64_C(1) << (57 - p->sample_bits)) / ((INT64_C(1) << 29) - damping));
    int32_t *at = state + NFL_TN_LOOP + NFL_TN_CANCELS;
    for (int32_t i = NFL_TN_WEIGHTS; i < p->count; i++, at += NFL_TN_HARMONIC) {
        nfl_put64(at, steady);
        nfl_put64(at + 2, steady);
    }
    return x;
}

#endif
