# The CUDA module's own objects, with an interpreter for their PTX in place of CUDA's runtime.
add_library(nodeveil_on_ptx SHARED $<TARGET_OBJECTS:nodeveil_cuda_objects> parser.cpp grid.cpp launch.cpp
  ../stand_in/machine.cpp ../stand_in/runtime.cpp ../stand_in/blas.cpp ../stand_in/eigensolvers.cpp)
set_target_properties(nodeveil_on_ptx PROPERTIES OUTPUT_NAME nodeveil_cuda UNITY_BUILD ON LINKER_LANGUAGE CXX)
target_include_directories(nodeveil_on_ptx PRIVATE .. ../stand_in ${PROJECT_SOURCE_DIR}/include)
target_include_directories(nodeveil_on_ptx SYSTEM PUBLIC ${cuda_headers})
target_compile_options(nodeveil_on_ptx PRIVATE -O2 -Wall -Wextra -Wno-missing-field-initializers)
target_link_libraries(nodeveil_on_ptx PRIVATE nodeveil_lapack)
target_link_options(nodeveil_on_ptx PRIVATE LINKER:--no-undefined)

add_executable(ptx_tests $<TARGET_OBJECTS:nodeveil_core> ptx_test.cpp)
target_include_directories(ptx_tests PRIVATE ../..)
target_compile_options(ptx_tests PRIVATE -O0 -Wall -Wextra -Wno-missing-field-initializers)
target_compile_definitions(ptx_tests PRIVATE TEST_DATA_DIR="")
target_link_libraries(ptx_tests PRIVATE nodeveil_internals nodeveil_on_ptx GTest::gtest_main)
gtest_discover_tests(ptx_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300 LABELS ptx ENVIRONMENT OMP_NUM_THREADS=1)
