option(NODEVEIL_UNITY "Compile the sources of each folder as one file" ON)

# Most of the time goes into other projects' headers, so this halves the build. A group is a folder
# with those below it, at most three levels into the tree.
function(compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${NODEVEIL_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/..)
    string(REGEX MATCH "^[^/]+(/[^/]+)?(/[^/]+)?" group ${folder})
    string(MAKE_C_IDENTIFIER ${group} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
