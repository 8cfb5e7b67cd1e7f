// The portable kernels, which are the reference for those in nfl_xtensa.S. A block goes through one stage after
// another, so that a stage's numbers stay in registers.
#include "nfl_filter.h"
#include "nfl_xtensa.h"
#include "stages/nfl_kinds.h"

#include <stdbool.h>
#include <string.h>

// Xtensa's loads take no negative offset. This keeps a compiler from rewriting a loop's pointers into some that need
// one.
#ifdef __GNUC__
#define KEEP(pointer) __asm__("" : "+r"(pointer))
#define NOT_INLINED __attribute__((noinline))
#else
#define KEEP(pointer) (void)0
#define NOT_INLINED
#endif

enum { IIR_LIMIT = 1 << 30 };

static inline int32_t saturate(int64_t value, int32_t top) {
    const int32_t low = (int32_t)value;
    if (low == value && low <= top && low >= ~top) {
        return low;
    }
    return value < 0 ? ~top : top;
}

// A sum of 32-bit products, kept as itself modulo 2^32 and as the sum of their upper halves. That gives the whole sum
// of up to 65,536 of them for two more instructions each, where a 64-bit addition takes Xtensa six.
typedef struct {
    uint32_t wrapped;
    int32_t upper;
} split_sum;

static inline void add(split_sum *sum, int32_t product) {
    sum->wrapped += (uint32_t)product;
    sum->upper += product >> 16;
}

static inline int64_t total(split_sum sum) {
    return ((int64_t)sum.upper * 65536) + (uint32_t)(sum.wrapped - ((uint32_t)sum.upper << 16));
}

static NOT_INLINED int64_t folded_sum(nfl_stage *stage, const int32_t *newer) {
    const int32_t *taps = nfl_table(stage);
    const int32_t *older = newer + stage->count;
    const int32_t *middle_tap = nfl_state(stage) - 1;
    split_sum sum = {0, 0};
    add(&sum, *middle_tap * newer[stage->count >> 1]);
    for (const int32_t *end = taps + stage->small_taps; taps != end; taps += 4, newer += 4) {
        older -= 4;
        KEEP(taps);
        KEEP(newer);
        KEEP(older);
        add(&sum, (taps[0] * (newer[0] + older[3])) + (taps[1] * (newer[1] + older[2])) +
                      (taps[2] * (newer[2] + older[1])) + (taps[3] * (newer[3] + older[0])));
    }
    for (; taps != middle_tap; taps += 4, newer += 4) {
        older -= 4;
        KEEP(taps);
        KEEP(newer);
        KEEP(older);
        add(&sum, taps[0] * (newer[0] + older[3]));
        add(&sum, taps[1] * (newer[1] + older[2]));
        add(&sum, taps[2] * (newer[2] + older[1]));
        add(&sum, taps[3] * (newer[3] + older[0]));
    }
    return total(sum);
}

static NOT_INLINED int64_t plain_sum(nfl_stage *stage, const int32_t *line) {
    const int32_t *taps = nfl_table(stage);
    split_sum sum = {0, 0};
    for (const int32_t *end = nfl_state(stage); taps != end; taps += 4, line += 4) {
        KEEP(taps);
        KEEP(line);
        add(&sum, taps[0] * line[0]);
        add(&sum, taps[1] * line[1]);
        add(&sum, taps[2] * line[2]);
        add(&sum, taps[3] * line[3]);
    }
    return total(sum);
}

static NOT_INLINED int64_t wide_sum(nfl_stage *stage, const int32_t *line) {
    const int32_t *taps = nfl_table(stage);
    const int32_t last = stage->count - 1;
    const bool is_folded = stage->layout == NFL_FOLDED;
    const int32_t terms = is_folded ? stage->count >> 1 : stage->count;
    int64_t sum = is_folded ? (int64_t)nfl_state(stage)[-1] * line[terms] : 0;
    for (int32_t i = 0; i < terms; i++) {
        sum += (int64_t)taps[i] * (is_folded ? line[i] + line[last - i] : line[i]);
    }
    return sum;
}

static inline int32_t step_back(nfl_stage *stage) {
    return stage->newest = (stage->newest == 0 ? stage->count : stage->newest) - 1;
}

// The line is a ring that holds each sample twice, so that a window never wraps and nothing is moved.
static NOT_INLINED size_t run_fir(nfl_stage *stage, int32_t *samples, size_t count, int32_t top) {
    int64_t (*sum_of)(nfl_stage *, const int32_t *) = stage->layout == NFL_FOLDED ? folded_sum : plain_sum;
    int32_t *output = samples;
    sum_of = top > INT16_MAX ? wide_sum : sum_of;
    for (size_t n = 0; n < count; n++) {
        int32_t *window = nfl_state(stage) + step_back(stage);
        window[0] = window[stage->count] = samples[n];
        if (++stage->inputs_taken == stage->factor) {
            const int64_t sum = sum_of(stage, window) + (1U << (stage->shift - 1));
            stage->inputs_taken = 0;
            *output++ = saturate(sum >> (stage->shift & 31), top);
        }
    }
    return (size_t)(output - samples);
}

