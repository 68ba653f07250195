# The compiler flags of the project's own targets. None is passed on to a project that uses the library.
include(CheckCXXCompilerFlag)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16)
  message(FATAL_ERROR "notchkit needs GCC 16, and ${CMAKE_CXX_COMPILER} is ${CMAKE_CXX_COMPILER_VERSION}; set CXX to a newer one")
endif()

set(NOTCHKIT_FLAGS -Wall -Wextra -fno-math-errno)
if(NOTCHKIT_WERROR)
  list(APPEND NOTCHKIT_FLAGS -Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND NOTCHKIT_FLAGS -Wno-psabi)  # wide vectors pass only between functions that are compiled into one
endif()
if(NOT NOTCHKIT_PORTABLE)
  check_cxx_compiler_flag(-march=native NOTCHKIT_HAS_NATIVE)
  if(NOTCHKIT_HAS_NATIVE)
    list(APPEND NOTCHKIT_FLAGS -march=native)
  endif()
endif()
# Fused multiply-adds are for the kernels alone: elsewhere they would make geometry depend on inlining.
list(APPEND NOTCHKIT_FLAGS -ffp-contract=off)
if(NOTCHKIT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# A system's own C++ library may be older than the compiler's, so the programs of a portable build carry theirs.
function(notchkit_carry_runtime target)
  if(NOTCHKIT_PORTABLE)
    target_link_options(${target} PRIVATE -static-libstdc++ LINKER:--exclude-libs,ALL)
  endif()
endfunction()

# The sources are C++23. The installed headers stay valid C++20, in which programs were written against them.
function(notchkit_configure target)
  target_compile_features(${target} PRIVATE cxx_std_23 INTERFACE cxx_std_20)
  target_compile_options(${target} PRIVATE ${NOTCHKIT_FLAGS})
endfunction()

# Most of a source's compile time goes into its headers, which a batch reads once. Private names must therefore differ
# within a target.
function(notchkit_compile_in_batches target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${NOTCHKIT_BATCHES} UNITY_BUILD_BATCH_SIZE 16)
endfunction()

# Most of a build's time goes into the optimiser, so a release spends that where a run spends its own.
function(notchkit_optimise level)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${level}>)
  endforeach()
endfunction()
