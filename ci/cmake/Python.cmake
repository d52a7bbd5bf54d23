# The Python package, in python/ of the build folder. It uses ctypes, so building it needs no Python.
set(python_package ${PROJECT_BINARY_DIR}/python/bowshock)
file(GLOB python_files CONFIGURE_DEPENDS python/bowshock/*.py python/bowshock/py.typed)
foreach(file IN LISTS python_files)
  get_filename_component(name ${file} NAME)
  configure_file(${file} ${python_package}/${name} COPYONLY)
endforeach()

add_library(bowshock_python MODULE python/glue.c src/app/process.c)
target_include_directories(bowshock_python PRIVATE src)
target_link_libraries(bowshock_python PRIVATE bowshock)
set_target_properties(bowshock_python PROPERTIES
  PREFIX "" OUTPUT_NAME _glue SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${python_package})
add_dependencies(bowshock_program bowshock_python)
