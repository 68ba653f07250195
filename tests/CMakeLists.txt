find_package(Boost 1.74 REQUIRED COMPONENTS unit_test_framework)

# The mathematics, through the library. Each file NAME_test.cpp is the suite NAME.
file(GLOB sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${sources})
notchkit_configure(unit_tests)
target_compile_options(unit_tests PRIVATE -O1)
target_link_libraries(unit_tests PRIVATE notchkit Boost::unit_test_framework)
foreach(source IN LISTS sources)
  if(source MATCHES "([a-z_]+)_test.cpp$")
    add_test(NAME unit.${CMAKE_MATCH_1} COMMAND unit_tests --run_test=${CMAKE_MATCH_1})
  endif()
endforeach()

# The tools, through real pipes and files. Debian's modules belong to the system's interpreter.
find_program(NOTCHKIT_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS tools/test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*).py" "tools.\\1" name "${script}")
  add_test(NAME ${name} COMMAND "${NOTCHKIT_PYTHON}" -B -m pytest -q -p no:cacheprovider "${script}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "NOTCHKIT_BIN=${PROJECT_BINARY_DIR}/bin")
endforeach()
