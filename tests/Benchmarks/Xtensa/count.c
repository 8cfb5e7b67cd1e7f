// Filters noise in blocks, with no C library, and writes the outputs. case.h gives IMAGE, BLOCK and SAMPLES.
#include "case.h"
#include "nfl_filter.h"

void write_and_exit(const void *bytes, size_t count);

static const int32_t image[] = {IMAGE};
static int32_t filter[4096];
static int32_t samples[MOST_SAMPLES];

// NOLINTBEGIN: what the compiler expects of a C library. Only the set-up divides.
void *memset(void *to, int value, size_t count) {
    for (volatile char *at = to; count > 0; count--) {
        *at++ = (char)value;
    }
    return to;
}

int32_t __divsi3(int32_t a, int32_t b) {
    volatile int32_t quotient = 0;
    for (int32_t bit = 1 << 20; bit > 0; bit >>= 1) {
        quotient += (int64_t)(quotient + bit) * b <= a ? bit : 0;
    }
    return quotient;
}
// NOLINTEND

int main(void) {
    nfl_shape shape;
    if (nfl_image_check(image, sizeof image / sizeof *image, &shape) == NFL_OK) {
        uint32_t noise = 1;
        for (size_t n = 0; n < MOST_SAMPLES; n++) {
            noise = (noise * 69069U) + 1;
            samples[n] = (int32_t)noise >> 18;
        }
        nfl_filter_load(filter, image);
        for (size_t n = 0; n < SAMPLES; n += BLOCK) {
            nfl_filter_run(filter, samples + n, BLOCK);
        }
    }
    write_and_exit(samples, SAMPLES * sizeof *samples);
}
