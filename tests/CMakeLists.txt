find_package(Boost 1.74 REQUIRED COMPONENTS unit_test_framework)

# The mathematics. Each file NAME_test.cpp is the suite NAME. A program sees either the core or the released interface.
function(notchkit_suites folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources} unit/main.cpp)
  notchkit_configure(${folder}_tests)
  target_compile_options(${folder}_tests PRIVATE -O1)
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} Boost::unit_test_framework)
  foreach(source IN LISTS sources)
    if(source MATCHES "([a-z_]+)_test.cpp$")
      add_test(NAME ${folder}.${CMAKE_MATCH_1} COMMAND ${folder}_tests --run_test=${CMAKE_MATCH_1})
    endif()
  endforeach()
endfunction()
notchkit_suites(unit notchkit)
notchkit_suites(core notchkit_physics)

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
