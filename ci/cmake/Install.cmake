# What `cmake --install` and the Debian package hold. The installed tree can be moved as a whole.
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
if(APPLE)
  set(program_folder "@loader_path")
else()
  set(program_folder "$ORIGIN")
endif()
set_target_properties(bowshock_program PROPERTIES INSTALL_RPATH "${program_folder}/${program_to_library}")
# On a cluster the libraries are outside the loader's path.
set_target_properties(bowshock bowshock_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS bowshock_program)
install(TARGETS bowshock EXPORT bowshock)
install(DIRECTORY include/bowshock TYPE INCLUDE)
install(DIRECTORY inputs meshes DESTINATION ${CMAKE_INSTALL_DATADIR}/bowshock
  USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC PATTERN __pycache__ EXCLUDE)
install(FILES README.md TYPE DOC)

# The package's folder is chosen only now, since `cmake --install --prefix` and cpack change the prefix.
# It always lies four levels below the prefix.
file(RELATIVE_PATH package_to_library ${CMAKE_INSTALL_PREFIX}/lib/python/site/bowshock ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(bowshock_python PROPERTIES INSTALL_RPATH "${program_folder}/${package_to_library}"
  INSTALL_RPATH_USE_LINK_PATH ON)
install(SCRIPT ci/cmake/PythonSite.cmake)
install(TARGETS bowshock_python DESTINATION "\${python_site}/bowshock")
install(FILES ${python_files} DESTINATION "\${python_site}/bowshock")

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/bowshock)
install(EXPORT bowshock NAMESPACE bowshock:: FILE bowshock-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(bowshock-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ci/cmake/bowshock-config.cmake ${PROJECT_BINARY_DIR}/bowshock-config-version.cmake
  DESTINATION ${package_folder})

file(RELATIVE_PATH pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(ci/cmake/bowshock.pc.in bowshock.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bowshock.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_SET_DESTDIR ON) # so that PythonSite.cmake sees the real prefix
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_PACKAGE_CONTACT "The Bowshock project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, python3, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-matplotlib, python3-h5py, python3-scipy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "paraview, libopenmpi-dev, python3-mpi4py")
include(CPack)
