/* Stands in for CMSIS-DSP: its documented layouts and arithmetic, written for clarity. It aborts on a broken rule. */
#include <assert.h>
#include <stdint.h>
#include <string.h>

enum { ARM_MATH_SUCCESS };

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

/* The first coefficient weighs the oldest sample. */
#define FIR(format, type, wide, rule, finish) \
    typedef struct { int taps; const type *c; type *x; uint32_t block; } arm_fir_instance_##format; \
    static inline int arm_fir_init_##format( \
        arm_fir_instance_##format *s, uint16_t taps, const type *c, type *x, uint32_t block) { \
        assert(rule); \
        memset(x, 0, (taps + block) * sizeof *x); \
        *s = (arm_fir_instance_##format){ taps, c, x, block }; \
        return ARM_MATH_SUCCESS; \
    } \
    static inline void arm_fir_##format(arm_fir_instance_##format *s, const type *in, type *out, uint32_t count) { \
        assert(count <= s->block); \
        for (uint32_t n = 0; n < count; n++) { \
            wide sum = 0; \
            memmove(s->x, s->x + 1, (s->taps - 1) * sizeof *in); \
            s->x[s->taps - 1] = in[n]; \
            for (int i = 0; i < s->taps; i++) sum += (wide)s->c[i] * s->x[i]; \
            out[n] = (type)(finish); \
        } \
    }
FIR(q15, int16_t, int64_t, taps >= 4 && taps % 2 == 0, clip(sum >> 15, 16))
FIR(q31, int32_t, int64_t, taps > 0, sum >> 31)
FIR(f32, float, float, taps > 0, sum)

/* In direct form I, with the feedback added. "next" is the new output as it is stored, and "result" as it is given. */
#define CASCADE(instance, init, run, type, stored, row, next, result) \
    typedef struct { int sections, post; const type *c; stored *z; } instance; \
    static inline void init(instance *s, uint8_t sections, const type *c, stored *z, int8_t post) { \
        memset(z, 0, 4 * sections * sizeof *z); \
        *s = (instance){ sections, post, c, z }; \
    } \
    static inline void run(instance *s, const type *in, type *out, uint32_t count) { \
        for (int k = 0; k < s->sections; k++, in = out) { \
            const type *c = s->c + row * k + row - 5; \
            stored *z = s->z + 4 * k; \
            for (uint32_t n = 0; n < count; n++) { \
                int64_t b = (int64_t)s->c[row * k] * in[n] + (int64_t)c[1] * z[0] + (int64_t)c[2] * z[1]; \
                stored y = (stored)(next); \
                z[1] = z[0], z[0] = in[n], z[3] = z[2], z[2] = y; \
                out[n] = (type)(result); \
            } \
        } \
    }
#define SUM (b + (int64_t)c[3] * z[2] + (int64_t)c[4] * z[3])
#define HIGH(y, a) (((y) >> 32) * (a) + (((y) & 0xffffffff) * (a) >> 32))
CASCADE(arm_biquad_casd_df1_inst_q15, arm_biquad_cascade_df1_init_q15, arm_biquad_cascade_df1_q15,
    int16_t, int16_t, 6, clip(SUM >> (15 - s->post), 16), y)
CASCADE(arm_biquad_casd_df1_inst_q31, arm_biquad_cascade_df1_init_q31, arm_biquad_cascade_df1_q31,
    int32_t, int32_t, 5, SUM >> (31 - s->post), y)
CASCADE(arm_biquad_cas_df1_32x64_ins_q31, arm_biquad_cas_df1_32x64_init_q31, arm_biquad_cas_df1_32x64_q31,
    int32_t, int64_t, 5, (uint64_t)(b + HIGH(z[2], c[3]) + HIGH(z[3], c[4])) << (s->post + 1), y >> 32)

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
