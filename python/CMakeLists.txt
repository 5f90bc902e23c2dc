# Part of a wheel's build, or by itself a build against an installed nodeveil.
cmake_minimum_required(VERSION 3.25)
project(nodeveil_python LANGUAGES CXX)
if(PROJECT_IS_TOP_LEVEL)
  find_package(nodeveil REQUIRED)
  install(DIRECTORY nodeveil DESTINATION .)
endif()

find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_Development.Module_FOUND)
  message(FATAL_ERROR "nodeveil needs Python's headers. On Debian or Ubuntu:\n"
                      "  sudo apt-get install python3-dev")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS core.cpp)
target_link_libraries(_core PRIVATE nodeveil::nodeveil)
target_compile_options(_core PRIVATE -Wall -Wextra $<$<BOOL:${NODEVEIL_WERROR}>:-Werror>)
set_target_properties(_core PROPERTIES INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS _core DESTINATION nodeveil)

# nanobind and its hash map are compiled into the module, so a wheel carries their licences.
if(SKBUILD)
  set(licences ${CMAKE_CURRENT_BINARY_DIR}/licences)
  execute_process(COMMAND ${Python_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/copy_licences.py ${licences}
    COMMAND_ERROR_IS_FATAL ANY)
  install(DIRECTORY ${licences}/ DESTINATION ${SKBUILD_METADATA_DIR}/licenses/libraries)
endif()
