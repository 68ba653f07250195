# bench/run builds it when it is needed.
add_executable(in_process EXCLUDE_FROM_ALL in_process.cpp)
notchkit_configure(in_process)
notchkit_optimise(1 in_process)
target_link_libraries(in_process PRIVATE notchkit)
