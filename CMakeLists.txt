cmake_minimum_required(VERSION 3.25)
project(nodeveil VERSION 0.1.0 LANGUAGES CXX)

option(NODEVEIL_TESTS "Build the tests" OFF)
option(NODEVEIL_BENCH "Build the benchmarks" OFF)
option(NODEVEIL_CUDA "Build the CUDA module if nvcc is found" ON)
option(NODEVEIL_WERROR "Treat compiler warnings in the source as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Everything looks for the CUDA module in its own folder.
set(CMAKE_BUILD_RPATH $ORIGIN)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
add_compile_definitions(NODEVEIL_VERSION="${PROJECT_VERSION}")

include(cmake/Dependencies.cmake)
include(cmake/CudaModule.cmake)
include(cmake/Unity.cmake)

add_library(nodeveil_warnings INTERFACE)
target_compile_options(nodeveil_warnings INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wnon-virtual-dtor
  $<$<BOOL:${NODEVEIL_WERROR}>:-Werror>)

# The library's objects, which tests and benchmarks also link in order to reach its insides.
file(GLOB core_sources CONFIGURE_DEPENDS kernels/*.cpp kernels/cpu/*.cpp src/*/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/src/cli/[^/]*$")
add_library(nodeveil_core OBJECT ${core_sources})
target_include_directories(nodeveil_core PUBLIC include src kernels)
target_compile_definitions(nodeveil_core PUBLIC EIGEN_DONT_PARALLELIZE)
target_link_libraries(nodeveil_core
  PUBLIC Eigen3::Eigen nodeveil_lapack OpenMP::OpenMP_CXX PkgConfig::Exact PkgConfig::Readers BZip2::BZip2
         absl::flat_hash_map Boost::headers ${CMAKE_DL_LIBS}
  PRIVATE nodeveil_warnings)
compile_by_folder(nodeveil_core)

add_library(nodeveil SHARED)
target_include_directories(nodeveil PUBLIC include)
target_link_libraries(nodeveil PRIVATE nodeveil_core)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(nodeveil_cli ${cli_sources})
set_target_properties(nodeveil_cli PROPERTIES OUTPUT_NAME nodeveil)
target_include_directories(nodeveil_cli PRIVATE src)
compile_by_folder(nodeveil_cli)
# Parsing options takes no time, and optimising the parser's headers would double the build.
target_compile_options(nodeveil_cli PRIVATE -O0)
target_link_libraries(nodeveil_cli PRIVATE
  nodeveil nodeveil_warnings CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt Boost::headers
  Threads::Threads)

if(NODEVEIL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(NODEVEIL_BENCH)
  add_subdirectory(bench)
endif()
