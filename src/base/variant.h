/* Chooses among the builds of a *_simd.c file: one for each instruction set and precision.
 *
 * Such a file exports one table of functions, `const Kernels VARIANT(name)`. Its header declares all builds
 * with DECLARE_VARIANTS(Kernels, name), and callers take CHOOSE_VARIANT(name, precision). */
#pragma once

#include "base/error.h"
#include "base/precision.h"

typedef enum { INSTRUCTIONS_PORTABLE, INSTRUCTIONS_AVX2, INSTRUCTIONS_AVX512 } InstructionSet;

/* The widest that this processor has, or a narrower one named by the environment variable BOWSHOCK_SIMD. */
InstructionSet variant_instruction_set(void);
const char *variant_instruction_set_name(InstructionSet set);
/* Bad input if BOWSHOCK_SIMD names no instruction set, or one that this processor lacks. */
Status variant_check_request(void);

/* Denormal numbers fill the tails of a distribution and are slow. Returns the mode to restore. */
unsigned denormals_flush(void);
void denormals_restore(unsigned mode);

#if defined(__x86_64__) && !defined(SIMD_PORTABLE_ONLY)
#define DECLARE_BUILDS(type, name, bits)                                                                     \
    extern const type name##_portable_##bits, name##_avx2_##bits, name##_avx512_##bits
#define CHOOSE_BUILD(name, bits)                                                                             \
    (variant_instruction_set() == INSTRUCTIONS_AVX512 ? &name##_avx512_##bits                                \
     : variant_instruction_set() == INSTRUCTIONS_AVX2 ? &name##_avx2_##bits                                  \
                                                      : &name##_portable_##bits)
#else
#define DECLARE_BUILDS(type, name, bits) extern const type name##_portable_##bits
#define CHOOSE_BUILD(name, bits) (&name##_portable_##bits)
#endif

#define DECLARE_VARIANTS(type, name)                                                                         \
    DECLARE_BUILDS(type, name, f32);                                                                         \
    DECLARE_BUILDS(type, name, f64)
#define CHOOSE_VARIANT(name, precision)                                                                      \
    ((precision) == PRECISION_SINGLE ? CHOOSE_BUILD(name, f32) : CHOOSE_BUILD(name, f64))
