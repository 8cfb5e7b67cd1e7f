/*
 * Stands in for ESP-DSP's FIR functions, with the ESP32-S3's rules on length and alignment. Unless the S3's kernel is
 * asked for, it has the faults of the original ESP32's, which is the library's default there.
 */
#ifndef STAND_IN_DSPS_FIR_H
#define STAND_IN_DSPS_FIR_H

#include <assert.h>
#include <stdint.h>
#include <string.h>

#define CONFIG_DSP_OPTIMIZED 1
#ifndef dsps_fird_s16_aes3_enabled
#define dsps_fird_s16_aes3_enabled 0
#endif
#define dsps_fird_s16_ae32_enabled !dsps_fird_s16_aes3_enabled

enum { ESP_OK, ESP_FAIL };

typedef struct { int16_t *c, *x; int taps, shift, decim, pos; } fir_s16_t;
typedef struct { float *c, *x; int taps, decim; } fir_f32_t;

static inline int dsps_fird_init_s16(fir_s16_t *s, int16_t *c, int16_t *x, int taps, int decim, int start, int shift)
{
    memset(x, 0, taps * sizeof *x);
    *s = (fir_s16_t){ c, x, taps, shift, decim, 0 };
    return taps % 8 || start != 0 || ((uintptr_t)c | (uintptr_t)x) % 16 ? ESP_FAIL : ESP_OK;
}

static inline void dsps_fird_s16_aexx_free(fir_s16_t *s)
{
    s->taps = 0;
}

/* The count is of outputs, which wrap. The first coefficient weighs the newest sample, except in the S3's kernel. */
static inline void dsps_fird_s16(fir_s16_t *s, const int16_t *in, int16_t *out, int count)
{
    int oldest = s->pos;
    assert(count > 0 && (s->decim == 1 || (uintptr_t)in % 16 == 0));
    for (int n = 0; n < count; n++) {
        int64_t sum = s->shift >= 0 ? 0x7fff >> s->shift : INT64_C(0x7fff) << -s->shift;
        for (int k = 0; k < s->decim; k++, oldest = (oldest + 1) % s->taps) {
            s->x[oldest] = *in++;
        }
        for (int i = 0; i < s->taps; i++) {
            sum += s->c[dsps_fird_s16_ae32_enabled ? s->taps - 1 - i : i] * s->x[(oldest + i) % s->taps];
        }
        out[n] = (int16_t)((dsps_fird_s16_ae32_enabled ? sum & ((INT64_C(1) << 40) - 1) : sum) >> (15 - s->shift));
    }
    if (!dsps_fird_s16_ae32_enabled) s->pos = oldest;
}

static inline int dsps_fird_init_f32(fir_f32_t *s, float *c, float *x, int taps, int decim)
{
    memset(x, 0, (taps + 4) * sizeof *x);
    *s = (fir_f32_t){ c, x, taps, decim };
    return taps % 4 || ((uintptr_t)c | (uintptr_t)x) % 16 ? ESP_FAIL : ESP_OK;
}

/* The first coefficient weighs the oldest sample. */
static inline void dsps_fird_f32(fir_f32_t *s, const float *in, float *out, int count)
{
    for (int n = 0; n < count; n++) {
        for (int k = 0; k < s->decim; k++) {
            memmove(s->x, s->x + 1, (s->taps - 1) * sizeof *in);
            s->x[s->taps - 1] = *in++;
        }
        out[n] = 0;
        for (int i = 0; i < s->taps; i++) out[n] += s->c[i] * s->x[i];
    }
}

#define dsps_fir_init_f32(s, c, x, taps) dsps_fird_init_f32(s, c, x, taps, 1)
#define dsps_fir_f32(s, in, out, count) (assert((s)->decim == 1), dsps_fird_f32(s, in, out, count))

#endif
