/* Asks the processor what it can do. Only x86-64 has more than the portable build. */
#include "base/variant.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/names.h"

#ifdef __x86_64__
#include <xmmintrin.h>

/* Bits of the MXCSR register. */
enum { FLUSH_TO_ZERO = 0x8000, DENORMALS_ARE_ZERO = 0x40 };

static InstructionSet widest_supported(void) {
#ifdef SIMD_PORTABLE_ONLY
    return INSTRUCTIONS_PORTABLE;
#endif
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return INSTRUCTIONS_PORTABLE;
    bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    return wide ? INSTRUCTIONS_AVX512 : INSTRUCTIONS_AVX2;
}

unsigned denormals_flush(void) {
    unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
    return mode;
}

void denormals_restore(unsigned mode) {
    _mm_setcsr(mode);
}
#else
static InstructionSet widest_supported(void) {
    return INSTRUCTIONS_PORTABLE;
}

unsigned denormals_flush(void) {
    return 0;
}

void denormals_restore(unsigned mode) {
    (void)mode;
}
#endif

static const char *const NAMES[] = {"portable", "avx2", "avx512", NULL};

const char *variant_instruction_set_name(InstructionSet set) {
    return NAMES[set];
}

/* An empty variable asks for nothing, like one that is not set. */
static const char *requested_name(void) {
    const char *asked = getenv("BOWSHOCK_SIMD");
    return asked && asked[0] ? asked : NAMES[widest_supported()];
}

Status variant_check_request(void) {
    const char *asked = requested_name();
    int set = name_find(asked, NAMES);
    if (set < 0)
        return FAIL(STATUS_BAD_INPUT,
                    "the environment variable BOWSHOCK_SIMD is '%.60s', which is not known; %s", asked,
                    name_hint(asked, NAMES).text);
    if (set > (int)widest_supported())
        return FAIL(
            STATUS_BAD_INPUT,
            "the environment variable BOWSHOCK_SIMD asks for %s, but this processor has only %s; unset it",
            NAMES[set], NAMES[widest_supported()]);
    return STATUS_OK;
}

InstructionSet variant_instruction_set(void) {
    InstructionSet widest = widest_supported();
    int set = name_find(requested_name(), NAMES);
    return set >= 0 && set < (int)widest ? (InstructionSet)set : widest;
}
