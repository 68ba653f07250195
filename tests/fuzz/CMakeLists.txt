add_executable(fuzz_parsers fuzz_parsers.cpp)
notchkit_configure(fuzz_parsers)
target_link_libraries(fuzz_parsers PRIVATE notchkit)
target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
