// What the C and the assembly in nfl_xtensa.S agree on.
#ifndef NFL_XTENSA_H
#define NFL_XTENSA_H

// The module's CMake file turns the assembly on. Without it, the portable C runs everything.
#ifndef NFL_HAS_XTENSA_KERNELS
#define NFL_HAS_XTENSA_KERNELS 0
#endif

// Byte offsets in an nfl_stage. They are macros so that the assembler can read them.
// NOLINTBEGIN(modernize-macro-to-enum)
#define NFL_SHIFT_AT 8
#define NFL_FACTOR_AT 12
#define NFL_TABLE_WORDS_AT 24
#define NFL_NEWEST_AT 32
#define NFL_INPUTS_TAKEN_AT 36
#define NFL_TABLE_AT 40
// NOLINTEND(modernize-macro-to-enum)

#ifndef __ASSEMBLER__
#include "nfl_stage.h"

#include <stddef.h>

_Static_assert(offsetof(nfl_stage, shift) == NFL_SHIFT_AT && offsetof(nfl_stage, factor) == NFL_FACTOR_AT &&
                   offsetof(nfl_stage, table_words) == NFL_TABLE_WORDS_AT &&
                   offsetof(nfl_stage, newest) == NFL_NEWEST_AT &&
                   offsetof(nfl_stage, inputs_taken) == NFL_INPUTS_TAKEN_AT && sizeof(nfl_stage) == NFL_TABLE_AT,
               "the assembly would misread a stage");

// Filters in place, and returns the end of the outputs. The stage's layout must be NFL_MAC16.
int32_t *nfl_xtensa_fir(nfl_stage *stage, int32_t *samples, size_t count);

void nfl_xtensa_section(const int32_t *coefficients, int32_t *state, int32_t *samples, size_t count);
#endif
#endif
