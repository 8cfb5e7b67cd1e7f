// The FIR and the biquad in the ESP32's own instructions, for the windowed ABI. They give the bits of nfl_filter.c.
//
// ESP-IDF saves the accumulator, m0 to m3 and the loop registers on an interrupt, but not when a task yields. So
// nothing here calls out.
#include "nfl_xtensa.h"

#if NFL_HAS_XTENSA_KERNELS

// int32_t *nfl_xtensa_fir(nfl_stage *stage, int32_t *samples, size_t count)
//
// The MAC16 unit multiplies, accumulates in 40 bits and loads the next operands, all in one instruction a tap. Its
// loads are whole words, so a window that starts in a high half takes the second copy of the taps. A load steps its
// pointer first, so the pointers to the taps and the ring stay a word short.
#define stage a2
#define input a3
#define end a4
#define output a5
#define newest a6
#define ring a7
#define span a8 // The bytes in one copy of the taps, and in one half of the ring.
#define wanted a9 // Inputs until the next output.
#define taps a10
#define half a11
#define fours a12
#define word_mask a13
#define x a14
#define t a15

        .text
        .align  4
        .global nfl_xtensa_fir
        .type   nfl_xtensa_fir, @function
nfl_xtensa_fir:
        entry   sp, 32
        mov     output, input
        addx4   end, end, input
        l32i    fours, stage, NFL_TABLE_WORDS_AT
        slli    span, fours, 1
        addi    taps, stage, NFL_TABLE_AT - 4
        addx4   ring, fours, taps
        srli    fours, fours, 2
        l32i    newest, stage, NFL_NEWEST_AT
        addx2   newest, newest, ring
        l32i    wanted, stage, NFL_FACTOR_AT
        l32i    t, stage, NFL_INPUTS_TAKEN_AT
        sub     wanted, wanted, t
        l32i    t, stage, NFL_SHIFT_AT
        movi    half, 1
        ssl     t
        sll     half, half
        srli    half, half, 1
        ssr     t
        movi    word_mask, -4
.Lnext:
        beq     input, end, .Ldone
.Ltake:
        l32i    x, input, 0
        addi    input, input, 4
        beq     newest, ring, .Lwrap
.Lstore:
        addi    newest, newest, -2
        add     t, newest, span
        s16i    x, newest, 4
        s16i    x, t, 4
        addi    wanted, wanted, -1
        bnez    wanted, .Lnext

        extui   t, newest, 1, 1
        mull    t, t, span
        and     x, newest, word_mask
        add     t, t, taps
        wsr     half, acclo
        wsr     wanted, acchi
        ldinc   m0, x
        ldinc   m2, t
        ldinc   m1, x
        loop    fours, .Lsummed
        mula.dd.ll.ldinc m3, t, m0, m2
        mula.dd.hh.ldinc m0, x, m0, m2
        mula.dd.ll.ldinc m2, t, m1, m3
        mula.dd.hh.ldinc m1, x, m1, m3
.Lsummed:
        l32i    wanted, stage, NFL_FACTOR_AT
        rsr     t, acchi
        rsr     x, acclo
        sext    t, t, 7
        src     x, t, x
        clamps  x, x, 15
        s32i    x, output, 0
        addi    output, output, 4
        bne     input, end, .Ltake
.Ldone:
        sub     newest, newest, ring
        srli    newest, newest, 1
        s32i    newest, stage, NFL_NEWEST_AT
        l32i    t, stage, NFL_FACTOR_AT
        sub     t, t, wanted
        s32i    t, stage, NFL_INPUTS_TAKEN_AT
        mov     a2, output
        retw
.Lwrap:
        add     newest, newest, span
        j       .Lstore
        .size   nfl_xtensa_fir, . - nfl_xtensa_fir

// void nfl_xtensa_section(const int32_t *coefficients, int32_t *state, int32_t *samples, size_t count)
//
// The whole section stays in registers. Between samples, low holds the carry plus the rounding half.
#define coefficients a2
#define state a3
#define sample a4
#define count a5
#define high a2
#define fraction_mask a3
#define low a5
#define B0 a6
#define B1 a7
#define B2 a8
#define minus_A1 a9
#define minus_A2 a10
#define v1 a11
#define v2 a12
#define w1 a13
#define w2 a14

        // Xtensa has no carry flag: an unsigned sum that is below its addend has wrapped.
        .macro  add_low coefficient, value
        mull    t, \coefficient, \value
        add     low, low, t
        bgeu    low, t, .Lno_carry\@
        addi    high, high, 1
.Lno_carry\@:
        .endm

        .macro  add_product coefficient, value
        mulsh   t, \coefficient, \value
        add     high, high, t
        add_low \coefficient, \value
        .endm

        .align  4
        .global nfl_xtensa_section
        .type   nfl_xtensa_section, @function
nfl_xtensa_section:
        entry   sp, 48
        s32i    state, sp, 0
        l32i    B0, coefficients, 0
        l32i    B1, coefficients, 4
        l32i    B2, coefficients, 8
        l32i    minus_A1, coefficients, 12
        l32i    minus_A2, coefficients, 16
        l32i    v1, state, 0
        l32i    v2, state, 4
        l32i    w1, state, 8
        l32i    w2, state, 12
        mov     t, count
        l32i    low, state, 16
        movi    high, 1
        slli    high, high, 28
        add     low, low, high
        add     fraction_mask, high, high
        addi    fraction_mask, fraction_mask, -1
        ssai    29
        loopnez t, .Lfiltered
        mulsh   high, B2, v2
        add_low B2, v2
        add_product B1, v1
        mov     v2, v1
        l32i    v1, sample, 0
        add_product minus_A2, w2
        add_product minus_A1, w1
        add_product B0, v1
        mov     w2, w1
        src     w1, high, low
        and     low, low, fraction_mask
        nsa     t, high // The output fits 31 bits if the high word has four spare sign bits.
        blti    t, 4, .Lclamp
.Lclamped:
        s32i    w1, sample, 0
        addi    sample, sample, 4
.Lfiltered:
        l32i    state, sp, 0
        movi    t, 1
        slli    t, t, 28
        sub     low, low, t
        s32i    v1, state, 0
        s32i    v2, state, 4
        s32i    w1, state, 8
        s32i    w2, state, 12
        s32i    low, state, 16
        retw
.Lclamp:
        movi    low, 1
        slli    w1, low, 30
        addi    w1, w1, -1
        srai    high, high, 31
        xor     w1, w1, high
        slli    low, low, 28
        j       .Lclamped
        .size   nfl_xtensa_section, . - nfl_xtensa_section

#endif
