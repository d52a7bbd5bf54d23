# find_package(bowshock) gives the target bowshock::bowshock. The project must enable the C language.
include(CMakeFindDependencyMacro)
find_dependency(MPI COMPONENTS C)
include(${CMAKE_CURRENT_LIST_DIR}/bowshock-targets.cmake)
