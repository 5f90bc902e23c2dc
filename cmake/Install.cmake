# Every installed file finds the others by a relative path, so the tree can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(nodeveil_cli PROPERTIES INSTALL_RPATH $ORIGIN/${bin_to_lib})
install(TARGETS nodeveil_cli)
install(TARGETS nodeveil EXPORT nodeveil INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ TYPE INCLUDE)
if(NODEVEIL_CUDA_TARGET)
  install(TARGETS nodeveil_cuda DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT cuda)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/nodeveil)
install(EXPORT nodeveil NAMESPACE nodeveil:: FILE nodeveilConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(nodeveilConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/nodeveilConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/nodeveil.pc.in nodeveil.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/nodeveil.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

add_custom_command(OUTPUT nodeveil.1 DEPENDS nodeveil_cli cmake/Manual.cmake cmake/nodeveil.1.in
  COMMAND ${CMAKE_COMMAND} -Dtool=$<TARGET_FILE:nodeveil_cli> -Dversion=${PROJECT_VERSION}
          -P ${PROJECT_SOURCE_DIR}/cmake/Manual.cmake)
add_custom_target(manual ALL DEPENDS nodeveil.1)
install(FILES ${PROJECT_BINARY_DIR}/nodeveil.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES cmake/completion.bash RENAME nodeveil
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md LICENSE NOTICE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The nodeveil authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Graph density under pure node differential privacy")
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME nodeveil)
set(CPACK_DEBIAN_MAIN_DESCRIPTION "The tool, the shared library and its C and C++ headers.")
set(CPACK_DEBIAN_MAIN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_DEPENDS libopenblas0-openmp)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR})
# The module is a package of its own, so that the main one needs no CUDA library.
set(CPACK_DEBIAN_CUDA_DESCRIPTION "The CUDA module. It needs cuBLAS and cuSOLVER from CUDA 13.")
set(CPACK_DEBIAN_CUDA_PACKAGE_DEPENDS "nodeveil (= ${PROJECT_VERSION})")
include(CPack)
