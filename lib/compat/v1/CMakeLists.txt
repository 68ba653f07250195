# The interface of the first release, as a layer over the core. A program includes its headers as <notchkit/…>, and its
# own sources reach them by relative paths.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(notchkit_antiplane STATIC ${sources})
add_library(notchkit::antiplane ALIAS notchkit_antiplane)
notchkit_configure(notchkit_antiplane)
set_target_properties(notchkit_antiplane PROPERTIES EXPORT_NAME antiplane POSITION_INDEPENDENT_CODE ON)
target_compile_definitions(notchkit_antiplane PRIVATE NOTCHKIT_IMPLEMENTS_RELEASED)
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${CMAKE_CURRENT_BINARY_DIR}/notchkit" SYMBOLIC)
target_include_directories(notchkit_antiplane INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>")
target_link_libraries(notchkit_antiplane PUBLIC notchkit_physics notchkit_tables notchkit_viewers notchkit_yaml)

# Layers that a program could link by name, and that have since been cut anew.
foreach(name analyses analysis config curves io mechanics)
  add_library(notchkit_${name} INTERFACE)
  add_library(notchkit::${name} ALIAS notchkit_${name})
  set_target_properties(notchkit_${name} PROPERTIES EXPORT_NAME ${name})
  target_link_libraries(notchkit_${name} INTERFACE notchkit_antiplane)
  set_property(GLOBAL APPEND PROPERTY NOTCHKIT_LAYERS ${name})
endforeach()
