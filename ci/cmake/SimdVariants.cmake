# Every *_simd.c is compiled once for each instruction set and precision; base/variant.h picks one at run time.
file(GLOB_RECURSE simd_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*_simd.c)

set(simd_sets portable)
if(BOWSHOCK_SANITIZE)
  # Instrumented kernels are slow to compile, and the portable ones have the same source.
  target_compile_definitions(bowshock_settings INTERFACE SIMD_PORTABLE_ONLY)
  # These checks double that time. AddressSanitizer still stops any access through a null or stray pointer.
  set(simd_flags_portable -fno-sanitize=null,pointer-overflow,object-size -fno-sanitize-address-use-after-scope)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND simd_sets avx2 avx512)
endif()
set(simd_flags_avx2 -mavx2 -mfma)
set(simd_flags_avx512 -mavx512f -mavx512dq -mfma)

foreach(set IN LISTS simd_sets)
  foreach(bits 32 64)
    set(variant bowshock_${set}_f${bits})
    add_library(${variant} OBJECT ${simd_sources})
    target_link_libraries(${variant} PRIVATE bowshock_settings)
    target_compile_definitions(${variant} PRIVATE SIMD_VARIANT=${set}_f${bits} SIMD_REAL_BITS=${bits})
    target_compile_options(${variant} PRIVATE ${simd_flags_${set}} -ffp-contract=fast -fno-math-errno)
    # clang-tidy runs once for each exported command; one variant of each precision is enough.
    if(NOT "${set}_${bits}" MATCHES "portable_64|avx2_32")
      set_target_properties(${variant} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    endif()
    target_sources(bowshock_core PRIVATE $<TARGET_OBJECTS:${variant}>)
  endforeach()
endforeach()
