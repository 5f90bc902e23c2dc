cmake_minimum_required(VERSION 3.25)
project(nodeveil_cuda VERSION ${SKBUILD_PROJECT_VERSION} LANGUAGES CXX)

set(NODEVEIL_CUDA ON)
include(../../cmake/Language.cmake)
include(../../cmake/CudaModule.cmake)
if(NOT NODEVEIL_CUDA_TARGET)
  message(FATAL_ERROR "The wheel nodeveil-cuda needs nvcc 13.0 or later.")
endif()

# It goes beside the library of the main wheel, and finds those of NVIDIA's wheels from there.
set_target_properties(nodeveil_cuda PROPERTIES
  INSTALL_RPATH $ORIGIN/../nvidia/cu13/lib INSTALL_RPATH_USE_LINK_PATH OFF)
install(TARGETS nodeveil_cuda DESTINATION nodeveil)
install(FILES ../../LICENSE ../../NOTICE DESTINATION ${SKBUILD_METADATA_DIR}/licenses)
