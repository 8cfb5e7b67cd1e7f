/*
 * Stands in for CMSIS-DSP: its documented layouts and arithmetic, written for clarity. It aborts on a broken rule.
 * With -DHELIUM=1 it has the faults of the Helium kernels that docs/internals/dsp-libraries.md lists.
 */
#ifndef STAND_IN_ARM_MATH_H
#define STAND_IN_ARM_MATH_H

#include <assert.h>
#include <stdint.h>
#include <string.h>

#ifdef HELIUM
#define ARM_MATH_MVEI
#else
#define HELIUM 0
#endif

enum { ARM_MATH_SUCCESS };

/* Helium rounds 8 bits off each Q31 product. */
#define PLAIN(a, b) ((int64_t)(a) * (b))
#define Q31(a, b) (HELIUM ? ((PLAIN(a, b) + 128) >> 8) * 256 : PLAIN(a, b))
#define FLOAT(a, b) ((a) * (b))

static inline int64_t clip(int64_t value, int bits)
{
    int64_t top = (INT64_C(1) << (bits - 1)) - 1;
    return value > top ? top : value < -top - 1 ? -top - 1 : value;
}

#define SHIFT(format, type, bits) \
    static inline void arm_shift_##format(const type *in, int8_t by, type *out, uint32_t count) { \
        for (uint32_t i = 0; i < count; i++) \
            out[i] = (type)(by < 0 ? in[i] >> -by : clip(in[i] * (INT64_C(1) << by), bits)); \
    }
SHIFT(q15, int16_t, 16)
SHIFT(q31, int32_t, 32)

/*
 * The first coefficient weighs the oldest sample. Helium keeps "scratch" elements before the history, reads whole
 * vectors of "lanes" coefficients, and takes the last outputs from the wrong samples where "skips" holds.
 */
#define FIR(format, type, wide, times, rule, finish, scratch, lanes, skips) \
    typedef struct { uint32_t taps; const type *c; type *pState; uint32_t block; } arm_fir_instance_##format; \
    static inline int arm_fir_init_##format( \
        arm_fir_instance_##format *s, uint16_t taps, const type *c, type *x, uint32_t count) { \
        assert(rule); \
        memset(x, 0, (taps + count - 1 + HELIUM * (scratch)) * sizeof *x); \
        *s = (arm_fir_instance_##format){ taps, c, x, count }; \
        return ARM_MATH_SUCCESS; \
    } \
    static inline void arm_fir_##format(arm_fir_instance_##format *s, const type *in, type *out, uint32_t count) { \
        type *x = s->pState + HELIUM * (scratch); \
        uint32_t read = HELIUM ? (s->taps + lanes - 1) / lanes * lanes : s->taps; \
        assert(count > 0 && count <= s->block); \
        memset(s->pState, 0x55, (size_t)(x - s->pState) * sizeof *x); \
        memcpy(x + s->taps - 1, in, count * sizeof *x); \
        for (uint32_t n = 0; n < count; n++) { \
            const type *window = x + n + (HELIUM && (skips) && n >= count - count % 4 ? n % 4 : 0); \
            wide sum = 0; \
            for (uint32_t i = 0; i < read; i++) sum += times(s->c[i], window[i]); \
            out[n] = (type)(finish); \
        } \
        memmove(x, x + count, (s->taps - 1) * sizeof *x); \
    }
FIR(q15, int16_t, int64_t, PLAIN, taps >= 4 && taps % 2 == 0, clip(sum >> 15, 16), 0, 8, s->taps > 32)
FIR(q31, int32_t, int64_t, Q31, taps > 0, sum >> 31, 2 * ((count + 3) / 4 * 4), 4, 0)
FIR(f32, float, float, FLOAT, taps > 0, sum, count, 4, 0)

/* Of every M outputs it keeps the first. The history ends with the last inputs that it was given. */
#define DECIMATOR(format, type, wide, times, finish) \
    typedef struct { uint32_t taps, m, block; const type *c; type *x; } arm_fir_decimate_instance_##format; \
    static inline int arm_fir_decimate_init_##format( \
        arm_fir_decimate_instance_##format *s, uint16_t taps, uint8_t m, const type *c, type *x, uint32_t count) { \
        memset(x, 0, (taps + count - 1) * sizeof *x); \
        *s = (arm_fir_decimate_instance_##format){ taps, m, count, c, x }; \
        return count % m == 0 ? ARM_MATH_SUCCESS : -1; \
    } \
    static inline void arm_fir_decimate_##format( \
        const arm_fir_decimate_instance_##format *s, const type *in, type *out, uint32_t count) { \
        assert(count > 0 && count <= s->block && count % s->m == 0); \
        memcpy(s->x + s->taps - 1, in, count * sizeof *in); \
        for (uint32_t n = 0; n < count; n += s->m) { \
            wide sum = 0; \
            for (uint32_t i = 0; i < s->taps; i++) sum += times(s->c[i], s->x[n + i]); \
            *out++ = (type)(finish); \
        } \
        memmove(s->x, s->x + count, (s->taps - 1) * sizeof *in); \
    }
