# A project of its own, since libFuzzer needs Clang. scripts/fuzz builds and runs it.
cmake_minimum_required(VERSION 3.25)
project(nodeveil_fuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(root ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/Unity.cmake)
include(${root}/cmake/Dependencies.cmake)

add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=fuzzer,address,undefined)
file(GLOB_RECURSE sources ${root}/src/trusted/read/*.cpp ${root}/src/formats/*.cpp)
add_library(parsers OBJECT ${sources} ${root}/src/sdp/sdpa.cpp ${root}/src/api/error.cpp)
compile_by_folder(parsers)
target_include_directories(parsers PUBLIC ${root}/include ${root}/src)
target_link_libraries(parsers PUBLIC nodeveil_readers)

# "any" covers recognition and edge lists, and "graphml" covers GEXF.
foreach(format any csv matrix-market metis dimacs pajek gml graphml adjacency-list sif lgl ncol tgf
    survey roster gml-attributes xml-attributes strict sdpa)
  add_executable(${format} fuzz.cpp)
  target_compile_definitions(${format} PRIVATE FUZZ_FORMAT="${format}")
  target_link_libraries(${format} PRIVATE parsers)
endforeach()
