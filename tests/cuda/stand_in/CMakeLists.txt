# The CUDA module's source, compiled for the host under the module's name. A test binary links it,
# so the library finds it already loaded. It is never installed.
set(host_source ${CMAKE_CURRENT_BINARY_DIR}/module_on_host.cpp)
file(CONFIGURE OUTPUT ${host_source}
  CONTENT "#include \"thrust_policy.hpp\"\n#include \"${NODEVEIL_CUDA_SOURCE}\" // NOLINT\n")

add_library(nodeveil_stand_in SHARED ${host_source} ${NODEVEIL_SHARED_KERNELS}
  machine.cpp runtime.cpp blas.cpp eigensolvers.cpp)
set_target_properties(nodeveil_stand_in PROPERTIES
  OUTPUT_NAME nodeveil_cuda UNITY_BUILD ON CXX_VISIBILITY_PRESET default)
target_include_directories(nodeveil_stand_in
  PRIVATE . include ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/kernels ${PROJECT_SOURCE_DIR}/src)
list(GET CUDAToolkit_INCLUDE_DIRS 0 cuda_headers)
target_include_directories(nodeveil_stand_in SYSTEM PUBLIC ${cuda_headers} PRIVATE ${cuda_headers}/cccl)
target_compile_definitions(nodeveil_stand_in PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_compile_options(nodeveil_stand_in PRIVATE -O1 -Wall -Wextra -Wno-missing-field-initializers)
target_link_libraries(nodeveil_stand_in PRIVATE nodeveil_lapack)
target_link_options(nodeveil_stand_in PRIVATE LINKER:--no-undefined)
