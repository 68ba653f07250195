#pragma once

#include <cstddef>

/// Bounds on input, far above real use. docs/formats.md lists them.
namespace notchkit::limits {

inline constexpr int order = 8;
inline constexpr int elements = 20'000'000;
inline constexpr int tetrahedra = 2'000'000;
inline constexpr int solid_faces = 2000;
inline constexpr int nodes = 50'000'000;
inline constexpr int samples = 1'000'000;
inline constexpr int threads = 256;
inline constexpr int load_cases = 200;
inline constexpr int study_cases = 100'000;
inline constexpr int outline_pieces = 20'000;
inline constexpr int table_rows = 100'000;
inline constexpr int yaml_depth = 32;
inline constexpr int yaml_nodes = 500'000;
inline constexpr std::size_t yaml_bytes = std::size_t{2} << 20;
inline constexpr std::size_t text_bytes = std::size_t{16} << 20;
inline constexpr std::size_t step_bytes = std::size_t{64} << 20;
inline constexpr std::size_t mesh_bytes = std::size_t{16} << 30;
inline constexpr double coordinate = 1e12;

}  // namespace notchkit::limits
