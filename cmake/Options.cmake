# The compiler flags of the project's own targets. None is passed on to a project that uses the library.
include(CheckCXXCompilerFlag)

set(NOTCHKIT_FLAGS -Wall -Wextra -fno-math-errno)
if(NOTCHKIT_WERROR)
  list(APPEND NOTCHKIT_FLAGS -Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  list(APPEND NOTCHKIT_FLAGS -Wno-restrict)  # it fires on any "text" + std::string (GCC bug 105329)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND NOTCHKIT_FLAGS -Wno-psabi)  # wide vectors pass only between functions that are compiled into one
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^1[6-9]")
  list(APPEND NOTCHKIT_FLAGS -Wno-enum-constexpr-conversion)  # in Boost 1.74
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

function(notchkit_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE ${NOTCHKIT_FLAGS})
endfunction()

# Most of a source's compile time goes into its headers, which a batch reads once. Private names must therefore differ
# within a target.
function(notchkit_compile_in_batches target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${NOTCHKIT_BATCHES} UNITY_BUILD_BATCH_SIZE 16)
endfunction()