#if NFL_HAS_XTENSA_KERNELS
#define run_section nfl_xtensa_section
#else
static void run_section(const int32_t *c, int32_t *state, int32_t *samples, size_t count) {
    const int32_t half = 1 << (NFL_IIR_SHIFT - 1);
    for (const int32_t *end = samples + count; samples != end; samples++) {
        const int32_t v = *samples;
        const int64_t sum = (int64_t)(state[4] + half) + ((int64_t)c[0] * v) + ((int64_t)c[1] * state[0]) +
                            ((int64_t)c[2] * state[1]) + ((int64_t)c[3] * state[2]) + ((int64_t)c[4] * state[3]);
        const int32_t beyond = (int32_t)(sum >> (NFL_IIR_SHIFT + 30));
        int32_t w = (int32_t)(sum >> NFL_IIR_SHIFT);
        state[4] = (int32_t)((uint32_t)sum & ((1U << NFL_IIR_SHIFT) - 1)) - half;
        if (beyond > 0 || beyond < -1) {
            w = beyond > 0 ? IIR_LIMIT - 1 : -IIR_LIMIT;
            state[4] = 0;
        }
        state[1] = state[0];
        state[0] = v;
        state[3] = state[2];
        *samples = state[2] = w;
    }
}
#endif

static NOT_INLINED void run_iir(nfl_stage *stage, int32_t *samples, size_t count, int32_t sample_bits) {
    const int32_t guard_bits = NFL_IIR_SHIFT - sample_bits;
    const int32_t top = (1 << (sample_bits - 1)) - 1;
    const int32_t *sections = nfl_table(stage);
    int32_t *state = nfl_state(stage);
    for (size_t n = 0; n < count; n++) {
        samples[n] *= 1 << guard_bits;
    }
    for (int32_t k = stage->count; k > 0; k--, sections += NFL_SECTION_WORDS, state += NFL_SECTION_STATE_WORDS) {
        run_section(sections, state, samples, count);
    }
    for (size_t n = 0; n < count; n++) {
        samples[n] = nfl_clamp((samples[n] + (1 << (guard_bits - 1))) >> guard_bits, ~top, top);
    }
}

// A loop for each kind, with its step inlined.
#define DEFINE_RUN(number, name)                                                                                       \
    static NOT_INLINED size_t run_##name(nfl_stage *stage, int32_t *samples, size_t count, int32_t sample_bits) {      \
        const nfl_parameters parameters = {nfl_table(stage), stage->count, sample_bits};                               \
        int32_t *state = nfl_state(stage);                                                                             \
        int32_t *output = samples;                                                                                     \
        for (size_t n = 0; n < count; n++) {                                                                           \
            *output = nfl_##name##_step(&parameters, state, samples[n]);                                               \
            output += *output != NFL_NO_OUTPUT;                                                                        \
        }                                                                                                              \
        return (size_t)(output - samples);                                                                             \
    }
NFL_KINDS(DEFINE_RUN)

#define CASE_RUN(number, name)                                                                                         \
    case number:                                                                                                       \
        return run_##name(stage, samples, count, sample_bits);

static NOT_INLINED size_t run_stage(nfl_stage *stage, int32_t *samples, size_t count, int32_t sample_bits) {
    switch (stage->kind) {
    case NFL_FIR:
    case NFL_DECIMATING_FIR:
        return run_fir(stage, samples, count, (1 << (sample_bits - 1)) - 1);
    case NFL_IIR:
        run_iir(stage, samples, count, sample_bits);
        return count;
        NFL_KINDS(CASE_RUN)
    default:
        return 0; // The image's check lets no other kind through.
    }
}

size_t nfl_filter_run(int32_t *filter, int32_t *samples, size_t count) {
    const nfl_head head = *(nfl_head *)filter;
    nfl_stage *stage = nfl_first_stage(filter);
    for (int32_t i = head.stage_count; i > 0; i--, stage = nfl_next_stage(stage)) {
#if NFL_HAS_XTENSA_KERNELS
        if (stage->layout == NFL_MAC16) {
            count = (size_t)(nfl_xtensa_fir(stage, samples, count) - samples);
            continue;
        }
#endif
        count = run_stage(stage, samples, count, head.sample_bits);
    }
    return count;
}

void nfl_filter_reset(int32_t *filter) {
    nfl_stage *stage = nfl_first_stage(filter);
    for (int32_t i = 0; i < ((nfl_head *)filter)->stage_count; i++, stage = nfl_next_stage(stage)) {
        stage->newest = stage->inputs_taken = 0;
        memset(nfl_state(stage), 0, (size_t)stage->state_words * sizeof(int32_t));
    }
}
