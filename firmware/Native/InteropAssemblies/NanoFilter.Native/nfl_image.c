// Checks a filter image, as docs/internals/link.md lays it out, and loads it. It accepts what FilterImage.cs does.
#include "nfl_filter.h"
#include "nfl_xtensa.h"
#include "stages/nfl_kinds.h"

#include <stdbool.h>

enum {
    MAGIC = 0x544C464E, // "NFLT"
    FIRST_FORMAT = 1,
    CURRENT_FORMAT = 3,
    RECTIFY = 4,
    FORMAT_AT = 1,
    LENGTH_AT = 2,
    PERIOD_AT = 4,
    NAME_AT = 8,
    PERIOD_SHIFT = 24,
    MAX_PERIOD_MICROS = 1000000000,
    MAX_NAME_BYTES = 256,
    MAX_METADATA_WORDS = 256,
    MAX_STAGES = 16,
    MAX_PARAMETERS = 256,
    MAX_TAPS = 8191,
    MAX_FIR_SHIFT = 30,
    SHORTEST_FOLDED = 8,
    MAC16_GUARD_BITS = 8,
    MAX_SECTIONS = 256,
    MAX_DECIMATION = 1000000,
    HEAD_WORDS = sizeof(nfl_head) / sizeof(int32_t),
    STAGE_WORDS = sizeof(nfl_stage) / sizeof(int32_t),
};

// A stage as it lies in an image.
typedef struct {
    const int32_t *start;
    const int32_t *body; // Its coefficients or its parameters.
    const int32_t *end;
    const int32_t *limit; // The image's checksum, which no stage may reach.
    int32_t format;
} record;

// Gives the record its size, if the image has room for that.
static bool take(record *stored, int32_t head_words, int32_t body_words) {
    if (head_words + body_words > stored->limit - stored->start) {
        return false;
    }
    stored->body = stored->start + head_words;
    stored->end = stored->body + body_words;
    return true;
}

static bool is_fir(const nfl_stage *stage) { return stage->kind == NFL_FIR || stage->kind == NFL_DECIMATING_FIR; }

static uint32_t crc32(const int32_t *words, size_t count) {
    uint32_t crc = 0xFFFFFFFFU;
    for (size_t i = 0; i < count; i++) {
        crc ^= (uint32_t)words[i];
        for (int bit = 0; bit < 32; bit++) {
            crc = (crc >> 1) ^ ((crc & 1U) * 0xEDB88320U);
        }
    }
    return ~crc;
}

static int32_t tap_at(const int32_t *pairs, int32_t index) {
    uint32_t pair = (uint32_t)pairs[index / 2];
    return (int32_t)(index % 2 == 0 ? pair << 16 : pair) >> 16;
}

// A tap of -32768 times two samples of -32768 would not fit 32 bits, so such taps are not folded.
static bool can_fold(const int32_t *pairs, int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        if (tap_at(pairs, i) != tap_at(pairs, count - 1 - i) || tap_at(pairs, i) == INT16_MIN) {
            return false;
        }
    }
    return count >= SHORTEST_FOLDED;
}

// The worst sum must fit the 40-bit accumulator, and after the shift a register.
static bool fits_mac16(const nfl_stage *stage, const int32_t *pairs) {
    int64_t worst_sum = 1 << (stage->shift - 1);
    for (int32_t i = 0; i < stage->count; i++) {
        const int32_t product = tap_at(pairs, i) * INT16_MIN;
        worst_sum += product < 0 ? -product : product;
    }
    return worst_sum >> (stage->shift < MAC16_GUARD_BITS ? stage->shift : MAC16_GUARD_BITS) <= INT32_MAX;
}

static int32_t in_fours(int32_t count) { return (count + 3) & ~3; }

static void lay_out_fir(nfl_stage *stage, const int32_t *pairs, int32_t sample_bits) {
    if (NFL_HAS_XTENSA_KERNELS && sample_bits == NFL_NARROW_BITS && fits_mac16(stage, pairs)) {
        stage->layout = NFL_MAC16;
        stage->table_words = in_fours(stage->count + 1);
        stage->state_words = stage->table_words + 1; // The kernel loads a word ahead.
    } else {
        stage->layout = can_fold(pairs, stage->count) ? NFL_FOLDED : NFL_PLAIN;
        stage->table_words = stage->layout == NFL_FOLDED ? in_fours(stage->count / 2) + 1 : in_fours(stage->count);
        stage->state_words = stage->count + in_fours(stage->count);
    }
}

