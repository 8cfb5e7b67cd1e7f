// How a loaded filter lies in its words. Only the loader and the kernels include this.
#ifndef NFL_STAGE_H
#define NFL_STAGE_H

#include <stdint.h>

// The kernels shift negative numbers right, and convert them from unsigned. C leaves both to the compiler.
_Static_assert((-3 >> 1) == -2 && (int32_t)0xFFFFFFFFU == -1, "two's complement arithmetic is needed");

enum { NFL_FIR = 1, NFL_IIR, NFL_DECIMATING_FIR }; // stages/nfl_kinds.h has the others.

enum {
    NFL_NARROW_BITS = 16,
    NFL_WIDE_BITS = 24,
    NFL_IIR_SHIFT = 29,
    NFL_SECTION_WORDS = 5,       // B0, B1, B2, A1, A2. A loaded filter has the last two negated.
    NFL_SECTION_STATE_WORDS = 5, // v1, v2, w1, w2, carry
};

// How a FIR's taps lie. Each run of them is filled up to fours with zeros.
enum {
    NFL_PLAIN,  // A word each.
    NFL_FOLDED, // The first half of symmetric taps, and after the fours the middle one or 0.
    NFL_MAC16,  // Two to a word, and then again after a zero. The ring has two samples to a word as well.
};

// A filter's words are its head, and then each stage's head, table and state.
typedef struct {
    int32_t stage_count;
    int32_t sample_bits;
} nfl_head;

typedef struct {
    int32_t kind;
    int32_t count; // Of taps, of sections, or of parameters.
    int32_t shift;
    int32_t factor;
    int32_t layout;
    int32_t small_taps; // So many of a folded table's first taps come in fours whose sums fit 32 bits.
    int32_t table_words;
    int32_t state_words;

    // These are state too, and 0 at rest.
    int32_t newest;
    int32_t inputs_taken;
} nfl_stage;

static inline nfl_stage *nfl_first_stage(int32_t *filter) { return (nfl_stage *)((nfl_head *)filter + 1); }

static inline int32_t *nfl_table(nfl_stage *stage) { return (int32_t *)(stage + 1); }

static inline int32_t *nfl_state(nfl_stage *stage) { return nfl_table(stage) + stage->table_words; }

static inline nfl_stage *nfl_next_stage(nfl_stage *stage) {
    return (nfl_stage *)(nfl_state(stage) + stage->state_words);
}

#endif
