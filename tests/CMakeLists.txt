find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

option(NODEVEIL_SANITIZED_TESTS "Build the library again, to run the tests under the sanitizers" OFF)
set(NODEVEIL_DATA_DIR "" CACHE PATH "Folder of public graphs; tests that read it skip without it")

add_library(test_settings INTERFACE)
target_include_directories(test_settings INTERFACE . ..)
target_compile_options(test_settings INTERFACE -O0 -Wall -Wextra -Wno-missing-field-initializers)
# Eigen would allocate in another way under the sanitizers, and both programs share these objects.
target_compile_definitions(test_settings INTERFACE EIGEN_MALLOC_ALREADY_ALIGNED=1
  TEST_DATA_DIR="${CMAKE_CURRENT_SOURCE_DIR}/data"
  PUBLIC_DATA_DIR="${NODEVEIL_DATA_DIR}"
  TOOL_PATH="$<TARGET_FILE:nodeveil_cli>")
target_link_libraries(test_settings INTERFACE nodeveil_internals GTest::gtest_main rapidcheck fmt::fmt)

file(GLOB test_sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER test_sources EXCLUDE REGEX "/(fuzz/[^/]*|released/[^/]*|allocation_test.cpp)$")
if(NODEVEIL_CUDA_SOURCE)
  add_subdirectory(cuda/stand_in)
  list(GET CUDAToolkit_INCLUDE_DIRS 0 cuda_headers)
  add_subdirectory(cuda/ptx)
  set(stand_in ${CMAKE_CURRENT_SOURCE_DIR}/cuda/stand_in)
  string(JOIN "\n" lint_flags -I${stand_in} -I${stand_in}/include -I${stand_in}/.. -isystem${cuda_headers}/cccl
    -DTHRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
  target_link_libraries(test_settings INTERFACE nodeveil_stand_in)
  target_compile_definitions(test_settings INTERFACE
    STAND_IN_FOLDER="$<TARGET_FILE_DIR:nodeveil_stand_in>")
else()
  list(FILTER test_sources EXCLUDE REGEX "/cuda/[^/]*$")
endif()
add_library(test_objects OBJECT ${test_sources})
set_target_properties(test_objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 18)
target_link_libraries(test_objects PRIVATE test_settings)

# Reads a list of GoogleTest patterns, one on a line, as a filter.
function(read_filter file filter)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(STRINGS ${file} patterns)
  list(JOIN patterns ":" patterns)
  set(${filter} ${patterns} PARENT_SCOPE)
endfunction()

# The library's objects come first, so that the linker takes their copies of inline functions.
function(add_test_program name core)
  add_executable(${name} $<TARGET_OBJECTS:${core}> $<TARGET_OBJECTS:test_objects>)
  target_link_libraries(${name} PRIVATE test_settings)
  add_dependencies(${name} nodeveil_cli)
endfunction()

# Tests run side by side, so each has one thread unless it asks for more.
function(add_tests program filter label)
  gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST TEST_FILTER ${filter} ${ARGN}
    PROPERTIES TIMEOUT 600 LABELS ${label} ENVIRONMENT OMP_NUM_THREADS=1)
endfunction()

add_test_program(nodeveil_tests nodeveil_core)
read_filter(slow.txt slow)
add_tests(nodeveil_tests -DeviceShare.*:${slow} unit)
add_tests(nodeveil_tests DeviceShare.* device-share)
add_tests(nodeveil_tests ${slow} slow)
# This test replaces malloc, as the sanitizers do.
add_library(allocation_test OBJECT solver/allocation_test.cpp)
target_link_libraries(allocation_test PRIVATE test_settings)
target_link_libraries(nodeveil_tests PRIVATE nodeveil_options nodeveil_c_api allocation_test)

if(NODEVEIL_SANITIZED_TESTS)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_library(sanitized_core OBJECT ${core_sources} ${options_sources} ${c_api_sources})
  compile_by_folder(sanitized_core)
  target_link_libraries(sanitized_core PRIVATE nodeveil_internals)
  target_compile_options(sanitized_core PRIVATE -O0 ${sanitizers})
  target_compile_definitions(sanitized_core PRIVATE EIGEN_MALLOC_ALREADY_ALIGNED=1 _GLIBCXX_ASSERTIONS)
  # Left out are the tests of the tool, which is another program, and the long numerical ones.
  read_filter(unsanitized.txt unsanitized)
  add_test_program(sanitized_tests sanitized_core)
  add_tests(sanitized_tests -${unsanitized} slow TEST_PREFIX Sanitized.)
  target_link_options(sanitized_tests PRIVATE ${sanitizers})
endif()

add_test(NAME Installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/run ${PROJECT_BINARY_DIR})
set_tests_properties(Installed PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300 COST 100)

add_test(NAME Tutorial COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tutorial/run $<TARGET_FILE:nodeveil_cli>)
set_tests_properties(Tutorial PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)

set(eigen_headers "$<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>")
add_test(NAME TrustedAlone COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/trusted/run ${CMAKE_CXX_COMPILER}
  -isystem ${eigen_headers} -isystem ${OPENBLAS_INCLUDE_DIR})
set_tests_properties(TrustedAlone PROPERTIES TIMEOUT 600 COST 200 LABELS slow)

# One set of flags under which clang-tidy can read any of the project's C++.
set(includes "$<TARGET_PROPERTY:test_objects,INCLUDE_DIRECTORIES>")
set(definitions "$<TARGET_PROPERTY:test_objects,COMPILE_DEFINITIONS>")
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/lint/compile_flags.txt CONTENT
  "-std=c++20\n-fopenmp\n-DFUZZ_FORMAT=\"\"\n-I$<JOIN:${includes},\n-I>\n-D$<JOIN:${definitions},\n-D>\n${lint_flags}"
  TARGET test_objects CONDITION $<COMPILE_LANGUAGE:CXX>)
