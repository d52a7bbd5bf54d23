cmake_minimum_required(VERSION 3.20)
file(STRINGS python/bowshock/version.py version REGEX "^__version__")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(bowshock VERSION ${version} DESCRIPTION "Deterministic kinetic solver for rarefied reentry flows" LANGUAGES C)

option(BOWSHOCK_WERROR "Treat compiler warnings as errors" OFF)
option(BOWSHOCK_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(BUILD_TESTING "Build the unit tests, if cmocka is found" ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(ci/cmake/Dependencies.cmake)

add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${BOWSHOCK_WERROR}>:-Werror>)
if(BOWSHOCK_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -g1 -O1 -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()
add_compile_definitions(_XOPEN_SOURCE=700 BOWSHOCK_VERSION="${PROJECT_VERSION}")
if(APPLE)
  # There _XOPEN_SOURCE alone hides all that POSIX does not name, such as ru_maxrss.
  add_compile_definitions(_DARWIN_C_SOURCE)
endif()

add_library(bowshock_settings INTERFACE)
target_include_directories(bowshock_settings INTERFACE src include)
target_link_libraries(bowshock_settings INTERFACE bowshock_dependencies)

# All of the solver. Unit tests link it to reach what the shared library hides.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.c)
list(FILTER core_sources EXCLUDE REGEX "^src/app/|_simd\\.c$")
add_library(bowshock_core STATIC ${core_sources})
target_link_libraries(bowshock_core PUBLIC bowshock_settings)
include(ci/cmake/SimdVariants.cmake)
include(ci/cmake/EmbedFiles.cmake)
embed_files(bowshock_core EMBEDDED_VIEW ${PROJECT_SOURCE_DIR}/python/bowshock/view.py)

# It exports only what include/bowshock marks as visible.
add_library(bowshock SHARED $<TARGET_OBJECTS:bowshock_core>)
target_link_libraries(bowshock PUBLIC MPI::MPI_C PRIVATE bowshock_core)
target_include_directories(bowshock PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(bowshock PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/ci/cmake/exports.map")
endif()
set_target_properties(bowshock PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

file(GLOB app_sources CONFIGURE_DEPENDS src/app/*.c)
add_executable(bowshock_program ${app_sources})
target_include_directories(bowshock_program PRIVATE src)
target_link_libraries(bowshock_program PRIVATE bowshock m)
set_target_properties(bowshock_program PROPERTIES OUTPUT_NAME bowshock)
file(GLOB examples CONFIGURE_DEPENDS inputs/*.yaml)
embed_files(bowshock_program EMBEDDED_EXAMPLES ${examples})
file(GLOB example_meshes CONFIGURE_DEPENDS
  meshes/*.cgns meshes/*.csv meshes/*.dat meshes/*.obj meshes/*.p2d meshes/*.stl)
embed_files(bowshock_program EMBEDDED_MESHES ${example_meshes})
embed_files(bowshock_program EMBEDDED_HELP ${PROJECT_SOURCE_DIR}/src/app/help.txt)
# Each imports only those before it, and the last is the script.
set(plot_modules errors.py flow_file.py results.py plot_folder.py plot_body.py plot_field.py plot_curves.py plot.py)
list(TRANSFORM plot_modules PREPEND ${PROJECT_SOURCE_DIR}/python/bowshock/)
embed_files(bowshock_program EMBEDDED_PLOT ${plot_modules})

include(ci/cmake/Python.cmake)
include(ci/cmake/Install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