static void load_mac16_taps(nfl_stage *stage, const int32_t *pairs) {
    const int32_t words = stage->table_words / 2;
    uint32_t before = 0;
    for (int32_t k = 0; k < words; k++) {
        const uint32_t low = 2 * k < stage->count ? (uint16_t)tap_at(pairs, 2 * k) : 0U;
        const uint32_t high = (2 * k) + 1 < stage->count ? (uint16_t)tap_at(pairs, (2 * k) + 1) : 0U;
        nfl_table(stage)[k] = (int32_t)(low | high << 16);
        nfl_table(stage)[words + k] = (int32_t)(before | low << 16);
        before = high;
    }
}

static void load_taps(nfl_stage *stage, const int32_t *pairs) {
    int32_t *table = nfl_table(stage);
    const int32_t used = stage->layout == NFL_FOLDED ? stage->count / 2 : stage->count;
    int32_t weight = 0;
    for (int32_t k = 0; k < in_fours(used); k++) {
        table[k] = k < used ? tap_at(pairs, k) : 0;
        weight = (k % 4 == 0 ? 0 : weight) + (table[k] < 0 ? -table[k] : table[k]);
        stage->small_taps += stage->small_taps == k - 3 && weight <= INT16_MAX ? 4 : 0;
    }
    if (stage->layout == NFL_FOLDED) {
        table[in_fours(used)] = stage->count % 2 == 1 ? tap_at(pairs, used) : 0;
    }
}

static nfl_status check_section(const int32_t *section) {
    const int64_t one = (int64_t)1 << NFL_IIR_SHIFT;
    int64_t total = 0;
    for (int i = 0; i < NFL_SECTION_WORDS; i++) {
        total += section[i] < 0 ? -(int64_t)section[i] : section[i];
        if (section[i] == INT32_MIN || total >= 15 * one) {
            return NFL_OVERFLOWS;
        }
    }

    // Both poles are inside the unit circle exactly when (A1, A2) is inside this triangle.
    const int64_t a1 = section[3];
    const int64_t a2 = section[4];
    return a2 < one && a1 < one + a2 && -a1 < one + a2 ? NFL_OK : NFL_UNSTABLE;
}

static nfl_status read_fir(record *stored, const nfl_head *head, nfl_stage *stage) {
    const int32_t *words = stored->start;
    const int32_t head_words = stage->kind == NFL_FIR ? 3 : 4;
    if (stage->count < 1 || stage->count > MAX_TAPS || !take(stored, head_words, (stage->count + 1) / 2) ||
        words[2] < 1 || words[2] > MAX_FIR_SHIFT || (stage->kind == NFL_DECIMATING_FIR && words[3] < 2)) {
        return NFL_MALFORMED;
    }
    stage->shift = words[2];
    stage->factor = stage->kind == NFL_FIR ? 1 : words[3];
    lay_out_fir(stage, stored->body, head->sample_bits);
    return NFL_OK;
}

static nfl_status read_iir(record *stored, nfl_stage *stage) {
    if (stage->count < 1 || stage->count > MAX_SECTIONS || !take(stored, 2, stage->count * NFL_SECTION_WORDS)) {
        return NFL_MALFORMED;
    }
    stage->table_words = stage->count * NFL_SECTION_WORDS;
    stage->state_words = stage->count * NFL_SECTION_STATE_WORDS;
    nfl_status status = NFL_OK;
    for (int32_t i = 0; status == NFL_OK && i < stage->table_words; i += NFL_SECTION_WORDS) {
        status = check_section(stored->body + i);
    }
    return status;
}

#define CASE_CHECK(number, name)                                                                                       \
    case number:                                                                                                       \
        return nfl_##name##_check(parameters, needs);

static bool check_parameters(int32_t kind, const nfl_parameters *parameters, nfl_needs *needs) {
    switch (kind) {
        NFL_KINDS(CASE_CHECK)
    default:
        return false;
    }
}

// Format 2 has only a window's length after the kind, which rectify does not use.
static nfl_status read_parametric(record *stored, const nfl_head *head, nfl_stage *stage) {
    const bool is_counted = stored->format >= CURRENT_FORMAT;
    stage->count = is_counted ? stage->count : stage->kind != RECTIFY;
    if (stage->count < 0 || stage->count > MAX_PARAMETERS ||
        !take(stored, is_counted ? 2 : 2 - stage->count, stage->count)) {
        return NFL_MALFORMED;
    }
    const nfl_parameters parameters = {stored->body, stage->count, head->sample_bits};
    nfl_needs needs = {.state_words = 0, .factor = 1};
    if (!check_parameters(stage->kind, &parameters, &needs)) {
        return NFL_MALFORMED;
    }
    stage->table_words = stage->count;
    stage->state_words = needs.state_words;
    stage->factor = needs.factor;
    return NFL_OK;
}

