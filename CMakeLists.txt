cmake_minimum_required(VERSION 3.25)
project(nodeveil VERSION 0.2.0 LANGUAGES CXX)

option(NODEVEIL_TESTS "Build the tests" OFF)
option(NODEVEIL_BENCH "Build the benchmarks" OFF)
option(NODEVEIL_CUDA "Build the CUDA module if nvcc is found" ON)
option(NODEVEIL_WERROR "Treat compiler warnings in the source as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
include(cmake/Language.cmake)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Everything looks for the CUDA module in its own folder.
set(CMAKE_BUILD_RPATH $ORIGIN)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)

include(cmake/Dependencies.cmake)
include(cmake/CudaModule.cmake)
include(cmake/Unity.cmake)

add_library(nodeveil_warnings INTERFACE)
target_compile_options(nodeveil_warnings INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wnon-virtual-dtor
  $<$<BOOL:${NODEVEIL_WERROR}>:-Werror>)

# The library's objects, which tests and benchmarks also link in order to reach its insides.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS kernels/*.cpp src/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/src/(cli|c_api|options|options/table)/[^/]*$")
add_library(nodeveil_internals INTERFACE)
target_include_directories(nodeveil_internals INTERFACE include src kernels)
target_compile_definitions(nodeveil_internals INTERFACE EIGEN_DONT_PARALLELIZE)
target_link_libraries(nodeveil_internals INTERFACE Eigen3::Eigen nodeveil_lapack nodeveil_readers
  OpenMP::OpenMP_CXX PkgConfig::mpfr PkgConfig::gmpxx PkgConfig::sqlite3
  nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
add_library(nodeveil_core OBJECT ${core_sources})
target_link_libraries(nodeveil_core PUBLIC nodeveil_internals PRIVATE nodeveil_warnings)
compile_by_folder(nodeveil_core)

# Parsing options takes no time, and optimising the parsers' headers would double the build.
file(GLOB_RECURSE options_sources CONFIGURE_DEPENDS src/options/*.cpp)
add_library(nodeveil_options OBJECT ${options_sources})
target_include_directories(nodeveil_options PRIVATE include src)
target_link_libraries(nodeveil_options PRIVATE nlohmann_json::nlohmann_json nodeveil_warnings)
target_compile_options(nodeveil_options PRIVATE -O0)
compile_by_folder(nodeveil_options)

file(GLOB c_api_sources CONFIGURE_DEPENDS src/c_api/*.cpp)
add_library(nodeveil_c_api OBJECT ${c_api_sources})
target_link_libraries(nodeveil_c_api PRIVATE nodeveil_internals nodeveil_warnings)
target_compile_options(nodeveil_c_api PRIVATE -O0)
compile_by_folder(nodeveil_c_api)

add_library(nodeveil SHARED)
add_library(nodeveil::nodeveil ALIAS nodeveil)
target_include_directories(nodeveil PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(nodeveil INTERFACE cxx_std_20)
target_link_libraries(nodeveil PRIVATE nodeveil_core nodeveil_options nodeveil_c_api)
target_link_options(nodeveil PRIVATE
  LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map LINKER:--no-undefined)
# The link path holds OpenBLAS's OpenMP build.
set_target_properties(nodeveil PROPERTIES INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ON)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(nodeveil_cli ${cli_sources})
set_target_properties(nodeveil_cli PROPERTIES OUTPUT_NAME nodeveil)
target_include_directories(nodeveil_cli PRIVATE src)
compile_by_folder(nodeveil_cli)
target_compile_options(nodeveil_cli PRIVATE -O0)
target_link_libraries(nodeveil_cli PRIVATE nodeveil nodeveil_options nodeveil_warnings CLI11::CLI11
  nlohmann_json::nlohmann_json fmt::fmt Boost::headers Threads::Threads)

# A wheel holds the library and the tool beside the Python module.
if(SKBUILD)
  add_subdirectory(python)
  set_target_properties(nodeveil_cli PROPERTIES INSTALL_RPATH $ORIGIN)
  install(TARGETS nodeveil nodeveil_cli ${NODEVEIL_CUDA_TARGET} DESTINATION nodeveil)
  return()
endif()
set_target_properties(nodeveil PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
include(cmake/Install.cmake)

if(NODEVEIL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(NODEVEIL_BENCH)
  add_subdirectory(bench)
endif()