DECIMATOR(q15, int16_t, int64_t, PLAIN, clip(sum >> 15, 16))
DECIMATOR(q31, int32_t, int64_t, Q31, sum >> 31)
DECIMATOR(f32, float, float, FLOAT, sum)

#define ABS(format, type, magnitude) \
    static inline void arm_abs_##format(const type *in, type *out, uint32_t count) { \
        for (uint32_t i = 0; i < count; i++) out[i] = (type)(in[i] < 0 ? magnitude : in[i]); \
    }
ABS(q15, int16_t, clip(-in[i], 16))
ABS(q31, int32_t, clip(-(int64_t)in[i], 32))
ABS(f32, float, -in[i])

/*
 * In direct form I, with the feedback added. "next" is the new output as it is stored, and "result" as it is given.
 * Helium overruns memory on a block of fewer than "least" samples.
 */
#define CASCADE(instance, init, run, type, stored, row, times, least, next, result) \
    typedef struct { int sections, post; const type *c; stored *z; } instance; \
    static inline void init(instance *s, uint8_t sections, const type *c, stored *z, int8_t post) { \
        memset(z, 0, 4 * sections * sizeof *z); \
        *s = (instance){ sections, post, c, z }; \
    } \
    static inline void run(instance *s, const type *in, type *out, uint32_t count) { \
        assert(!HELIUM || count >= least); \
        for (int k = 0; k < s->sections; k++, in = out) { \
            const type *c = s->c + row * k + row - 5; \
            stored *z = s->z + 4 * k; \
            for (uint32_t n = 0; n < count; n++) { \
                int64_t b = times(s->c[row * k], in[n]) + times(c[1], z[0]) + times(c[2], z[1]); \
                stored y = (stored)(next); \
                z[1] = z[0], z[0] = in[n], z[3] = z[2], z[2] = y; \
                out[n] = (type)(result); \
            } \
        } \
    }
#define SUM(times) (b + times(c[3], z[2]) + times(c[4], z[3]))
#define HIGH(y, a) (((y) >> 32) * (a) + (((y) & 0xffffffff) * (a) >> 32))
CASCADE(arm_biquad_casd_df1_inst_q15, arm_biquad_cascade_df1_init_q15, arm_biquad_cascade_df1_q15,
    int16_t, int16_t, 6, PLAIN, 4, clip(SUM(PLAIN) >> (15 - s->post), 16), y)
CASCADE(arm_biquad_casd_df1_inst_q31, arm_biquad_cascade_df1_init_q31, arm_biquad_cascade_df1_q31,
    int32_t, int32_t, 5, Q31, 2, SUM(Q31) >> (31 - s->post), y)
CASCADE(arm_biquad_cas_df1_32x64_ins_q31, arm_biquad_cas_df1_32x64_init_q31, arm_biquad_cas_df1_32x64_q31,
    int32_t, int64_t, 5, PLAIN, 1, (uint64_t)(b + HIGH(z[2], c[3]) + HIGH(z[3], c[4])) << (s->post + 1), y >> 32)

typedef struct { int sections; const float *c; float *d; } arm_biquad_cascade_df2T_instance_f32;

static inline void arm_biquad_cascade_df2T_init_f32(
    arm_biquad_cascade_df2T_instance_f32 *s, uint8_t sections, const float *c, float *d)
{
    memset(d, 0, 2 * sections * sizeof *d);
    *s = (arm_biquad_cascade_df2T_instance_f32){ sections, c, d };
}

static inline void arm_biquad_cascade_df2T_f32(
    arm_biquad_cascade_df2T_instance_f32 *s, const float *in, float *out, uint32_t count)
{
    for (int k = 0; k < s->sections; k++, in = out) {
        const float *c = s->c + 5 * k;
        float *d = s->d + 2 * k;
        for (uint32_t n = 0; n < count; n++) {
            float x = in[n], y = out[n] = c[0] * x + d[0];
            d[0] = c[1] * x + c[3] * y + d[1];
            d[1] = c[2] * x + c[4] * y;
        }
    }
}

#endif