// Moves on to the next stage, and describes it.
static nfl_status read_stage(record *stored, const nfl_head *head, nfl_stage *stage) {
    stored->start = stored->end;
    if (stored->limit - stored->start < 2) {
        return NFL_MALFORMED;
    }
    *stage = (nfl_stage){.kind = stored->start[0], .count = stored->start[1], .factor = 1};
    return is_fir(stage)            ? read_fir(stored, head, stage)
           : stage->kind == NFL_IIR ? read_iir(stored, stage)
                                    : read_parametric(stored, head, stage);
}

static size_t metadata_at(const int32_t *image) { return NAME_AT + 1 + (((size_t)image[NAME_AT] + 3) / 4); }

// Formats 1 and 2 have no metadata.
static size_t stage_count_at(const int32_t *image) {
    const size_t at = metadata_at(image);
    return image[FORMAT_AT] < CURRENT_FORMAT ? at : at + 1 + (size_t)image[at];
}

// Returns a record that ends where the first stage starts.
static record read_head(const int32_t *image, nfl_head *head) {
    const int32_t *at = image + stage_count_at(image);
    head->stage_count = *at++;
    head->sample_bits = image[FORMAT_AT] == FIRST_FORMAT ? NFL_NARROW_BITS : *at++;
    return (record){at, at, at, image + image[LENGTH_AT] - 1, image[FORMAT_AT]};
}

static nfl_status check_envelope(const int32_t *image, size_t words) {
    if (words <= LENGTH_AT + 1 || image[0] != MAGIC || image[LENGTH_AT] < 0 || (size_t)image[LENGTH_AT] != words ||
        (uint32_t)image[words - 1] != crc32(image, words - 1)) {
        return NFL_DAMAGED;
    }
    if (image[FORMAT_AT] < FIRST_FORMAT || image[FORMAT_AT] > CURRENT_FORMAT) {
        return NFL_UNKNOWN_VERSION;
    }
    if (words <= NAME_AT || image[NAME_AT] < 0 || image[NAME_AT] > MAX_NAME_BYTES || metadata_at(image) >= words - 1 ||
        (image[FORMAT_AT] >= CURRENT_FORMAT && (uint32_t)image[metadata_at(image)] > MAX_METADATA_WORDS) ||
        stage_count_at(image) >= words - 1) {
        return NFL_MALFORMED;
    }

    const uint64_t period = (uint64_t)(uint32_t)image[PERIOD_AT + 1] << 32 | (uint32_t)image[PERIOD_AT];
    return period >> PERIOD_SHIFT >= 1 && period <= (uint64_t)MAX_PERIOD_MICROS << PERIOD_SHIFT ? NFL_OK
                                                                                                : NFL_MALFORMED;
}

nfl_status nfl_image_check(const int32_t *image, size_t image_words, nfl_shape *shape) {
    nfl_status status = check_envelope(image, image_words);
    if (status != NFL_OK) {
        return status;
    }

    nfl_head head;
    record stored = read_head(image, &head);
    if (head.stage_count < 1 || head.stage_count > MAX_STAGES ||
        (head.sample_bits != NFL_NARROW_BITS && head.sample_bits != NFL_WIDE_BITS)) {
        return NFL_MALFORMED;
    }

    *shape = (nfl_shape){.words = HEAD_WORDS, .sample_bits = head.sample_bits, .decimation = 1};
    for (int32_t i = 0; i < head.stage_count; i++) {
        nfl_stage stage;
        status = read_stage(&stored, &head, &stage);
        if (status != NFL_OK || stage.factor > MAX_DECIMATION / shape->decimation) {
            return status != NFL_OK ? status : NFL_MALFORMED;
        }
        shape->decimation *= stage.factor;
        shape->words += STAGE_WORDS + stage.table_words + stage.state_words;
    }
    return stored.end == stored.limit ? NFL_OK : NFL_MALFORMED;
}

void nfl_filter_load(int32_t *filter, const int32_t *image) {
    nfl_head *head = (nfl_head *)filter;
    record stored = read_head(image, head);
    nfl_stage *stage = nfl_first_stage(filter);
    for (int32_t i = 0; i < head->stage_count; i++, stage = nfl_next_stage(stage)) {
        (void)read_stage(&stored, head, stage);
        if (stage->layout == NFL_MAC16) {
            load_mac16_taps(stage, stored.body);
        } else if (is_fir(stage)) {
            load_taps(stage, stored.body);
        } else {
            for (int32_t k = 0; k < stage->table_words; k++) {
                const bool is_feedback = stage->kind == NFL_IIR && k % NFL_SECTION_WORDS >= 3;
                nfl_table(stage)[k] = is_feedback ? -stored.body[k] : stored.body[k];
            }
        }
    }
    nfl_filter_reset(filter);
}
