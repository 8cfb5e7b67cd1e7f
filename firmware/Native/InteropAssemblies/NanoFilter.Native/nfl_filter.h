// Runs a filter image with the bits of docs/arithmetic.md. Portable C11: no allocation, no floating point.
//
// A filter is one array of words that holds its coefficients and its state, and no pointer. It may be copied or moved
// between calls, so it can live in an array of nanoCLR's heap.
#ifndef NFL_FILTER_H
#define NFL_FILTER_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// The numbers are those of the link's refusals.
typedef enum {
    NFL_OK = 0,
    NFL_UNKNOWN_VERSION = 1,
    NFL_BAD_ARGUMENT = 3,
    NFL_DAMAGED = 6,
    NFL_MALFORMED = 7,
    NFL_OVERFLOWS = 8,
    NFL_UNSTABLE = 9,
    NFL_OUT_OF_MEMORY = 10,
    NFL_FAILED = 12,
    NFL_TOO_WIDE = 13,
} nfl_status;

typedef struct {
    int32_t words; // Of the filter that the image loads into.
    int32_t sample_bits;
    int32_t decimation;
} nfl_shape;

static inline int32_t nfl_clamp(int32_t value, int32_t low, int32_t high) {
    value = value < low ? low : value;
    return value > high ? high : value;
}

// Checks everything in an image. Nothing else may be given one that has not passed.
nfl_status nfl_image_check(const int32_t *image, size_t image_words, nfl_shape *shape);

// Makes a filter, at rest, in as many words as the image's shape says.
void nfl_filter_load(int32_t *filter, const int32_t *image);

void nfl_filter_reset(int32_t *filter);

// Filters in place, and returns the number of outputs. Inputs must lie within the filter's sample_bits.
size_t nfl_filter_run(int32_t *filter, int32_t *samples, size_t count);

#ifdef __cplusplus
}
#endif
#endif
