find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

set(NODEVEIL_DATA_DIR "" CACHE PATH "Folder of public graphs; tests that read it skip without it")

file(GLOB test_sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER test_sources EXCLUDE REGEX "/fuzz/[^/]*$")
if(NOT NODEVEIL_CUDA_SOURCE)
  list(FILTER test_sources EXCLUDE REGEX "/cuda/[^/]*$")
endif()
add_executable(nodeveil_tests ${test_sources})
set_target_properties(nodeveil_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)
if(NODEVEIL_CUDA_SOURCE)
  add_subdirectory(cuda/stand_in)
  list(GET CUDAToolkit_INCLUDE_DIRS 0 cuda_headers)
  set(stand_in ${CMAKE_CURRENT_SOURCE_DIR}/cuda/stand_in)
  string(JOIN "\n" lint_flags -I${stand_in} -I${stand_in}/include -isystem${cuda_headers}/cccl
    -DTHRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
  target_link_libraries(nodeveil_tests PRIVATE nodeveil_stand_in)
  target_compile_definitions(nodeveil_tests PRIVATE
    STAND_IN_FOLDER="$<TARGET_FILE_DIR:nodeveil_stand_in>")
endif()
target_include_directories(nodeveil_tests PRIVATE . ..)
target_compile_options(nodeveil_tests PRIVATE -O1 -Wall -Wextra -Wno-missing-field-initializers)
target_compile_definitions(nodeveil_tests PRIVATE
  TEST_DATA_DIR="${CMAKE_CURRENT_SOURCE_DIR}/data"
  PUBLIC_DATA_DIR="${NODEVEIL_DATA_DIR}"
  TOOL_PATH="$<TARGET_FILE:nodeveil_cli>")
target_link_libraries(nodeveil_tests PRIVATE
  nodeveil_core GTest::gtest_main rapidcheck nlohmann_json::nlohmann_json)
add_dependencies(nodeveil_tests nodeveil_cli)
# Tests run side by side, so each has one thread unless it asks for more.
gtest_discover_tests(nodeveil_tests DISCOVERY_MODE PRE_TEST
  PROPERTIES TIMEOUT 300 ENVIRONMENT OMP_NUM_THREADS=1)

# One set of flags under which clang-tidy can read any of the project's C++.
set(includes "$<TARGET_PROPERTY:nodeveil_tests,INCLUDE_DIRECTORIES>")
set(definitions "$<TARGET_PROPERTY:nodeveil_tests,COMPILE_DEFINITIONS>")
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/lint/compile_flags.txt CONTENT
  "-std=c++20\n-fopenmp\n-I$<JOIN:${includes},\n-I>\n-D$<JOIN:${definitions},\n-D>\n${lint_flags}"
  TARGET nodeveil_tests CONDITION $<COMPILE_LANGUAGE:CXX>)
