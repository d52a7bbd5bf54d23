# Finds the libraries, from the system's packages or a cluster's modules, as the target bowshock_dependencies.
include(CheckCSourceCompiles)

find_package(MPI REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)

# Stops with `remedy` unless `condition` holds after including `header`.
function(require_build_option library header condition remedy)
  set(CMAKE_REQUIRED_LIBRARIES ${library} MPI::MPI_C)
  set(CMAKE_REQUIRED_QUIET ON)
  check_c_source_compiles(
    "#include <${header}>\n#if !(${condition})\n#error\n#endif\nint main(void) { return 0; }" holds)
  set(held ${holds})
  unset(holds CACHE)
  if(NOT held)
    message(FATAL_ERROR "${remedy}")
  endif()
endfunction()

set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "Where PETSc is; empty takes the one that pkg-config finds")
set(PETSC_ARCH "$ENV{PETSC_ARCH}" CACHE STRING "The build inside PETSC_DIR, if PETSc was not installed")
if(PETSC_DIR)
  set(petsc_files "${PETSC_DIR}/${PETSC_ARCH}/lib/pkgconfig")
  file(GLOB petsc_modules RELATIVE "${petsc_files}" "${petsc_files}/[Pp][Ee][Tt][Ss]c*.pc")
  if(NOT petsc_modules)
    message(FATAL_ERROR "There is no PETSc.pc in ${petsc_files}; check PETSC_DIR and PETSC_ARCH")
  endif()
  list(TRANSFORM petsc_modules REPLACE "\\.pc$" "")
  set(ENV{PKG_CONFIG_PATH} "${petsc_files}:$ENV{PKG_CONFIG_PATH}")
else()
  set(petsc_modules PETSc petsc)
endif()
# pkg-config's answer is cached, and would outlive a change of PETSC_DIR.
if(NOT "${PETSC_DIR}/${PETSC_ARCH}" STREQUAL "${BOWSHOCK_PETSC_SEARCHED}")
  unset(PETSC_FOUND CACHE)
  set(BOWSHOCK_PETSC_SEARCHED "${PETSC_DIR}/${PETSC_ARCH}" CACHE INTERNAL "")
endif()
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET ${petsc_modules})
if(PETSC_VERSION VERSION_LESS 3.18)
  message(FATAL_ERROR "PETSc ${PETSC_VERSION} is too old; set PETSC_DIR to version 3.18 or newer")
endif()
require_build_option(PkgConfig::PETSC petscconf.h
  "defined(PETSC_USE_REAL_DOUBLE) && !defined(PETSC_USE_COMPLEX) && !defined(PETSC_HAVE_MPIUNI)"
  "PETSc must be built with MPI and real double-precision scalars; set PETSC_DIR to such a build")

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
require_build_option(HDF5::HDF5 H5pubconf.h "defined(H5_HAVE_PARALLEL)"
  "The HDF5 in ${HDF5_INCLUDE_DIRS} is serial; configure a fresh build folder with HDF5_ROOT set to a parallel one")

set(cgns_hints ${CGNS_ROOT} ${CGNS_DIR} ENV CGNS_ROOT ENV CGNS_DIR ${PETSC_PREFIX})
find_path(CGNS_INCLUDE_DIR cgnslib.h HINTS ${cgns_hints} PATH_SUFFIXES include)
find_library(CGNS_LIBRARY cgns HINTS ${cgns_hints} PATH_SUFFIXES lib lib64)
if(NOT CGNS_INCLUDE_DIR OR NOT CGNS_LIBRARY)
  message(FATAL_ERROR "The CGNS library was not found; install it, or set CGNS_ROOT")
endif()

pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(bowshock_dependencies INTERFACE)
target_include_directories(bowshock_dependencies SYSTEM INTERFACE ${CGNS_INCLUDE_DIR})
target_link_libraries(bowshock_dependencies INTERFACE
  PkgConfig::PETSC ${CGNS_LIBRARY} HDF5::HDF5 PkgConfig::YAML PkgConfig::JANSSON MPI::MPI_C m)
