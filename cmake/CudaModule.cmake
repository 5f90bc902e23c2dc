# libnodeveil_cuda.so, which the library loads on demand. Sets NODEVEIL_CUDA_SOURCE if it is built.
include(CheckLanguage)
if(NODEVEIL_CUDA)
  check_language(CUDA)
endif()
if(NODEVEIL_CUDA AND CMAKE_CUDA_COMPILER)
  # Machine code for Turing to Blackwell, and PTX that the driver compiles for any other GPU.
  set(CMAKE_CUDA_ARCHITECTURES "75;80-real;90-real;100-real;120-real" CACHE STRING "CUDA architectures")
  enable_language(CUDA)
  find_package(CUDAToolkit)
endif()
if(NOT NODEVEIL_CUDA OR NOT CUDAToolkit_VERSION VERSION_GREATER_EQUAL 13.0)
  message(NOTICE "nodeveil: the CUDA module and its tests are left out. They need NODEVEIL_CUDA=ON "
    "and nvcc 13.0 or later. Everything runs on the CPU.")
  return()
endif()

cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH root)
# Each source would spend most of its time in Thrust's headers, so they are compiled as one.
file(GLOB cuda_sources CONFIGURE_DEPENDS ${root}/kernels/cuda/*.cu)
list(TRANSFORM cuda_sources REPLACE "(.+)" "#include \"\\1\" // NOLINT\n")
list(JOIN cuda_sources "" cuda_includes)
set(NODEVEIL_CUDA_SOURCE ${PROJECT_BINARY_DIR}/cuda_module.cu)
file(CONFIGURE OUTPUT ${NODEVEIL_CUDA_SOURCE} CONTENT "${cuda_includes}")

file(GLOB NODEVEIL_SHARED_KERNELS CONFIGURE_DEPENDS ${root}/kernels/*.cpp)

set(NODEVEIL_CUDA_TARGET nodeveil_cuda)
# The tests link the same objects to an interpreter, which reads the PTX out of them.
add_library(nodeveil_cuda_objects OBJECT ${NODEVEIL_CUDA_SOURCE} ${NODEVEIL_SHARED_KERNELS})
add_library(nodeveil_cuda MODULE $<TARGET_OBJECTS:nodeveil_cuda_objects>)
set_target_properties(nodeveil_cuda_objects PROPERTIES CUDA_VISIBILITY_PRESET hidden)
set_target_properties(nodeveil_cuda PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(nodeveil_cuda_objects PRIVATE ${root}/include ${root}/kernels ${root}/src)
# CMake 3.25.1 does not know nvcc's flag for C++20.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
# A register spill is a warning.
set(cuda_options -Xcompiler=-Wall,-Wextra,-Wshadow -Xptxas=--warn-on-spills --no-compress --threads=0
  $<$<BOOL:${NODEVEIL_WERROR}>:-Werror=all-warnings>)
target_compile_options(nodeveil_cuda_objects PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${cuda_options}>")
target_link_libraries(nodeveil_cuda PRIVATE CUDA::cudart_static CUDA::cublas CUDA::cusolver)
target_link_options(nodeveil_cuda PRIVATE LINKER:--exclude-libs,ALL LINKER:--no-undefined)
