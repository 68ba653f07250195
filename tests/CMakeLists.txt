find_package(Boost 1.74 REQUIRED COMPONENTS unit_test_framework)

# The mathematics, and the public library. Each file NAME_test.cpp is the suite NAME.
file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
add_executable(core_tests ${sources})
notchkit_configure(core_tests)
target_compile_options(core_tests PRIVATE -O1)
target_link_libraries(core_tests PRIVATE notchkit_api Boost::unit_test_framework)
foreach(source IN LISTS sources)
  if(source MATCHES "([a-z_]+)_test.cpp$")
    add_test(NAME core.${CMAKE_MATCH_1} COMMAND core_tests --run_test=${CMAKE_MATCH_1})
  endif()
endforeach()

# The programs of the library's page, and its example. tools/test_library.py runs them.
set(page "${PROJECT_SOURCE_DIR}/docs/library.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
file(READ "${page}" text)
while(text MATCHES "```cpp\n// ([a-z_]+)\\.cpp\n([^`]*)```(.*)")
  set(text "${CMAKE_MATCH_3}")
  set(name manual_${CMAKE_MATCH_1})
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "${CMAKE_MATCH_2}" @ONLY)
  add_executable(${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
  list(APPEND programs ${name})
endwhile()
add_executable(library_example ../examples/library/main.cpp)
foreach(program IN LISTS programs ITEMS library_example)
  notchkit_configure(${program})
  target_compile_options(${program} PRIVATE -O0)
  target_link_libraries(${program} PRIVATE notchkit)
endforeach()

# The interface of the first release.
add_executable(released_program released/program.cpp)
notchkit_configure(released_program)
target_compile_options(released_program PRIVATE -O0)
target_link_libraries(released_program PRIVATE notchkit)

# Built elsewhere; this gives clang-tidy their flags.
add_library(linted_only OBJECT EXCLUDE_FROM_ALL fuzz/fuzz_parsers.cpp ../bench/factorise.cpp)
notchkit_configure(linted_only)
target_link_libraries(linted_only PRIVATE notchkit_physics notchkit_msh notchkit_yaml notchkit_dxf notchkit_fitting)

# The tools, through real pipes and files. Debian's modules belong to the system's interpreter.
find_program(NOTCHKIT_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS tools/test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*).py" "tools.\\1" name "${script}")
  add_test(NAME ${name} COMMAND "${NOTCHKIT_PYTHON}" -B -m pytest -q -p no:cacheprovider "${script}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "NOTCHKIT_BIN=${PROJECT_BINARY_DIR}/bin")
endforeach()
